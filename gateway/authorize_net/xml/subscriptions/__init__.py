"""The calls for subscriptions."""
