"""The configuration of one server. Merchants' own settings are in `merchants.settings`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from ipaddress import IPv4Network, IPv6Network
from pathlib import Path

DEFAULT_PORT = 8295
DEMO_LOGIN = "demoLogin01"
LOCAL_PAYMENT_HOST = "pay.localhost"  # Browsers take any name below `localhost` to loopback.
MAX_BODY_BYTES = 1024 * 1024
# A post to a path with this ending is a file. It may be larger, because it waits on the disk.
UPLOAD_PATH = "/imports"
MAX_UPLOAD_BYTES = 128 * 1024 * 1024
# DNS has no underscores in a host's name, but Compose does.
_DOMAIN_NAME = re.compile(r"([a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}\.?", re.ASCII | re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class Config:
    host: str = "127.0.0.1"
    port: int = DEFAULT_PORT  # For this and the other ports, 0 means any that is free.
    workers: int = 1
    instance: Path = Path("instance")
    database: str | None = None
    config_file: Path | None = None
    ephemeral: bool = False
    start_from: Path | None = None  # An ephemeral server begins with this backup.
    id_seed: int | None = None  # It chooses where a new database's ids start. 0 is the usual place.
    leash_port: int | None = None  # The server stops when this port's listener ends.
    admin_token: str | None = None
    tls_port: int | None = None
    tls_cert: Path | None = None
    tls_key: Path | None = None
    trust_in: tuple[Path, ...] = ()  # These CA files hold our CA while the server runs.
    trusted_networks: tuple[IPv4Network | IPv6Network, ...] = ()
    allowed_hosts: frozenset[str] = frozenset()
    relay_hosts: frozenset[str] = frozenset()
    proxy_port: int | None = None
    socks: bool = False  # `run` then gives its command the proxy's SOCKS5 address.
    payment_hosts: frozenset[str] = frozenset()  # These add to the built-in names.
    # The server creates this merchant at start, or gives it these keys if it exists.
    login: str | None = None
    transaction_key: str | None = None
    md5_secret: str | None = None
    signature_key: str | None = None
    client_key: str | None = None

    def all_payment_hosts(self, vendor_hosts: Iterable[str]) -> list[str]:
        """List the host names that serve shoppers' browsers, and never the console."""
        return sorted({*vendor_hosts, LOCAL_PAYMENT_HOST, *self.payment_hosts})

    def url(self, scheme: str = "http", port: int | None = None) -> str:
        """Build the URL by which this machine reaches the server, by default on its HTTP port."""
        host = {"0.0.0.0": "127.0.0.1", "": "127.0.0.1", "::": "::1"}.get(self.host, self.host)
        return f"{scheme}://{f'[{host}]' if ':' in host else host}:{port or self.port}"


def host_name(host: str) -> str:
    """Strip the port and brackets from a `Host` header, or from something typed like one."""
    host = host.strip().lower()
    if host.startswith("["):
        return host[1:].partition("]")[0]
    return (host if host.count(":") > 1 else host.partition(":")[0]).removesuffix(".")


def is_domain_name(name: str) -> bool:
    """Tell whether a name in ASCII can stand in a URL and in a certificate."""
    if not _DOMAIN_NAME.fullmatch(name):
        return False
    try:
        name.lower().encode().decode("idna")
    except UnicodeError:  # A part starts with `xn--`, and the rest of it is not Punycode.
        return False
    return True


def is_among(name: str, hosts: Iterable[str]) -> bool:
    """Tell whether a host name is one of these, in which `*` stands for any part of a name."""
    return any(fnmatchcase(name, host) for host in hosts)
