"""The command that imports the vendor's transaction download."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from gateway.cli.connection import pass_merchant
from gateway.cli.output import echo_json, json_option
from gateway.testing.transport import TenderboxError

if TYPE_CHECKING:
    from gateway.testing.client import Merchant


@click.command("import")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--dry-run", is_flag=True, help="Check the file and count, but change nothing.")
@click.option(
    "--date-order",
    type=click.Choice(["month-first", "day-first"]),
    help="For dates such as 1/2/2030, if no other date in the file shows it.",
)
@json_option
@pass_merchant
def import_transactions(
    merchant: "Merchant", file: Path, dry_run: bool, date_order: str | None, as_json: bool
) -> None:
    """Import old transactions from the vendor's download, under their own ids.

    FILE is comma-separated or tab-delimited, and may have been through Excel. All its rows go in,
    or none. A transaction that the merchant has already stays as it is.
    """
    try:
        report = merchant.import_transactions(file, dry_run=dry_run, date_order=date_order)
    except TenderboxError as error:
        if not error.errors:
            raise
        lines = (f"\n  {each['field']}: {each['detail']}" for each in error.errors)
        raise click.ClickException(f"Nothing was imported from {file}.{''.join(lines)}") from None
    if as_json:
        echo_json(report)
    else:
        click.echo(report["summary"])
