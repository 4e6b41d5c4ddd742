"""Pages and their assets, a folder per face. Installed as `gateway.templates`."""
