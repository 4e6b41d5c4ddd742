"""The `tenderbox` command."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from gateway.config import DEFAULT_PORT, DEMO_LOGIN, Config
from gateway.errors import StartupError
from gateway.options import DATABASE_OPTION, INSTANCE_OPTION, SERVE_OPTIONS
from gateway.testing.transport import TenderboxError

if TYPE_CHECKING:
    from gateway.testing.client import Server

Command = TypeVar("Command", bound=Callable[..., None])

_UNITS = {"s": "seconds", "m": "minutes", "h": "hours", "d": "days", "w": "weeks"}
_DURATION_PART = (
    r"([0-9]+(?:\.[0-9]+)?) *(seconds?|secs?|minutes?|mins?|hours?|days?|weeks?|[smhdw])"
)


class _Group(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except (StartupError, TenderboxError) as error:
            raise click.ClickException(str(error)) from None


@click.group(cls=_Group)
@click.version_option(package_name="tenderbox")
def main() -> None:
    """A local, stateful payment gateway emulator built around split tender."""


@main.command(params=list(SERVE_OPTIONS))
def serve(**options: Any) -> None:
    """Run the gateway until it is interrupted."""
    from gateway import server  # Slow to import, and the other commands have no need of it.

    server.serve(Config(**options))


@main.command("ca-path", params=[INSTANCE_OPTION])
def ca_path(instance: Path) -> None:
    """Print the path of the CA behind --tls-port, making it if need be."""
    from gateway.instance_folder import prepare_folder
    from gateway.server import tls

    config = Config(instance=instance)
    prepare_folder(instance)
    tls.load_authority(config)
    click.echo(tls.authority_path(config))


@main.command(params=[INSTANCE_OPTION, DATABASE_OPTION])
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def backup(file: Path, instance: Path, database: str | None) -> None:
    """Copy the database to FILE. The copy is consistent even while the server runs."""
    from gateway import backups

    backups.back_up(Config(instance=instance, database=database), file)
    click.echo(f"Saved a backup as {file}.")


@main.command(params=[INSTANCE_OPTION, DATABASE_OPTION])
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def restore(file: Path, instance: Path, database: str | None) -> None:
    """Replace the database with the backup in FILE, and keep the one that it replaces."""
    from gateway import backups

    replaced = backups.restore(file, Config(instance=instance, database=database))
    click.echo(f"Restored {file}." + (f" What it replaced is {replaced}." if replaced else ""))


def _server_options(command: Command) -> Command:
    url = click.option(
        "--url",
        envvar="TENDERBOX_URL",
        show_envvar=True,
        help=f"The server. By default, 127.0.0.1 on TENDERBOX_PORT or {DEFAULT_PORT}.",
    )
    token = click.option("--admin-token", envvar="TENDERBOX_ADMIN_TOKEN", show_envvar=True)
    return url(token(command))


_merchant_option = click.option(
    "--merchant", "login", default=DEMO_LOGIN, show_default=True, help="The merchant's login."
)


def _connect(url: str | None, admin_token: str | None) -> "Server":
    from gateway.testing.client import Server

    port = os.environ.get("TENDERBOX_PORT") or DEFAULT_PORT
    return Server(url or f"http://127.0.0.1:{port}", admin_token)


@main.command()
@click.option(
    "--timeout", type=click.FloatRange(0, 86400), default=30, show_default=True, metavar="SECONDS"
)
@_server_options
def wait(timeout: float, **server: str | None) -> None:
    """Wait until a server can take payments."""
    _connect(**server).wait_until_ready(timeout)


@main.command()
@_merchant_option
@_server_options
def settle(login: str, **server: str | None) -> None:
    """Close a merchant's batch now."""
    batches = _connect(**server).merchant(login).settle()
    for batch in batches:
        click.echo(f"Batch {batch.id}: {batch.charge_total} charged, {batch.refund_total} refunded")
    if not batches:
        click.echo("Nothing was waiting to settle.")


@main.command()
@click.argument("duration", nargs=-1, required=True)
@_merchant_option
@_server_options
def advance(duration: tuple[str, ...], login: str, **server: str | None) -> None:
    """Move a merchant's clock on by DURATION: 90 (seconds), 45m, 1d12h or 30 days."""
    seconds = _parse_duration(" ".join(duration))
    now = _connect(**server).merchant(login).advance_clock(seconds)
    click.echo(f"The clock of {login} says {now:%Y-%m-%dT%H:%M:%SZ}.")


@main.command()
@_merchant_option
@_server_options
def reset(login: str, **server: str | None) -> None:
    """Return a merchant to how it was created or configured."""
    _connect(**server).merchant(login).reset()
    click.echo(f"{login} was reset.")


def _parse_duration(typed: str) -> float:
    text = typed.strip().lower()
    text += "s" if re.fullmatch(r"[0-9.]+", text) else ""
    if len(text) <= 40 and re.fullmatch(f"(?:{_DURATION_PART} *)+", text):
        parts = re.findall(_DURATION_PART, text)
        with suppress(OverflowError):
            spans = (timedelta(**{_UNITS[unit[0]]: float(count)}) for count, unit in parts)
            return sum(spans, timedelta()).total_seconds()
    raise click.BadParameter(f"{typed!r} is not a duration such as 90, 45m or 1d12h.")
