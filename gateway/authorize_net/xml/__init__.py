"""`/xml/v1/request.api`: Authorize.Net's XML API, and the JSON that is a skin over it.

Each message is described once, in `requests` and `responses`. Either format is parsed into a tree
of nodes and checked against that description, and either is written from it.
"""

from gateway.authorize_net.xml.views import blueprint

__all__ = ["blueprint"]
