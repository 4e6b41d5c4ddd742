"""The Merchant Interface. Views call the same services as the APIs, and hold no rules."""
