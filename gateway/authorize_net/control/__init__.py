"""Authorize.Net's control routes."""
