"""Pages and their assets, in folders that mirror the source. Installed as `gateway.templates`."""
