"""`tenderbox check`: drive a shop, and compare what it believes with where the money is.

It is a client of the control API, so every rule of money stays in the ledger.
"""
