"""One private server for a whole test run, started by whichever process needs it first."""

from __future__ import annotations

import os
import shlex
import shutil
import socket
import subprocess
import sys
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from .client import Server
from .polling import attempts_within
from .transport import TenderboxError

_START_SECONDS = 60
_ATTEMPTS = 3  # Another program may take the free port before the server does.

_BOOT = f"from {__package__}.import_isolation import run_command; run_command()"

_started: list[subprocess.Popen[bytes]] = []  # Python warns if a running one is collected.


def shared_server(folder: Path, leash_port: int, command: str | None = None) -> Server:
    """Start the server, or wait for the process that is starting it.

    The process that makes `folder` starts it, and the others find its URL there. It stops when
    whoever listens on `leash_port` does. `command` stands in for `tenderbox`.
    """
    outcome, program = folder / "outcome", _find_program(command)
    try:
        folder.mkdir(mode=0o700)
    except FileExistsError:
        for _ in attempts_within(_ATTEMPTS * _START_SECONDS):
            if outcome.exists():
                break
    else:
        draft = folder / "draft"
        draft.write_text(_start(program, folder, leash_port), "utf-8")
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


def _find_program(command: str | None) -> list[str]:
    """Choose what to start: the given command, the server beside us, or the one on the PATH."""
    if not command:
        with suppress(metadata.PackageNotFoundError):
            metadata.distribution("tenderbox")
            return [sys.executable, "-c", _BOOT]
    whole = command or "tenderbox"
    name, *arguments = [whole] if shutil.which(whole) else shlex.split(whole) or [whole]
    if path := shutil.which(str(Path(name).expanduser()) if name.startswith("~") else name):
        return [str(Path(path).absolute()), *arguments]
    raise TenderboxError(
        f"Cannot find the command {name}. Install the server with pipx or uv, name it with "
        "--tenderbox-command, or use one that is running with --tenderbox-url."
    )


def _start(program: list[str], folder: Path, owner_port: int) -> str:
    """Start a server. Return its URL, or else the end of its log."""
    log = folder / "server.log"
    # The user's own variables are meant for the user's own server.
    environment = {k: v for k, v in os.environ.items() if not k.startswith("TENDERBOX_")}
    if _BOOT not in program:  # It has its own Python, which the project's packages would break.
        environment.pop("PYTHONPATH", None)
    for _ in range(_ATTEMPTS):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        options = ["--port", str(port), "--proxy-port", "0", "--leash-port", str(owner_port)]
        with log.open("wb") as output:
            process = subprocess.Popen(
                [*program, "serve", "--ephemeral", *options],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                cwd=folder if _BOOT in program else None,  # A command may name relative paths.
                env=environment,
                start_new_session=True,  # Ctrl-C must not stop it before the last teardown.
            )
        _started.append(process)
        server = Server(f"http://127.0.0.1:{port}")
        for _ in attempts_within(_START_SECONDS):
            if process.poll() is not None:
                break
            with suppress(TenderboxError):
                server.wait_until_ready(0.2)
                return server.url
        process.kill()
        process.wait()
    ending = f"{program[0]} ended with the status {process.returncode}.\n"
    return ending + log.read_text("utf-8", "replace")[-2000:]
