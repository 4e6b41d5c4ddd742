"""Subscriptions, which the vendor calls Automated Recurring Billing (ARB)."""
