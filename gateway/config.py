"""How one server is set up. Merchants' own settings are in `accounts.settings`."""

from dataclasses import dataclass
from ipaddress import IPv4Network, IPv6Network
from pathlib import Path

DEFAULT_PORT = 8295
DEMO_LOGIN = "demoLogin01"
TRANSACT_PATH = "/gateway/transact.dll"
API_PATH = "/xml/v1/request.api"
GIFT_CARD_PREFIX = "/gr4vy"
WALLET_PREFIX = "/ccg"
MAX_BODY_BYTES = 1024 * 1024

VENDOR_HOSTS = (
    "secure.authorize.net",
    "secure2.authorize.net",
    "test.authorize.net",
    "certification.authorize.net",
    "cardpresent.authorize.net",
    "api.authorize.net",
    "api2.authorize.net",
    "apitest.authorize.net",
)


@dataclass(frozen=True, kw_only=True)
class Config:
    host: str = "127.0.0.1"
    port: int = DEFAULT_PORT
    workers: int = 1
    instance: Path = Path("instance")
    database: str | None = None
    config_file: Path | None = None
    ephemeral: bool = False
    leash_port: int | None = None
    admin_token: str | None = None
    tls_port: int | None = None
    tls_cert: Path | None = None
    tls_key: Path | None = None
    trusted_networks: tuple[IPv4Network | IPv6Network, ...] = ()
    allowed_hosts: frozenset[str] = frozenset()
    relay_hosts: frozenset[str] = frozenset()
