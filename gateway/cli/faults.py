"""`tenderbox fault`: add, list and remove a merchant's faults."""

from typing import TYPE_CHECKING

import click

from gateway.cli.connection import pass_merchant
from gateway.cli.output import echo_json, json_option

if TYPE_CHECKING:
    from gateway.testing.client import Merchant
    from gateway.testing.records import Fault

_PARAMETERS = ("reason_code", "status", "seconds")


@click.command()
@click.argument("action", required=False)
@click.option("--reason-code", metavar="CODE", help="For reason.")
@click.option("--status", metavar="5XX", help="For http-error. By default, 503.")
@click.option("--seconds", metavar="N", help="For delay, delay-delivery and unknown-profile.")
@click.option("--times", type=click.IntRange(0), help="By default, 1. With 0, until it is removed.")
@click.option("--call", help="Match only this API call, such as getSettledBatchList.")
@click.option("--type", help="Match only this type, such as AUTH_ONLY.")
@click.option("--amount", help="Match only this amount.")
@click.option("--invoice", help="Match only this invoice.")
@click.option("--last-four", help="Match only this card.")
@click.option("--remove", metavar="ID", help="Remove one fault.")
@click.option("--clear", is_flag=True, help="Remove every fault.")
@json_option
@pass_merchant
def fault(
    merchant: "Merchant",
    action: str | None,
    *,
    times: int | None,
    remove: str | None,
    clear: bool,
    as_json: bool,
    **options: str | None,
) -> None:
    """Make the next request or delivery fail. Without ACTION, list the faults that are waiting.

    \b
    For a request:  reason, http-error, delay, broken-reply, cut-reply, lose-reply
    For a delivery: drop-delivery, delay-delivery, duplicate-delivery, bad-hash
    For a profile:  unknown-profile
    For a batch:    fail-batch
    """
    from gateway.testing.merchant_records import segment

    given = {name: value for name, value in options.items() if value is not None}
    if action is None and (given or times is not None):
        raise click.UsageError("Name the fault's ACTION, such as lose-reply.")
    if action is not None and (clear or remove is not None):
        raise click.UsageError("Either add a fault, or give --remove or --clear.")
    if action is not None:
        parameters = {name: given.pop(name) for name in _PARAMETERS if name in given}
        times = 1 if times is None else times or None
        added = merchant.add_fault(action.replace("-", "_"), times=times, match=given, **parameters)
        if as_json:
            echo_json(added.raw)
        else:
            click.echo(_describe(added))
        return
    if remove is not None:
        merchant.call("DELETE", f"/faults/{segment(remove)}")
    if clear:
        merchant.clear_faults()
    waiting = merchant.faults()
    if as_json:
        echo_json([each.raw for each in waiting])
    else:
        click.echo("\n".join(map(_describe, waiting)) or "No fault is waiting.")


def _describe(fault: "Fault") -> str:
    match = [f"{name.replace('_', ' ')} {value}" for name, value in fault.raw["match"].items()]
    times = {None: "until it is removed", 1: "once"}.get(fault.times, f"{fault.times} times")
    return f"Fault {fault.id} will {fault.effect}, {times}, for {', '.join(match) or 'anything'}."
