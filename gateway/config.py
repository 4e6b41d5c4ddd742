"""The configuration of one server. Merchants' own settings are in `merchants.settings`."""

from dataclasses import dataclass
from ipaddress import IPv4Network, IPv6Network
from pathlib import Path

DEFAULT_PORT = 8295
DEMO_LOGIN = "demoLogin01"
MAX_BODY_BYTES = 1024 * 1024


@dataclass(frozen=True, kw_only=True)
class Config:
    host: str = "127.0.0.1"
    port: int = DEFAULT_PORT
    workers: int = 1
    instance: Path = Path("instance")
    database: str | None = None
    config_file: Path | None = None
    ephemeral: bool = False
    start_from: Path | None = None  # A backup that an ephemeral server begins with.
    leash_port: int | None = None  # Stop when the process that listens on it ends.
    admin_token: str | None = None
    tls_port: int | None = None
    tls_cert: Path | None = None
    tls_key: Path | None = None
    trusted_networks: tuple[IPv4Network | IPv6Network, ...] = ()
    allowed_hosts: frozenset[str] = frozenset()
    relay_hosts: frozenset[str] = frozenset()


def host_name(host: str) -> str:
    """Strip the port and brackets from a `Host` header, or from something typed like one."""
    host = host.strip().lower()
    if host.startswith("["):
        return host[1:].partition("]")[0]
    return (host if host.count(":") > 1 else host.partition(":")[0]).removesuffix(".")
