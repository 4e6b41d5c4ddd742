"""Real `tenderbox serve` processes on free loopback ports."""

import os
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import urllib3

from tests.support.shop import OverHttp

ROOT = Path(__file__).parents[2]
TENDERBOX = [str(Path(sys.executable).with_name("tenderbox"))]
START_SECONDS = 30


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def clean_environment(**extra):
    """Without this machine's own Tenderbox settings, and without proxies."""
    kept = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("TENDERBOX_") and not name.lower().endswith("_proxy")
    }
    return kept | extra


def tenderbox(*arguments, cwd=None, **env):
    """Run a command that ends by itself."""
    command = [*TENDERBOX, *map(str, arguments)]
    options = {"capture_output": True, "text": True, "timeout": START_SECONDS}
    return subprocess.run(command, cwd=cwd, env=clean_environment(**env), **options)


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
def running(command, folder, port, health_path, env=None):
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "output.log").open("w") as output:
        process = subprocess.Popen(
            command, cwd=folder, stdout=output, stderr=output, env=clean_environment(**env or {})
        )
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


def serving(folder, *flags, command=TENDERBOX, port=None, env=None, database=None):
    port, flags = port or free_port(), (*flags, *(["--database", database] if database else []))
    arguments = [*command, "serve", "--port", str(port), *map(str, flags)]
    return running(arguments, folder, port, "/control/v1/health", env)


def serving_together(stack, folder, *flags, database):
    """Two servers on one database, started at the same moment."""
    starting = [serving(folder / name, *flags, database=database) for name in ("one", "two")]
    with ThreadPoolExecutor(2) as threads:
        return list(threads.map(stack.enter_context, starting))


def descendants(pid):
    listings = Path(f"/proc/{pid}/task").glob("*/children")
    children = [int(child) for listing in listings for child in listing.read_text().split()]
    return [each for child in children for each in (*descendants(child), child)]
