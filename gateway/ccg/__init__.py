"""The Convenient Checkout Gateway's rules and words: one payment over one or two stored methods.

`gateway.wallet` is their HTTP side. A request only records what is wanted. The work is done later,
by the merchant's clock, and starts in `timeline`.
"""
