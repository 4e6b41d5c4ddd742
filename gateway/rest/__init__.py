"""What the JSON faces share: the path of one request, lenient schemas, and masking."""
