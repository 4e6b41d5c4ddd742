"""Accept.js and its nonces, Accept Hosted, and the hosted profile pages."""
