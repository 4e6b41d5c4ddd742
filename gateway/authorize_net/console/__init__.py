"""Authorize.Net's pages in the Merchant Interface."""
