"""A merchant's account: credentials, settings, clock and faults."""
