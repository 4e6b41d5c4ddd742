"""Old transactions that a shop brings with it: one at a time, or in the vendor's download."""
