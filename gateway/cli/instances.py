"""The commands that start a server, or work on its instance folder."""

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from gateway.cli.audit import ClosingAudit
from gateway.cli.connection import option_with_variable
from gateway.config import Config
from gateway.config.isolation import chosen_isolation
from gateway.config.options import (
    DATABASE_OPTION,
    INSTANCE_OPTION,
    ISOLATION_OPTIONS,
    SERVE_OPTIONS,
    SOCKS_OPTION,
)

RUN_SETTINGS = {"default_map": {"port": 0, "proxy_port": 0}, "allow_interspersed_args": False}


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Import without the collector, which would search all that is loaded again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def options_of_run() -> list[click.Parameter]:
    """Copy the options of `serve`, and mend the help where `run` has other defaults."""
    options = [copy(each) for each in SERVE_OPTIONS]
    for option in options:
        if isinstance(option, click.Option) and option.name == "instance":
            option.show_default = "a temporary folder"
        elif isinstance(option, click.Option) and option.name == "ephemeral":
            option.hidden = True
    return [*ISOLATION_OPTIONS, SOCKS_OPTION, *options]


@click.command(params=list(SERVE_OPTIONS))
def serve(**options: Any) -> None:
    """Run the gateway until it is interrupted."""
    with _without_garbage_collection():
        from gateway import server

    server.serve(Config(**options))


@click.command(params=options_of_run(), context_settings=RUN_SETTINGS)
@option_with_variable(
    "--fail-on-errors", "End with the status 1 if the audit finds an error.", is_flag=True
)
@click.argument("command", nargs=-1, required=True)
@click.pass_context
def run(
    context: click.Context, /, command: tuple[str, ...], fail_on_errors: bool, **options: Any
) -> None:
    """Run COMMAND so that the vendor's host names lead to a temporary gateway.

    The gateway takes free ports, and keeps nothing unless it is given --instance or --database.
    At the end it prints what its audit finds. The exit status is the command's.

    \b
    tenderbox run --login oldShop --transaction-key MadeUpKey1234567 -- php -S localhost:8000
    """
    closing = ClosingAudit()
    status = run_command(context, command, options, closing.report)
    context.exit(status or int(fail_on_errors and not closing.is_clean))


def run_command(
    context: click.Context,
    command: Sequence[str],
    options: dict[str, Any],
    at_end: Callable[[Config], None] | None = None,
) -> int:
    """Run a command beside a server that has the options of `run`. Returns its exit status."""
    isolation = chosen_isolation(*map(options.pop, ("isolate", "publish", "forward")))
    with _without_garbage_collection():
        from gateway.server import runner

    keeps_instance = context.get_parameter_source("instance") is not ParameterSource.DEFAULT
    return runner.run(
        Config(**options), command, isolation, keeps_instance=keeps_instance, at_end=at_end
    )


@click.command("ca-path", params=[INSTANCE_OPTION])
def ca_path(instance: Path) -> None:
    """Print the path of the CA behind --tls-port, making it if need be."""
    from gateway.store import certificates
    from gateway.store.instance_folder import prepare_folder

    config = Config(instance=instance)
    prepare_folder(instance)
    certificates.load_authority(config)
    click.echo(certificates.authority_path(config))


@click.command(params=[INSTANCE_OPTION, DATABASE_OPTION])
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def backup(file: Path, instance: Path, database: str | None) -> None:
    """Copy the database to FILE. The copy is consistent even while the server runs."""
    from gateway.store import backups

    backups.back_up(Config(instance=instance, database=database), file)
    click.echo(f"Saved a backup as {file}.")


@click.command(params=[INSTANCE_OPTION, DATABASE_OPTION])
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def restore(file: Path, instance: Path, database: str | None) -> None:
    """Replace the database with the backup in FILE, and keep the one that it replaces."""
    from gateway.store import backups

    replaced = backups.restore(file, Config(instance=instance, database=database))
    click.echo(f"Restored {file}." + (f" What it replaced is {replaced}." if replaced else ""))
