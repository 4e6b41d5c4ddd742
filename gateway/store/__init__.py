"""Storage: tables, the queries on them, and the unit of work."""
