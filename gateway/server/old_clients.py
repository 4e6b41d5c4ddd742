"""Correcting the requests of old and hand-written clients, where h11 would refuse them."""

import re

_OUTSIDE_ASCII = re.compile(rb"[\x80-\xff]")
_BLANK_LINE = re.compile(rb"\n\r?\n")
# A header's value goes on over any following lines that start with a space.
_HOST_HEADER = re.compile(rb"\nhost:(.*(?:\n[ \t].*)*)", re.IGNORECASE)


def correct_request(received: bytes) -> bytes:
    """Drop blank lines before a request, escape its URL, and give it exactly one `Host` header.

    The request may be incomplete, and what follows its head is left alone.
    """
    first_line, line_break, rest = received.lstrip(b"\r\n").partition(b"\n")
    escaped = _OUTSIDE_ASCII.sub(lambda byte: b"%%%02X" % ord(byte[0]), first_line)
    return _with_one_host(escaped + line_break + rest)


def _with_one_host(request: bytes) -> bytes:
    """List the hosts in one header, which may be empty, so that the access checks see them all."""
    if not (blank_line := _BLANK_LINE.search(request)):
        return request
    head, rest = request[: blank_line.start()], request[blank_line.start() :]
    hosts = [host.strip() for host in _HOST_HEADER.findall(head)]
    if len(hosts) == 1:
        return request
    return _HOST_HEADER.sub(b"", head) + b"\nHost: " + b",".join(hosts) + rest
