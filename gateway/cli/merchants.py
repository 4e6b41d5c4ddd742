"""The commands with which a script steers a running server."""

import json
import re
import time
from contextlib import suppress
from datetime import timedelta
from typing import TYPE_CHECKING

import click

from gateway.cli.connection import pass_merchant, pass_server
from gateway.cli.output import echo_json, json_option

if TYPE_CHECKING:
    from gateway.testing.client import Merchant, Server

_FOLLOW_SECONDS = 0.3
_UNITS = {"s": "seconds", "m": "minutes", "h": "hours", "d": "days", "w": "weeks"}
_DURATION_PART = (
    r"([0-9]+(?:\.[0-9]+)?) *(seconds?|secs?|minutes?|mins?|hours?|days?|weeks?|[smhdw])"
)


@click.command()
@click.option(
    "--timeout", type=click.FloatRange(0, 86400), default=30, show_default=True, metavar="SECONDS"
)
@pass_server
def wait(server: "Server", timeout: float) -> None:
    """Wait until a server can take payments."""
    server.wait_until_ready(timeout)


@click.command()
@pass_merchant
def settle(merchant: "Merchant") -> None:
    """Close a merchant's batch now."""
    batches = merchant.settle()
    for batch in batches:
        totals = f"{batch.charge_total} charged, {batch.refund_total} refunded"
        totals += f", {batch.return_total} returned" if batch.return_total else ""
        fate = " failed, so none of this settled" if batch.status == "failed" else ""
        click.echo(f"Batch {batch.id}{fate}: {totals}")
    if not batches:
        click.echo("Nothing was waiting to settle.")


@click.command()
@click.argument("duration", nargs=-1, required=True)
@pass_merchant
def advance(merchant: "Merchant", duration: tuple[str, ...]) -> None:
    """Move a merchant's clock on by DURATION: 90 (seconds), 45m, 1d12h or 30 days."""
    now = merchant.advance_clock(_parse_duration(" ".join(duration)))
    click.echo(f"The clock of {merchant.login} says {now:%Y-%m-%dT%H:%M:%SZ}.")


@click.command()
@pass_merchant
def reset(merchant: "Merchant") -> None:
    """Return a merchant to how it was created or configured."""
    merchant.reset()
    click.echo(f"{merchant.login} was reset.")


@click.command()
@click.option("--follow", "-f", is_flag=True, help="Go on printing requests until Ctrl-C.")
@click.option("--limit", type=click.IntRange(1, 1000), default=50, show_default=True)
@json_option
@pass_merchant
def journal(merchant: "Merchant", follow: bool, limit: int, as_json: bool) -> None:
    """Print a merchant's latest requests, each with the reason for its reply.

    With --follow, --json prints one object on each line.
    """
    entries = merchant.latest_journal(limit)
    if as_json and not follow:
        echo_json([entry.raw for entry in entries])
        return
    if not (entries or as_json):
        click.echo(f"No request has reached {merchant.login} yet.", err=True)
    last_id = 0
    with suppress(KeyboardInterrupt):
        while True:
            for entry in entries:
                line = f"{entry.raw['created_at'][:19]}Z  {entry}"
                click.echo(json.dumps(entry.raw) if as_json else line)
                last_id = int(entry.id)
            if not follow:
                return
            time.sleep(_FOLLOW_SECONDS)
            entries = merchant.journal_after(last_id)


@click.command("merchants")
@json_option
@pass_server
def list_merchants(server: "Server", as_json: bool) -> None:
    """List the merchants. Only --json prints their keys."""
    found = server.merchants()
    if as_json:
        names = ("id", "login", "transaction_key", "signature_key", "md5_secret", "client_key")
        accounts = [{name: getattr(each, name) for name in names} for each in found]
        echo_json(accounts)
        return
    for merchant in found:
        click.echo(f"{merchant.login:<25} {merchant.console_url}")


@click.command()
@click.argument("balance")
@click.option("--brand", help="Of the new card. By default, visa.")
@click.option("--number", help="A card number of your own, in place of a new one.")
@click.option("--currency", help="By default, the account's.")
@json_option
@pass_merchant
def card(merchant: "Merchant", balance: str, as_json: bool, **wanted: str | None) -> None:
    """Issue a prepaid card that holds BALANCE, and print its number."""
    issued = merchant.prepaid_card(balance, **wanted)
    if as_json:
        echo_json({**issued.raw, "number": issued.number})
    else:
        click.echo(issued.number)


def _parse_duration(typed: str) -> float:
    text = typed.strip().lower()
    text += "s" if re.fullmatch(r"[0-9.]+", text) else ""
    if len(text) <= 40 and re.fullmatch(f"(?:{_DURATION_PART} *)+", text):
        parts = re.findall(_DURATION_PART, text)
        with suppress(OverflowError):
            spans = (timedelta(**{_UNITS[unit[0]]: float(count)}) for count, unit in parts)
            return sum(spans, timedelta()).total_seconds()
    raise click.BadParameter(f"{typed!r} is not a duration such as 90, 45m or 1d12h.")
