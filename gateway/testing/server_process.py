"""One private server for a whole test run, started by whichever process needs it first."""

import os
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from .client import Server
from .transport import TenderboxError

_START_SECONDS = 60
_ATTEMPTS = 3  # Another program may take the free port before the server does.
_POLL_SECONDS = 0.02

_BOOT = f"from {__package__}.import_isolation import run_command; run_command()"

_started: list["subprocess.Popen[bytes]"] = []  # Collecting a running one would raise a warning.


def shared_server(folder: Path, leash_port: int) -> Server:
    """Start the server, or wait for the process that is starting it.

    The process that makes `folder` starts it, and the others find its URL there. It stops when
    whoever listens on `leash_port` does.
    """
    outcome = folder / "outcome"
    try:
        folder.mkdir(mode=0o700)
    except FileExistsError:
        deadline = time.monotonic() + _ATTEMPTS * _START_SECONDS
        while not outcome.exists() and time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)
    else:
        draft = folder / "draft"
        draft.write_text(_start(folder, leash_port), "utf-8")
        draft.rename(outcome)
    text = outcome.read_text("utf-8") if outcome.exists() else "It took too long."
    if not text.startswith("http://"):
        raise TenderboxError(f"Tenderbox did not start. {text}")
    return Server(text)


def reap() -> None:
    """Wait for the servers that this process started to exit, and kill any that do not."""
    for process in _started:
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def _start(folder: Path, owner_port: int) -> str:
    """Start a server. Return its URL, or else the end of its log."""
    log = folder / "server.log"
    # The user's own variables are meant for the user's own server.
    environment = {k: v for k, v in os.environ.items() if not k.startswith("TENDERBOX_")}
    for _ in range(_ATTEMPTS):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        options = ["--ephemeral", "--port", str(port), "--leash-port", str(owner_port)]
        with log.open("wb") as output:
            process = subprocess.Popen(
                [sys.executable, "-c", _BOOT, "serve", *options],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                cwd=folder,
                env=environment,
                start_new_session=True,  # Ctrl-C must not stop it before the last teardown.
            )
        _started.append(process)
        server, deadline = Server(f"http://127.0.0.1:{port}"), time.monotonic() + _START_SECONDS
        while process.poll() is None and time.monotonic() < deadline:
            with suppress(TenderboxError):
                server.wait_until_ready(0.2)
                return server.url
        process.kill()
        process.wait()
    return log.read_text("utf-8", "replace")[-2000:]
