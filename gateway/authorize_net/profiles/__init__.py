"""Stored profiles, which the vendor calls the Customer Information Manager (CIM)."""
