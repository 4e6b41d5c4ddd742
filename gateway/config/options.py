"""The options of `serve` and `run`. Each has a `TENDERBOX_*` variable, as `wsgi.py` needs."""

from collections.abc import Callable, Iterable
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any

import click

from gateway.config import DEFAULT_PORT, Config, host_name
from gateway.config.isolation import typed_ports
from gateway.errors import StartupError


def variable_of(flag: str) -> str:
    return "TENDERBOX_" + flag.removeprefix("--").replace("-", "_").upper()


def _option(flag: str, *name: str, **settings: Any) -> click.Option:
    return click.Option(
        [flag, *name], envvar=variable_of(flag), show_envvar=True, show_default=True, **settings
    )


def _list_option(
    flag: str, name: str, convert: Callable[[Iterable[str]], object], **settings: Any
) -> click.Option:
    """Make an option that can be repeated, and whose value may be a comma-separated list."""

    def split(_context: click.Context, _option: click.Parameter, values: Iterable[str]) -> object:
        try:
            return convert(" ".join(values).replace(",", " ").split())
        except ValueError as error:
            raise click.BadParameter(str(error)) from None

    return _option(flag, name, multiple=True, callback=split, **settings)


def _networks(texts: Iterable[str]) -> tuple[IPv4Network | IPv6Network, ...]:
    return tuple(ip_network(text, strict=False) for text in texts)


def _hosts(texts: Iterable[str]) -> frozenset[str]:
    return frozenset(map(typed_host, texts))


def typed_host(text: str) -> str:
    """Read a host's name, even if a whole URL was typed."""
    return host_name(text.split("://")[-1].split("/")[0])


_PORT = click.IntRange(0, 65535)
_PATH = click.Path(path_type=Path)
_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)

INSTANCE_OPTION = _option(
    "--instance", type=_PATH, default="instance", help="Folder for the database and secrets."
)
DATABASE_OPTION = _option("--database", metavar="URL", help="An sqlite:// or postgresql:// URL.")
SOCKS_OPTION = _option(
    "--socks",
    is_flag=True,
    help="Have curl, and so PHP, use the proxy by SOCKS5, as Magento needs.",
)
SERVE_OPTIONS: list[click.Parameter] = [
    _option("--host", default="127.0.0.1", help="Address to listen on."),
    _option("--port", type=_PORT, default=DEFAULT_PORT, metavar="PORT", help="Port for HTTP."),
    INSTANCE_OPTION,
    DATABASE_OPTION,
    _option(
        "--config",
        "config_file",
        type=_PATH,
        metavar="FILE",
        help="TOML file of merchants, settings, cards and wallets.",
    ),
    _option("--ephemeral", is_flag=True, help="Keep nothing once the server stops."),
    _option("--start-from", type=_FILE, help="A backup that an ephemeral server begins with."),
    _option(
        "--id-seed",
        type=click.IntRange(0),
        metavar="N",
        help="Start a new database's ids where this number leads. 0 gives the usual ids, and a "
        "temporary run picks one at random.",
    ),
    # The pytest plugin sets this, so that the server stops when the test run ends.
    _option("--leash-port", type=_PORT, hidden=True),
    _option("--admin-token", help="Require this token of everyone who administers the emulator."),
    _option("--workers", type=click.IntRange(1, 64), default=1, metavar="N", help="Processes."),
    _option("--tls-port", type=_PORT, metavar="PORT", help="Serve HTTPS on this port too."),
    _option("--tls-cert", type=_FILE, help="Your own PEM certificate, instead of a generated one."),
    _option("--tls-key", type=_FILE, help="Its PEM key, if that is a separate file."),
    _option(
        "--trust-in",
        type=_FILE,
        multiple=True,
        help="A client's own CA file, which holds our CA until the server stops. Can be repeated.",
    ),
    _option(
        "--proxy-port",
        type=_PORT,
        metavar="PORT",
        help="Serve an HTTP and SOCKS5 proxy that leads the vendor's host names here.",
    ),
    _option(
        "--login",
        type=str.strip,
        metavar="LOGIN",
        help="Create a merchant with the API login that your shop already has.",
    ),
    _option("--transaction-key", metavar="KEY", help="That merchant's transaction key."),
    _option("--md5-secret", metavar="SECRET", help="That merchant's MD5 hash value."),
    _option("--signature-key", metavar="KEY", help="That merchant's signature key."),
    _option(
        "--client-key", metavar="KEY", help="That merchant's public client key, for Accept.js."
    ),
    _list_option(
        "--payment-host",
        "payment_hosts",
        _hosts,
        metavar="NAME",
        help="A further name for shoppers' browsers, where relay pages need no sandbox.",
    ),
    _list_option(
        "--trust-network",
        "trusted_networks",
        _networks,
        metavar="CIDR",
        help="Count callers from this network as local.",
    ),
    _list_option(
        "--allow-host",
        "allowed_hosts",
        _hosts,
        metavar="NAME",
        help="A further name by which local callers reach this server.",
    ),
    _list_option(
        "--allow-relay-to",
        "relay_hosts",
        _hosts,
        metavar="HOST",
        help="A host that any caller may name in x_relay_url.",
    ),
]
ISOLATION_OPTIONS: list[click.Parameter] = [
    _option(
        "--isolate",
        is_flag=True,
        help="Give the command a network in which it can reach only the gateway. Linux only.",
    ),
    _list_option(
        "--publish",
        "publish",
        typed_ports,
        metavar="PORT",
        help="With --isolate, a port of the command's that browsers and relays can reach.",
    ),
    _list_option(
        "--forward",
        "forward",
        typed_ports,
        metavar="PORT",
        help="With --isolate, a port of localhost that the command can reach.",
    ),
]


def config_from_environment() -> Config:
    try:
        context = click.Command("serve", params=SERVE_OPTIONS).make_context("serve", [])
    except click.ClickException as error:
        raise StartupError(error.format_message()) from None
    for name in ("ephemeral", "start_from", "proxy_port", "trust_in"):
        if context.params[name]:
            raise StartupError(f"TENDERBOX_{name.upper()} works only with tenderbox serve.")
    return Config(**context.params)
