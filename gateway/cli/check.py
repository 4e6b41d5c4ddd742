"""`tenderbox check`: play the scenarios against a shop, through the user's driver."""

import logging
import os
import shlex
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from gateway.cli import instances
from gateway.cli.connection import option_with_variable
from gateway.cli.output import echo_json, json_option
from gateway.values.text import nearest

if TYPE_CHECKING:
    from gateway.testing.client import Merchant, Server

_SECONDS_TO_END = 5
# A command that repeats one scenario leaves out these options, and their values.
_NOT_REPEATED = ("--only", "--expect-failure", "--junit")


class _Check(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta["typed"] = list(args)
        return super().parse_args(ctx, args)


def _scenario_names(_context: object, _option: object, typed: Sequence[str]) -> list[str]:
    from gateway.check.scenarios import SCENARIOS

    known = [each.name for each in SCENARIOS]
    names = [
        name.lower().replace("_", "-") for text in typed for name in text.replace(",", " ").split()
    ]
    for name in (each for each in names if each not in known):
        meant = nearest(name, known)
        advice = f"Did you mean {meant}?" if meant else f"Choose from {', '.join(known)}."
        raise click.BadParameter(f"There is no scenario {name}. {advice}")
    return names


@click.command(cls=_Check, context_settings=instances.RUN_SETTINGS)
@option_with_variable(
    "--only",
    "Play this scenario, after approved.",
    multiple=True,
    metavar="NAME",
    callback=_scenario_names,
)
@option_with_variable(
    "--expect-failure",
    "A scenario that is known to fail. The run fails once it passes.",
    multiple=True,
    metavar="NAME",
    callback=_scenario_names,
)
@json_option
@option_with_variable(
    "--junit", "Write JUnit XML too, for CI.", type=click.Path(dir_okay=False, path_type=Path)
)
@option_with_variable(
    "--timeout",
    "How long the driver may take over one answer.",
    type=click.FloatRange(0, 86400, min_open=True),
    default=60,
    show_default=True,
    metavar="SECONDS",
)
@option_with_variable("--verbose", "Show the driver's log and the gateway's.", is_flag=True)
@option_with_variable("--url", "A server that is running, to use in place of a temporary one.")
@option_with_variable("--merchant", "With --url, the merchant's login.")
@click.option("--repeat-with", hidden=True)
@click.argument("driver", nargs=-1, required=True)
@click.pass_context
def check(context: click.Context, /, driver: tuple[str, ...], **options: Any) -> None:
    """Find out whether a shop handles money correctly, by playing scenarios through DRIVER.

    The driver is started as `run` starts a command. The exit status is 1 if a scenario failed, and
    otherwise 2 if one has no verdict.

    \b
    tenderbox check --login oldShop --transaction-key MadeUpKey1234567 -- php driver.php
    """
    of_run = {each.name: options.pop(each.name) for each in _RUN_OPTIONS if each.name}
    repeat_with = options.pop("repeat_with") or _options_to_repeat(context, driver)
    if options["junit"] and not options["junit"].parent.is_dir():
        raise click.BadParameter(
            f"There is no folder {options['junit'].parent}.", param_hint="--junit"
        )
    if not options["url"]:  # The check then runs itself under a temporary server.
        if not options["verbose"]:
            logging.getLogger("tenderbox").addHandler(logging.NullHandler())
        own = [*_flags_of(options), "--repeat-with", repeat_with, "--", *driver]
        context.exit(
            instances.run_command(
                context, [sys.executable, "-P", "-m", "gateway", "check", *own], of_run
            )
        )

    from gateway.testing.client import Server

    _refuse_options_of_a_new_server(context, options["url"])
    server = Server(options["url"], of_run["admin_token"])
    merchant = server.merchant(of_run["login"] or options["merchant"] or server.describe()["login"])
    if merchant.faults():
        raise click.ClickException(
            f"{merchant.login} has faults waiting, which would spoil the scenarios. "
            "Remove them first."
        )
    with _started(driver, _environment(context, server, merchant)) as process:
        status = _play(merchant, process, repeat_with, options)
    context.exit(status)


_RUN_OPTIONS = instances.options_of_run()
check.params += _RUN_OPTIONS


def _play(
    merchant: "Merchant",
    process: "subprocess.Popen[bytes]",
    repeat_with: str,
    options: dict[str, Any],
) -> int:
    """Play the scenarios, showing each verdict as it comes. Returns the exit status."""
    from gateway.check import report
    from gateway.check.driver import Driver

    def show_log(line: str) -> None:
        if options["verbose"]:
            click.echo(f"driver: {line}", err=True)

    driver, verdicts, texts = Driver(process, options["timeout"], show_log), [], []
    for verdict in report.play_scenarios(
        merchant, driver, options["only"], options["expect_failure"]
    ):
        verdicts.append(verdict)
        texts.append(verdict.as_text(f"tenderbox check --only {verdict.name} {repeat_with}"))
        if verdict.was_played:
            click.echo(texts[-1], err=options["as_json"])
    driver.close()
    click.echo(f"\n{report.summary(verdicts)}", err=options["as_json"])
    if options["as_json"]:
        echo_json({"scenarios": [each.as_json() for each in verdicts]})
    if path := options["junit"]:
        try:
            path.write_bytes(report.as_junit(verdicts, texts))
        except OSError as error:
            raise click.ClickException(f"Cannot write {path}: {error.strerror}.") from None
    return report.exit_status(verdicts)


@contextmanager
def _started(
    command: Sequence[str], environment: dict[str, str]
) -> Iterator["subprocess.Popen[bytes]"]:
    """Start the driver. It ends with the block, and so does any shop that it has started."""
    pipes: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    program = shutil.which(command[0]) or command[0]
    try:
        process = subprocess.Popen(
            [program, *command[1:]], env=environment, start_new_session=True, **pipes
        )
    except OSError as error:
        raise click.UsageError(f"Cannot run the driver {command[0]}: {error.strerror}.") from None
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # SIGTERM then cleans up too.
    try:
        yield process
        with suppress(subprocess.TimeoutExpired):
            process.wait(_SECONDS_TO_END)
    finally:
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGTERM)
            with suppress(subprocess.TimeoutExpired):
                process.wait(_SECONDS_TO_END)
        process.kill()
        process.wait()


def _refuse_options_of_a_new_server(context: click.Context, url: str) -> None:
    for each in _RUN_OPTIONS:
        is_typed = context.get_parameter_source(each.name or "") is ParameterSource.COMMANDLINE
        if is_typed and each.name not in ("login", "admin_token"):
            raise click.UsageError(
                f"{each.opts[0]} is for a server that the check starts, and it is using {url}."
            )


def _environment(context: click.Context, server: "Server", merchant: "Merchant") -> dict[str, str]:
    """Return the driver's variables, which lead the shop's payments to the server."""
    names = {"TENDERBOX_URL": merchant.url, "TENDERBOX_MERCHANT": merchant.login}
    is_inherited = context.get_parameter_source("url") is ParameterSource.ENVIRONMENT
    if is_inherited and "SSL_CERT_FILE" in os.environ:  # A `run` has set them already.
        return {**os.environ, **names}
    if server.describe()["proxy_port"]:
        return {**merchant.environment, **names}
    click.echo(
        f"{merchant.url} has no --proxy-port, so the driver must point the shop there by itself.",
        err=True,
    )
    return {**os.environ, **names}


def _flags_of(options: dict[str, Any]) -> Iterator[str]:
    """Write the check's own options as flags again."""
    for name in ("only", "expect_failure"):
        yield from (f"--{name.replace('_', '-')}={each}" for each in options[name])
    yield from (
        f"--{name}={options[name]}" for name in ("junit", "timeout", "merchant") if options[name]
    )
    yield from ["--json"] * options["as_json"] + ["--verbose"] * options["verbose"]


def _options_to_repeat(context: click.Context, driver: Sequence[str]) -> str:
    typed, kept = iter(context.meta["typed"][: -len(driver)]), []
    for word in typed:
        if word in _NOT_REPEATED:
            next(typed)
        elif word.partition("=")[0] not in (*_NOT_REPEATED, "--json", "--"):
            kept.append(word)
    return shlex.join([*kept, "--", *driver])
