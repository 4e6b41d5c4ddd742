"""The `tenderbox` command. A command imports the server only when it runs, since that is slow."""

import click

from gateway.cli import (
    audit,
    browser,
    check,
    deliveries,
    environment,
    faults,
    imports,
    instances,
    merchants,
    settings,
)
from gateway.errors import StartupError
from gateway.testing import __version__
from gateway.testing.transport import TenderboxError

_COMMANDS = (
    *(instances.serve, instances.run, instances.backup, instances.restore, instances.ca_path),
    *(merchants.journal, merchants.list_merchants, merchants.card),
    *(merchants.wait, merchants.settle, merchants.advance, merchants.reset),
    *(faults.fault, settings.settings, deliveries.deliveries, deliveries.trigger),
    *(audit.audit, check.check, imports.import_transactions),
    *(environment.env, browser.browse),
)


class _Group(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except (StartupError, TenderboxError) as error:
            raise click.ClickException(str(error)) from None


@click.group(
    cls=_Group, commands=_COMMANDS, context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(__version__)
def main() -> None:
    """A local, stateful payment gateway emulator built around split tender."""
