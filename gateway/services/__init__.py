"""Shared use cases: load, apply a rule of the ledger, save. Every API moves money through them."""
