"""`/ccg`: the routes of the wallet API."""
