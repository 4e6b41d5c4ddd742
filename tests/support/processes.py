"""Real `tenderbox` processes, and servers on free loopback ports."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

import urllib3

from tests.support.forks import Fork
from tests.support.shop import OverHttp

ROOT = Path(__file__).parents[2]
# The command as a user starts it. Without one, the helpers here start a `Fork`, which is quicker.
TENDERBOX = [str(Path(sys.executable).with_name("tenderbox"))]
START_SECONDS = 30


def free_port():
    """Reserve a port on which nothing listens, and which a server can bind by its number.

    Closing a connection leaves the port in TIME_WAIT, so for a minute the system gives it to nobody
    who asks for any free port. Otherwise another test's receiver could take it, and its traffic.
    """
    with (
        socket.create_server(("127.0.0.1", 0)) as listener,
        socket.create_connection(listener.getsockname()),
    ):
        listener.accept()[0].close()
        return listener.getsockname()[1]


def clean_environment(**extra):
    """Without this machine's own Tenderbox settings, and without proxies."""
    kept = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("TENDERBOX_") and not name.lower().endswith("_proxy")
    }
    return kept | extra


def tenderbox(*arguments, command=None, cwd=None, seconds=START_SECONDS, **env):
    """Run a command that ends by itself."""
    with tempfile.TemporaryDirectory() as folder:
        stdout, stderr = Path(folder, "stdout"), Path(folder, "stderr")
        process = _start(command, arguments, cwd or Path.cwd(), env, stdout, stderr)
        try:
            status = process.wait(seconds)
        finally:
            process.kill()
        return subprocess.CompletedProcess(
            arguments, status, stdout.read_text(), stderr.read_text()
        )


def _start(command, arguments, folder, env, stdout, stderr):
    arguments, options = [*map(str, arguments)], {"cwd": folder, "env": clean_environment(**env)}
    for path in (stdout, stderr):
        path.write_text("")
    if command is None:
        return Fork(arguments, stdout=stdout, stderr=stderr, **options)
    with stdout.open("a") as output, stderr.open("a") as errors:
        return subprocess.Popen([*command, *arguments], stdout=output, stderr=errors, **options)


def wait_until(condition, what, seconds=START_SECONDS):
    """Poll for something that another process or thread does."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return value


class Server(OverHttp):
    def __init__(self, process, port, folder):
        super().__init__(f"http://127.0.0.1:{port}")
        self.process, self.port, self.folder = process, port, folder
        self.instance = folder / "instance"

    @property
    def output(self):
        return (self.folder / "output.log").read_text()

    def is_up(self, path="/control/v1/health", seconds=START_SECONDS):
        try:
            return self.pool.request("GET", self.url + path, timeout=seconds).status == 200
        except urllib3.exceptions.HTTPError:
            return False


@contextmanager
def running(command, folder, port, health_path, env=None, arguments=()):
    folder.mkdir(parents=True, exist_ok=True)
    output = folder / "output.log"
    process = _start(command, arguments, folder, env or {}, output, output)
    server = Server(process, port, folder)
    try:
        wait_until(lambda: process.poll() is not None or server.is_up(health_path), "the server")
        assert process.poll() is None, server.output
        yield server
    finally:
        server.pool.clear()
        process.terminate()
        try:
            process.wait(START_SECONDS)
        finally:
            process.kill()


def serving(folder, *flags, command=None, port=None, env=None, database=None):
    port, flags = port or free_port(), (*flags, *(["--database", database] if database else []))
    arguments = ["serve", "--port", port, *flags]
    return running(command, folder, port, "/control/v1/health", env, arguments)


def serving_together(stack, folder, *flags, database):
    """Two servers on one database, started at the same moment."""
    starting = [serving(folder / name, *flags, database=database) for name in ("one", "two")]
    with ThreadPoolExecutor(2) as threads:
        return list(threads.map(stack.enter_context, starting))


def descendants(pid):
    children = []
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        with suppress(FileNotFoundError, ProcessLookupError):  # The thread has just ended.
            children += map(int, listing.read_text().split())
    return [each for child in children for each in (*descendants(child), child)]
