"""What a shopper's browser loads for Accept: the scripts, and the pages that a token opens."""
