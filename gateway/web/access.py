"""Access checks: whether a caller is local, and whether it may administer the emulator."""

from functools import lru_cache
from hmac import compare_digest
from ipaddress import IPv4Address, IPv6Address, ip_address
from wsgiref.types import WSGIEnvironment

from gateway.config import Config, is_among
from gateway.services.callers import Caller
from gateway.values.masking import mask_card_numbers
from gateway.values.text import one_line
from gateway.web.hosts import host_names

_FORWARDING_HEADERS = {
    "HTTP_FORWARDED",
    "HTTP_X_FORWARDED_FOR",
    "HTTP_X_FORWARDED_HOST",
    "HTTP_X_FORWARDED_PROTO",
    "HTTP_X_REAL_IP",
    "HTTP_VIA",
}


def identify(environ: WSGIEnvironment, config: Config, vendor_hosts: tuple[str, ...]) -> Caller:
    address = environ.get("REMOTE_ADDR") or ""
    if any(header in environ for header in _FORWARDING_HEADERS):
        why_remote = "a request with forwarding headers came through a proxy, so it is not local"
    else:
        # No browser leaves out the host, though an old client may.
        names = host_names(environ) or [""]
        reasons = (_why_remote(address, name, config, vendor_hosts) for name in names)
        why_remote = next(filter(None, reasons), "")
    return Caller(address, environ["REQUEST_METHOD"], environ.get("PATH_INFO", ""), why_remote)


def bearer_token(environ: WSGIEnvironment) -> str | None:
    scheme, _, token = environ.get("HTTP_AUTHORIZATION", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else None


def why_not_admin(caller: Caller, token: str | None, config: Config) -> str | None:
    """Say why the caller may not administer the emulator with `token`, or None if it may."""
    if not config.admin_token:
        if caller.is_local:
            return None
        return f"Only local callers may do this without --admin-token, and {caller.why_remote}."
    if token is None:
        return "This server needs its admin token."
    if not compare_digest(token.encode(errors="replace"), config.admin_token.encode()):
        return "That is not this server's admin token."
    return None


def is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host.rpartition(".")[2] == "localhost"


@lru_cache(maxsize=256)
def _why_remote(peer: str, name: str, config: Config, vendor_hosts: tuple[str, ...]) -> str:
    address = _address(peer)
    if address is None:
        return "the caller has no network address"
    if not (address.is_loopback or any(address in net for net in config.trusted_networks)):
        return f"{address} is not local unless the server starts with --trust-network {address}"
    # A web page can make a browser reach loopback under the page's own host name.
    if name and not (
        is_loopback(name) or name in config.allowed_hosts or is_among(name, vendor_hosts)
    ):
        name = one_line(mask_card_numbers(name))
        return f"the host {name} is not local unless the server starts with --allow-host {name}"
    return ""


def _address(text: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(text)
    except ValueError:
        return None
    return (isinstance(address, IPv6Address) and address.ipv4_mapped) or address
