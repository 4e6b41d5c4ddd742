"""From `x_` fields to one typed `Request`: reading, authentication, validation and masking."""
