"""The Convenient Checkout Gateway (CCG): one payment over one or two of a wallet's methods.

A request only records a payment. `schedule` processes it when it falls due on the merchant's clock.
"""
