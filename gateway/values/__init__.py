"""Values as they come from outside: text, times, schema fields, and masking card data in them."""
