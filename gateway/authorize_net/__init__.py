"""Authorize.Net's classic gateway.

Every way in (`transact`, `xml`, `console`) hands `x_` fields to `requests`, which reads them into
one typed `Request`. `transactions` turns that into a `Result`, and `replies` lays the result out.
"""
