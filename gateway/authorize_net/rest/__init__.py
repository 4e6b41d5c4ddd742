"""The REST API below `/rest/v1`, which manages webhooks."""
