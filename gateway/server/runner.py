"""`tenderbox run`: run a command beside a server, with variables that send its payments there."""

import errno
import os
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from gateway.config import Config
from gateway.config.isolation import Isolation
from gateway.control.server import describe_server
from gateway.errors import StartupError
from gateway.server import Instance, opened
from gateway.server.advice import Adviser, SeenEvents
from gateway.server.banner import short_banner
from gateway.server.processes import SIGNAL_CHECK_SECONDS, Stop, handling_signals
from gateway.testing.environment import ShopEnvironment

Process = subprocess.Popen[bytes]

# Shells use the same exit statuses.
_NOT_EXECUTABLE, _NOT_FOUND, _KILLED_BY_SIGNAL = 126, 127, 128
_FURTHER_SIGNALS = ("SIGQUIT", "SIGUSR1", "SIGUSR2")
_FROM_THE_KEYBOARD = ("SIGINT", "SIGQUIT")
_ID_SEEDS = range(1, 1_000_000_000)


def run(
    config: Config,
    command: Sequence[str],
    isolation: Isolation | None,
    *,
    keeps_instance: bool,
    at_end: Callable[[Config], None] | None,
) -> int:
    """Run the command beside a server, and return its exit status. Raises `StartupError`.

    If the command made a payment request, `at_end` is called after it, while the server still runs.
    """
    child = Child()
    with (
        handling_signals(child.pass_on, *_FURTHER_SIGNALS),
        tempfile.TemporaryDirectory(prefix="tenderbox-run-") as name,
    ):
        folder = Path(name)
        folder.chmod(0o755)  # A web server's workers may run as another user.
        if not keeps_instance:
            config = replace(config, instance=folder / "instance", ephemeral=not config.database)
        if config.ephemeral and config.id_seed is None:
            # The shop's database outlives ours, and still holds the ids of earlier runs.
            config = replace(config, id_seed=secrets.choice(_ID_SEEDS))
        with opened(config) as instance:
            click.echo(short_banner(instance.gateway, show_token=instance.made_token), err=True)
            # Start it first, so that it does not inherit the server's raised limit on open files.
            with child.started(command, instance, folder, isolation) as process:
                if process:
                    instance.seen = SeenEvents(folder)
                    adviser = Adviser(
                        instance.gateway.config, instance.seen, is_isolated=isolation is not None
                    )
                    _serve_while_running(process, instance, adviser, at_end)
                    adviser.at_end()
    instance.abandon_stuck_requests(child.status)
    return child.status


def _environment(instance: Instance, folder: Path, *, is_isolated: bool) -> dict[str, str]:
    config = instance.gateway.config
    # An isolated command finds the server on its own loopback, whatever `--host` is.
    url = f"http://127.0.0.1:{config.port}" if is_isolated else config.url()
    shop = ShopEnvironment(url, describe_server(instance.gateway), os.environ, socks=config.socks)
    shop.write_files(folder)
    token = {"TENDERBOX_ADMIN_TOKEN": config.admin_token} if config.admin_token else {}
    if is_isolated:
        return {**shop.without_proxies(folder), **token}
    for warning in shop.warnings():
        click.echo(warning, err=True)
    return {**os.environ, **shop.variables(folder), **token}


def _serve_while_running(
    process: Process, instance: Instance, adviser: Adviser, at_end: Callable[[Config], None] | None
) -> None:
    stop = Stop()
    try:
        with instance.serving(stop):
            while process.poll() is None and not stop.is_requested:
                adviser.while_running()
                with suppress(subprocess.TimeoutExpired):
                    process.wait(SIGNAL_CHECK_SECONDS)
            if at_end and adviser.has_seen_a_request and not stop.is_requested:
                at_end(instance.gateway.config)
            stop.request()
    finally:
        process.terminate()  # If the command still runs, it must not outlive the proxy.
        process.wait()
    if stop.problem:
        raise StartupError(stop.problem)


class Child:
    """The user's command, from before it starts until it has ended."""

    def __init__(self) -> None:
        self._process: Process | None = None
        self._status_unless_started = 0

    @property
    def status(self) -> int:
        if self._process is None:
            return self._status_unless_started
        code = self._process.returncode
        return _KILLED_BY_SIGNAL - code if code < 0 else code

    @contextmanager
    def started(
        self,
        command: Sequence[str],
        instance: Instance,
        folder: Path,
        isolation: Isolation | None,
    ) -> Iterator[Process | None]:
        """Start the command so that its payments reach the instance, until the block ends.

        `folder` takes the files that it needs. Yields None if it cannot run, or a signal has come
        first. The caller waits for it. Raises `StartupError`.
        """
        environment = _environment(instance, folder, is_isolated=isolation is not None)
        with ExitStack() as stack:
            enter = None
            if isolation:
                from gateway.server.isolation import isolated  # It can be imported only on Linux.

                config, hosts = instance.gateway.config, instance.gateway.hooks.hosts
                enter = stack.enter_context(isolated(isolation, config, hosts, folder))
            yield self._start(command, env=environment, preexec_fn=enter)

    def _start(self, command: Sequence[str], **options: Any) -> Process | None:
        if self._status_unless_started:
            return None
        if sys.platform == "win32":  # By itself Windows finds `node.exe`, but not `npm.cmd`.
            command = [shutil.which(command[0]) or command[0], *command[1:]]
        try:
            # Descriptors that we were given are the command's. Our own are not inheritable.
            self._process = subprocess.Popen(command, close_fds=False, **options)
        except OSError as error:
            click.echo(f"Cannot run {command[0]}: {error.strerror}.", err=True)
            is_missing = error.errno == errno.ENOENT
            self._status_unless_started = _NOT_FOUND if is_missing else _NOT_EXECUTABLE
        except subprocess.SubprocessError:  # `preexec_fn` failed, and Python does not say why.
            raise StartupError("The command could not be isolated, so it was not run.") from None
        else:
            if self._status_unless_started:  # A signal came while it was being started.
                self._process.send_signal(self._status_unless_started - _KILLED_BY_SIGNAL)
        return self._process

    def pass_on(self, number: int) -> None:
        if self._process is None:
            self._status_unless_started = _KILLED_BY_SIGNAL + number
        elif not _reached_the_child_too(number):
            self._process.send_signal(number)


def _reached_the_child_too(number: int) -> bool:
    """Guess whether a signal was typed. A terminal sends those to all of its foreground job."""
    if signal.Signals(number).name not in _FROM_THE_KEYBOARD:
        return False
    if sys.platform == "win32":
        return True
    try:
        return os.tcgetpgrp(0) == os.getpgrp()
    except OSError:  # The input is not a terminal.
        return False
