"""Tables, the queries on them, and the transaction that holds one request's work."""
