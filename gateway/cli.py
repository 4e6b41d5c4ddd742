"""The `tenderbox` command."""

from typing import Any

import click

from gateway.config import Config
from gateway.errors import StartupError
from gateway.options import SERVE_OPTIONS


@click.group()
@click.version_option(package_name="tenderbox")
def main() -> None:
    """A local, stateful payment gateway emulator built around split tender."""


@main.command(params=list(SERVE_OPTIONS))
def serve(**options: Any) -> None:
    """Run the gateway until it is interrupted."""
    from gateway import server  # Slow to import, and --help has no need of it.

    try:
        server.serve(Config(**options))
    except StartupError as error:
        raise click.ClickException(str(error)) from None
