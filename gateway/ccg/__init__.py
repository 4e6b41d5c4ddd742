"""The Convenient Checkout Gateway (CCG): one payment over one or two of a wallet's methods.

A request only records what is wanted. The work is done later by the merchant's clock, and starts in
`schedule`.
"""
