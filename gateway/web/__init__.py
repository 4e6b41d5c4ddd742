"""What the JSON faces share: the path of one request, masking, and shoppers' pages."""
