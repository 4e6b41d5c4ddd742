"""`/gr4vy`: the routes of the gift-card API."""
