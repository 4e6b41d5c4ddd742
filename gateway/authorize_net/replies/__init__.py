"""A `Result` as it goes out: the delimited and Card Present replies, posts and e-mail."""
