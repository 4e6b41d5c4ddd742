"""Authorize.Net's rules and words, whichever page or API a transaction arrives by.

A `Form` of `x_` fields is validated into a `Request`, and `processing` turns that into a `Result`.
"""
