"""The commands with which a script steers a running server."""

import re
from contextlib import suppress
from datetime import timedelta

import click

from gateway.cli.connection import connect, server_options
from gateway.config import DEMO_LOGIN

_UNITS = {"s": "seconds", "m": "minutes", "h": "hours", "d": "days", "w": "weeks"}
_DURATION_PART = (
    r"([0-9]+(?:\.[0-9]+)?) *(seconds?|secs?|minutes?|mins?|hours?|days?|weeks?|[smhdw])"
)

_merchant_option = click.option(
    "--merchant",
    "login",
    envvar="TENDERBOX_MERCHANT",
    show_envvar=True,
    default=DEMO_LOGIN,
    show_default=True,
    help="The merchant's login.",
)


@click.command()
@click.option(
    "--timeout", type=click.FloatRange(0, 86400), default=30, show_default=True, metavar="SECONDS"
)
@server_options
def wait(timeout: float, **server: str | None) -> None:
    """Wait until a server can take payments."""
    connect(**server).wait_until_ready(timeout)


@click.command()
@_merchant_option
@server_options
def settle(login: str, **server: str | None) -> None:
    """Close a merchant's batch now."""
    batches = connect(**server).merchant(login).settle()
    for batch in batches:
        click.echo(f"Batch {batch.id}: {batch.charge_total} charged, {batch.refund_total} refunded")
    if not batches:
        click.echo("Nothing was waiting to settle.")


@click.command()
@click.argument("duration", nargs=-1, required=True)
@_merchant_option
@server_options
def advance(duration: tuple[str, ...], login: str, **server: str | None) -> None:
    """Move a merchant's clock on by DURATION: 90 (seconds), 45m, 1d12h or 30 days."""
    seconds = _parse_duration(" ".join(duration))
    now = connect(**server).merchant(login).advance_clock(seconds)
    click.echo(f"The clock of {login} says {now:%Y-%m-%dT%H:%M:%SZ}.")


@click.command()
@_merchant_option
@server_options
def reset(login: str, **server: str | None) -> None:
    """Return a merchant to how it was created or configured."""
    connect(**server).merchant(login).reset()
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
