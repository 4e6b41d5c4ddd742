"""`tenderbox browse`: a throw-away browser in which the vendor's host names lead here."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
from typing import TYPE_CHECKING

import click

from gateway.cli.connection import option_with_variable, pass_server

if TYPE_CHECKING:
    from gateway.testing.client import Server

_BROWSERS = (
    *("google-chrome", "google-chrome-stable", "chromium", "chromium-browser", "chrome"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)
_FIRST_RUN_FLAGS = ("--no-first-run", "--no-default-browser-check")


@click.command()
@click.argument("page", required=False, metavar="[URL]")
@option_with_variable(
    "--browser", "Chrome or Chromium, if it is not found by itself.", metavar="PROGRAM"
)
@pass_server
def browse(server: "Server", page: str | None, browser: str | None) -> None:
    """Open URL in a browser that reaches the gateway under the vendor's host names.

    Without URL, it opens the Merchant Interface. The profile is deleted when the browser closes.
    """
    command = [_find(browser), *server.browser_arguments, *_FIRST_RUN_FLAGS]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")  # As root, Chromium does not start without this.
    page = page or f"{server.url}/merchant/"
    page = page if re.match(r"\w+://|(about|data):", page) else f"http://{page}"
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # SIGTERM then cleans up too.
    with (
        tempfile.TemporaryDirectory(prefix="tenderbox-browser-", ignore_cleanup_errors=True) as own,
        subprocess.Popen([*command, f"--user-data-dir={own}", page]) as process,
    ):
        try:
            status = process.wait()
        except KeyboardInterrupt:
            process.terminate()
            process.wait()
            return
    if status:
        raise click.ClickException(f"{command[0]} ended with the status {status}.")


def _find(chosen: str | None) -> str:
    for name in [chosen] if chosen else _BROWSERS:
        if path := shutil.which(name):
            return path
    missing = chosen or "Chrome or Chromium"
    raise click.ClickException(f"Cannot find {missing}. Give the program's path with --browser.")
