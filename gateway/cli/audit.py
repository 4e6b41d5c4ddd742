"""`tenderbox audit`, and the few lines of it with which `tenderbox run` ends."""

from collections.abc import Sized
from typing import TYPE_CHECKING

import click

from gateway.cli.connection import pass_merchant
from gateway.cli.output import echo_json, json_option
from gateway.config import Config
from gateway.testing.findings import Finding
from gateway.testing.transport import TenderboxError

if TYPE_CHECKING:
    from gateway.testing.client import Merchant

_MOST_AFTER_A_RUN = 5


@click.command()
@json_option
@pass_merchant
def audit(merchant: "Merchant", as_json: bool) -> None:
    """List the shop's mistakes with money. The exit status is 1 if any is an error."""
    report = merchant.call("GET", "/audit")
    findings = [Finding.of(each) for each in report["items"]]
    if as_json:
        echo_json(report)
    else:
        for each in findings:
            ids = ", ".join(each.transaction_ids)
            click.echo(f"{each}\n  {each.advice}\n  Transactions: {ids}")
        click.echo(f"{merchant.login} has {_counted(findings)}.")
        for label, key in (("has met", "outcomes_met"), ("has never met", "outcomes_never_met")):
            click.echo(f"The shop {label}: {', '.join(report[key]) or 'none'}.")
    click.get_current_context().exit(int(any(each.is_error for each in findings)))


class ClosingAudit:
    """The audit of every merchant, once the command of a `run` has ended."""

    def __init__(self) -> None:
        self.is_clean = True  # It found no error, and nothing kept it from looking.

    def report(self, config: Config) -> None:
        from gateway.testing.client import Server

        try:
            merchants = Server(config.url(), config.admin_token).merchants()
            found = [(each.login, finding) for each in merchants for finding in each.audit()]
        except TenderboxError as error:
            self.is_clean = False
            click.echo(f"The audit could not be made. {error}", err=True)
            return
        if not found:
            return
        found.sort(key=lambda pair: not pair[1].is_error)
        self.is_clean = not found[0][1].is_error
        lines = [f"The audit has {_counted(found)}:"]
        lines += [f"  {login}: {each} {each.advice}" for login, each in found[:_MOST_AFTER_A_RUN]]
        if len(found) > _MOST_AFTER_A_RUN:
            lines.append("  Run tenderbox audit before the command ends to see the rest.")
        click.echo("\n".join(lines), err=True)


def _counted(findings: Sized) -> str:
    return f"{len(findings) or 'no'} finding{'' if len(findings) == 1 else 's'}"
