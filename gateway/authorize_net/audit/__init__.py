"""The audit: a shop's mistakes with money, as far as the gateway's own records show them."""
