"""Everything outbound: where a post may go, and sending it within a time limit."""
