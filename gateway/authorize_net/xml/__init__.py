"""`/xml/v1/request.api`: the XML API, and the JSON API that has the same messages.

Each message is described once, in `requests` and `responses`. Either format is parsed into a tree
of nodes and validated against that description, and either is serialized from it.
"""
