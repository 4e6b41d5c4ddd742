"""The SOAP endpoint, which translates to and from the XML API's calls."""
