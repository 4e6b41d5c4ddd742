"""The `tenderbox` command, forked from a process that has done the slow parts of a start already.

A fork is a process like any other: it has its own folder, variables, database, sockets and signals.
"""

import itertools
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress

from gateway.cli import main

_FORK_SERVER = multiprocessing.get_context("forkserver")
_FORK_SERVER.set_forkserver_preload([__name__, "tests.support.preload"])


class Fork:
    """It starts at once, and has as much of `subprocess.Popen` as the tests use."""

    def __init__(self, arguments, *, cwd, env, stdout, stderr):
        """`stdout` and `stderr` are the paths of files to append to."""
        self._arguments = arguments
        self._process = _FORK_SERVER.Process(
            target=_run, args=(arguments, cwd, env, stdout, stderr)
        )
        self._process.start()
        self.pid = self._process.pid

    def poll(self):
        return self._process.exitcode

    def wait(self, seconds):
        self._process.join(seconds)
        if self.poll() is None:
            raise subprocess.TimeoutExpired(self._arguments, seconds)
        return self.poll()

    def send_signal(self, number):
        if self.poll() is None:
            with suppress(ProcessLookupError):  # The fork server has yet to report its end.
                os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)

    def kill(self):
        self.send_signal(signal.SIGKILL)


def _run(arguments, cwd, env, stdout, stderr):
    for descriptor, path in ((1, stdout), (2, stderr)):
        with path.open("ab") as file:
            os.dup2(file.fileno(), descriptor)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(env)
    tempfile.tempdir = None  # To be found again, by these variables.
    main(arguments, prog_name="tenderbox")


def killed_at_step(step, arguments, cwd):
    """Run a command, which gets SIGKILL before its nth use of a file. Returns its exit status."""
    process = _FORK_SERVER.Process(target=_run_until_step, args=(step, arguments, cwd))
    process.start()
    process.join()
    return process.exitcode


def _run_until_step(step, arguments, cwd):
    steps = itertools.count(1)

    def count_step(event, details):
        uses_a_file = event == "open" or event.startswith(("os.", "shutil.", "sqlite3."))
        is_import = event == "open" and str(details[0]).endswith((".py", ".pyc"))
        if uses_a_file and not is_import and next(steps) == step:
            signal.raise_signal(signal.SIGKILL)

    os.chdir(cwd)
    sys.addaudithook(count_step)
    main(arguments, prog_name="tenderbox")
