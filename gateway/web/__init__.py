"""The HTTP that every API shares: who is calling, request bodies, faults, and a JSON API's base."""
