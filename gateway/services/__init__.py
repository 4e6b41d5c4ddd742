"""Use cases: load, apply a rule of the ledger, save. Every face moves money through these."""
