"""The calls for stored profiles."""
