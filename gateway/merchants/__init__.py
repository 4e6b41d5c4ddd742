"""A merchant's account: credentials, settings and clock."""
