"""Authorize.Net's classic gateway.

Every way in makes one typed `Request`: `requests` reads it from a form, or a constructor builds it.
`transactions` turns that into a `Result`, `replies` formats it, and `publishing` reports it.
"""
