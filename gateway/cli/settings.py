"""`tenderbox settings`: read and change a merchant's settings."""

import json
from contextlib import suppress
from typing import TYPE_CHECKING

import click

from gateway.cli.connection import pass_merchant
from gateway.cli.output import echo_json, json_option

if TYPE_CHECKING:
    from gateway.testing.client import Merchant


@click.command()
@click.argument("arguments", nargs=-1, metavar="[NAME[=VALUE]]...")
@json_option
@pass_merchant
def settings(merchant: "Merchant", arguments: tuple[str, ...], as_json: bool) -> None:
    """Print the settings that are named, or all. NAME=VALUE changes one first.

    A list has commas between its items, or is JSON. The value null unsets a limit.
    """
    from gateway.values.text import nearest

    current, names, changes = merchant.settings(), [], {}
    for argument in arguments:
        typed_name, is_change, text = argument.partition("=")
        names.append(name := typed_name.strip().replace("-", "_"))
        if name not in current:
            meant = nearest(name, current)
            advice = f"Did you mean {meant}?" if meant else "To change one, write NAME=VALUE."
            raise click.UsageError(f"There is no setting {typed_name!r}. {advice}")
        if is_change:
            changes[name] = _parse(text, current[name])
    if changes:
        merchant.configure(**changes)
        current = merchant.settings()
    shown = {name: current[name] for name in names or current}
    if as_json:
        echo_json(shown)
        return
    for name, value in shown.items():
        click.echo(f"{name} = {json.dumps(value, ensure_ascii=False)}")


def _parse(text: str, current: object) -> object:
    """Read a value as it is printed, or as bare text, from which the server reads any number."""
    with suppress(ValueError):
        value = json.loads(text)
        if value is None or isinstance(value, str | list):
            return value
    return [item for item in text.split(",") if item.strip()] if isinstance(current, list) else text
