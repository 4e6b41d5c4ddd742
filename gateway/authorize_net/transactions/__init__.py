"""From a `Request` to a `Result`: charges, captures, voids and refunds, and what screens them."""
