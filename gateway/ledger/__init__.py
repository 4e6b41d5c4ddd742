"""The rules of money. Amounts are integer cents, time is an argument, and nothing here does I/O.

Every change checks first and raises `RuleViolation` before it alters anything.
"""
