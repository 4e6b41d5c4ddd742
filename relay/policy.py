"""The rules for where posts may go. Nothing here touches the network."""

import re
from contextlib import suppress
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import quote, urlsplit

# These IPv6 ranges end in an IPv4 address: mapped, compatible, translated and NAT64.
_HOLD_IPV4 = [
    ip_network(text)
    for text in ("::ffff:0:0/96", "::/96", "::ffff:0:0:0/96", "64:ff9b::/96", "64:ff9b:1::/48")
]
_ISATAP = (b"\x00\x00\x5e\xfe", b"\x02\x00\x5e\xfe")
_THIS_NETWORK = ip_network("0.0.0.0/8")
# These cloud metadata services live outside the link-local ranges.
_METADATA = [
    ip_network(text)
    for text in (
        "fd00:ec2::/32",  # Amazon: instance metadata, and pods' credentials.
        "fd20:ce::254",  # Google.
        "168.63.129.16",  # Azure's host agent.
        "192.0.0.192",  # Oracle.
        "fd00:c1::a9fe:a9fe",
        "100.100.100.200",  # Alibaba.
        "fd00:100::100:200",
        "100.96.0.96",  # Volcengine.
        "fd00:42::42",  # Scaleway.
        "fd00:a9fe:a9fe::1",  # Akamai.
    )
]
_BROADCAST = ip_address("255.255.255.255")
_HOST_NAME = re.compile(r"[a-z0-9_.-]{1,253}|[0-9a-f:.]+")
_URL_PUNCTUATION = "%/?:@!$&'()*+,;=[]"
MAX_URL_LENGTH = 2048


class DestinationRefused(Exception):
    """A post may not go to this URL. The message completes a sentence that begins with it."""


@dataclass(frozen=True, slots=True)
class Destination:
    secure: bool
    host: str
    port: int
    target: str  # This is the path and query, escaped for the request line.

    @classmethod
    def parse(cls, url: str) -> "Destination":
        if len(url) > MAX_URL_LENGTH:
            raise DestinationRefused(f"is longer than {MAX_URL_LENGTH} characters")
        try:
            parts = urlsplit(url)
            port = parts.port
            host = (parts.hostname or "").encode("idna").decode()
        except ValueError:
            raise DestinationRefused("has no valid host and port") from None
        if parts.scheme not in ("http", "https"):
            raise DestinationRefused("must start with http:// or https://")
        if not _HOST_NAME.fullmatch(host) or port == 0:
            raise DestinationRefused("has no valid host and port")
        if parts.username is not None:
            raise DestinationRefused("may not hold a user name or password")
        secure = parts.scheme == "https"
        target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
        escaped = quote(target, _URL_PUNCTUATION, errors="surrogateescape")
        return cls(secure, host, port or (443 if secure else 80), escaped)


@dataclass(frozen=True, slots=True)
class Policy:
    """The hosts that one post, and each of its redirects, may reach."""

    any_host: bool = False
    hosts: frozenset[str] = frozenset()

    def admit(self, url: str) -> Destination:
        destination = Destination.parse(url)
        if not self.any_host and destination.host not in self.hosts:
            raise DestinationRefused(
                "names a host that only a local caller may choose; save the URL in the "
                f"merchant's settings, or start with --allow-relay-to {destination.host}"
            )
        return destination


def check_address(text: str) -> None:
    """Raise `DestinationRefused` for an address that no policy allows."""
    for address in _meanings(ip_address(text)):
        if address.is_link_local:
            kind = "link-local"
        elif any(address in network for network in _METADATA):
            kind = "cloud metadata"
        elif address.is_multicast or address == _BROADCAST:
            kind = "multicast"
        elif address.is_unspecified or address in _THIS_NETWORK:
            kind = "unspecified"
        else:
            continue
        raise DestinationRefused(f"leads to the {kind} address {address}, which is never allowed")


def check_literal(destination: Destination) -> None:
    """Check the host if it is an IP address. A name is checked when it is resolved."""
    with suppress(ValueError):
        check_address(destination.host)


def _meanings(address: IPv4Address | IPv6Address) -> list[IPv4Address | IPv6Address]:
    """List the IPv4 addresses that an IPv6 address embeds, and then the address itself."""
    if isinstance(address, IPv4Address) or address.is_loopback:
        return [address]
    inner = [address.sixtofour, *(address.teredo or ())]
    if address.packed[8:12] in _ISATAP or any(address in network for network in _HOLD_IPV4):
        inner.append(IPv4Address(address.packed[-4:]))
    return [*filter(None, inner), address]
