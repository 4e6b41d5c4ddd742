"""`tenderbox env`: print a shop's variables in the form that its launcher reads."""

import json
import os
import re
import shlex
from collections.abc import Iterator, Mapping
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

import click

from gateway.cli.connection import pass_server
from gateway.cli.output import echo_json
from gateway.config.options import SOCKS_OPTION, typed_host

if TYPE_CHECKING:
    from gateway.testing.client import Server
    from gateway.testing.environment import ShopEnvironment

_FOLDER_IN_CONTAINER = PurePosixPath("/tenderbox")
_HOST_IN_COMPOSE = "tenderbox"


@click.command(params=[SOCKS_OPTION])
@click.option(
    "--format",
    "form",
    type=click.Choice(["shell", "php-fpm", "compose", "json"], case_sensitive=False),
    default="shell",
    show_default=True,
    help="What starts the shop.",
)
@click.option(
    "--folder",
    type=click.Path(file_okay=False, resolve_path=True, path_type=Path),
    default="tenderbox-env",
    show_default=True,
    help="Where to write the certificates that the variables name.",
)
@click.option(
    "--proxy-host",
    type=typed_host,
    metavar="NAME",
    help=f"The server's name as the shop knows it. For Compose, {_HOST_IN_COMPOSE} by default.",
)
@click.option("--service", default="shop", show_default=True, help="The shop's name in Compose.")
@pass_server
def env(
    server: "Server", form: str, folder: Path, proxy_host: str | None, service: str, socks: bool
) -> None:
    """Print the variables that lead a shop to a server that has --proxy-port.

    \b
    eval "$(tenderbox env)"
    """
    from gateway.testing.environment import ShopEnvironment, browser_arguments
    from gateway.values.text import one_line

    if (shown := one_line(str(folder))) != str(folder):  # Neither Node nor php-fpm can quote these.
        problem = f"{shown} has a control character, or is not UTF-8. Choose another --folder."
        raise click.ClickException(problem)
    if form in ("shell", "json") and os.pathsep in str(folder):
        click.echo(f"Warning: PHP cannot read a folder with {os.pathsep} in its path.", err=True)
    host = proxy_host or (_HOST_IN_COMPOSE if form == "compose" else None)
    url = _with_host(server.url, host) if host else server.url
    # Php-fpm and a container do not start from this shell, and have none of its files.
    current = {
        name: value
        for name, value in os.environ.items()
        if form in ("shell", "json") or name.lower() == "no_proxy"
    }
    described = server.describe()
    shop = ShopEnvironment(url, described, current, socks=socks)
    try:
        shop.write_files(folder)
    except OSError as error:
        problem = f"Cannot write to {folder}: {error.strerror}. Choose another --folder."
        raise click.ClickException(problem) from None
    for warning in shop.warnings():
        click.echo(warning, err=True)
    if form == "json":
        variables, arguments = shop.variables(folder), browser_arguments(url, described)
        echo_json({"variables": variables, "browser_arguments": arguments})
        return
    if form == "compose":
        lines = _for_compose(shop, folder, service)
    else:
        lines = (_for_shell if form == "shell" else _for_php_fpm)(shop.variables(folder))
    click.echo("\n".join(lines))


def _with_host(url: str, host: str) -> str:
    parts, host = urlsplit(url), f"[{host}]" if ":" in host else host
    return parts._replace(netloc=f"{host}:{parts.port}" if parts.port else host).geturl()


def _for_shell(variables: Mapping[str, str]) -> Iterator[str]:
    for name, value in variables.items():
        yield f"export {name}={shlex.quote(value)}"


def _for_php_fpm(variables: Mapping[str, str]) -> Iterator[str]:
    def quoted(text: str) -> str:
        return '"' + re.sub(r'["\\$]', r"\\\g<0>", text) + '"'

    yield "; Add this to the end of the shop's pool, and reload php-fpm."
    for name, value in variables.items():
        if name.lower() in ("http_proxy", "https_proxy", "no_proxy"):
            yield f"env[{name}] = {quoted(value)}"
    # Php-fpm has read its ini files before it sets a pool's variables.
    for setting in ("curl.cainfo", "openssl.cafile"):
        yield f"php_admin_value[{setting}] = {quoted(variables['SSL_CERT_FILE'])}"


def _for_compose(shop: "ShopEnvironment", folder: Path, service: str) -> Iterator[str]:
    def quoted(text: str) -> str:
        return json.dumps(text.replace("$", "$$"), ensure_ascii=False)

    yield "# Save this as compose.override.yaml."
    yield "services:"
    yield f"  {json.dumps(service)}:"  # Compose expands no variable in a key.
    if ":" in str(folder):  # The short form would be split there.
        source, target = quoted(str(folder)), _FOLDER_IN_CONTAINER
        yield f"    volumes: [{{type: bind, source: {source}, target: {target}, read_only: true}}]"
    else:
        yield f"    volumes: [{quoted(f'{folder}:{_FOLDER_IN_CONTAINER}:ro')}]"
    yield "    environment:"
    for name, value in shop.variables(_FOLDER_IN_CONTAINER).items():
        yield f"      {name}: {quoted(value)}"
