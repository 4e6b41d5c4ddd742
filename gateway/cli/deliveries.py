"""`tenderbox deliveries` and `tenderbox trigger`: the posts to a shop, and its answers."""

import textwrap
from typing import TYPE_CHECKING

import click

from gateway.cli.connection import pass_merchant
from gateway.cli.output import echo_json, json_option

if TYPE_CHECKING:
    from gateway.testing.client import Merchant
    from gateway.testing.records import Delivery

_SHOWN_ANSWER_LENGTH = 500


@click.command()
@click.option("--status", help="Any of queued, sending, delivered and failed, with commas.")
@click.option("--kind", help="Such as relay, silent-post or webhook.")
@click.option("--transaction", "transaction_id", metavar="ID", help="Only those about this one.")
@click.option("--wait", metavar="SECONDS", help="Wait up to 60 seconds for a match, or fail.")
@click.option("--limit", type=click.IntRange(1, 1000), default=50, show_default=True)
@click.option("--resend", metavar="ID", help="Send this one again, and print the answer.")
@click.option("--refresh", is_flag=True, help="Resend it with today's key and URL.")
@click.option("--bad-hash", is_flag=True, help="Resend it with a wrong signature.")
@json_option
@pass_merchant
def deliveries(
    merchant: "Merchant",
    *,
    limit: int,
    resend: str | None,
    refresh: bool,
    bad_hash: bool,
    as_json: bool,
    **filters: str | None,
) -> None:
    """Print a merchant's latest posts to the shop, or send one again."""
    if resend is not None:
        again = merchant.resend(resend, refresh=refresh, bad_hash=bad_hash)
        _report([again], as_json=as_json)
        return
    if refresh or bad_hash:
        raise click.UsageError("Name the delivery with --resend ID.")
    filters["kind"] = filters["kind"] and filters["kind"].replace("-", "_")
    found = merchant.latest_deliveries(limit, **filters)
    if as_json:
        echo_json([each.raw for each in found])
    else:
        for each in found:
            click.echo(f"{each.raw['created_at'][:19]}Z  {each.id}  {_subject(each)}  {each}")
    if not found and filters["wait"]:
        raise click.ClickException(f"No delivery matched within {filters['wait']} s.")
    if not (found or as_json):
        click.echo(f"{merchant.login} has no such delivery.", err=True)


@click.command()
@click.argument("case")
@click.argument("endpoint", required=False, metavar="[URL]")
@click.option("--amount", help="By default, 100.00.")
@click.option("--invoice", "invoice_number", help="By default, a new one.")
@click.option(
    "--field",
    "fields",
    multiple=True,
    metavar="NAME=VALUE",
    help="A field of the shop's own, or text such as x_cust_id. It can be repeated.",
)
@click.option("--silent-post", is_flag=True, help="Send Silent Posts in place of relays.")
@click.option("--webhook", is_flag=True, help="Send webhooks in place of relays.")
@json_option
@pass_merchant
def trigger(
    merchant: "Merchant",
    case: str,
    endpoint: str | None,
    *,
    fields: tuple[str, ...],
    silent_post: bool,
    webhook: bool,
    as_json: bool,
    **order: str | None,
) -> None:
    """Make real payments, relay each result to URL, and print the answers.

    \b
    CASE is one of:
      approved, declined, held   One sale with that outcome
      split-tender               A partial approval, and its completion
      voided, refunded           A sale, and then its void or refund
      repeated                   One approval, posted twice
      bad-hash                   An approval with a wrong hash
      test-mode                  An approval of 1.00 that charges nothing

    Without URL, it posts to the one in the merchant's settings.
    """
    if silent_post and webhook:
        raise click.UsageError("Give --silent-post or --webhook, not both.")
    if not all("=" in each[1:] for each in fields):
        raise click.BadParameter("Write each as NAME=VALUE.", param_hint="--field")
    sent = merchant.trigger(
        case.replace("-", "_"),
        endpoint if not endpoint or "://" in endpoint else f"http://{endpoint}",
        kind="silent_post" if silent_post else "webhook" if webhook else "relay",
        fields=dict(each.split("=", 1) for each in fields),
        **order,
    )
    _report(sent, as_json=as_json)


def _report(sent: list["Delivery"], *, as_json: bool) -> None:
    """Print posts with their answers, and fail if one did. A shop is right to refuse a bad hash."""
    if as_json:
        echo_json([each.raw for each in sent])
    else:
        click.echo("\n".join(map(_with_answer, sent)))
    if any(each.failure and not (each.bad_hash and each.answer_status) for each in sent):
        raise click.exceptions.Exit(1)


def _with_answer(delivery: "Delivery") -> str:
    from gateway.values.text import one_line, shorten

    outcome = (
        f"Failed: {delivery.failure}" if delivery.failure else f"HTTP {delivery.answer_status}"
    )
    answer = shorten(delivery.answer.strip(), _SHOWN_ANSWER_LENGTH).splitlines()
    details = "\n".join([f"{outcome} ({delivery.raw['duration_ms']} ms)", *map(one_line, answer)])
    heading = f"Delivery {delivery.id} to {delivery.url}: {_subject(delivery)}"
    return f"{heading}\n{textwrap.indent(details, '    ')}"


def _subject(delivery: "Delivery") -> str:
    """Say in a few words what a post told the shop."""
    sent = delivery.fields
    if "x_response_code" in sent:
        subject = "{x_type} {x_amount}, {x_response_code}/{x_response_reason_code}".format_map(sent)
    else:
        subject = sent.get("eventType") or sent["name"]
    subject += f", transaction {delivery.transaction_id}" if delivery.transaction_id else ""
    return f"{subject}, with a wrong hash" if delivery.bad_hash else subject
