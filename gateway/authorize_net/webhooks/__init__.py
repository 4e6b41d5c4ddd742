"""Webhooks: the endpoints that a merchant registers, and the notifications that they get."""
