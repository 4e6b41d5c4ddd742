"""Stopping the server's processes, and starting the further workers of `--workers`."""

import multiprocessing
import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from pathlib import Path

# Python handles a signal in the main thread, which sleeps on if another thread happened to take it.
SIGNAL_CHECK_SECONDS = 0.05
_PACKAGE_ROOT = str(Path(__file__).parents[2])


@contextmanager
def handling_signals(handle: Callable[[int], None], *further: str) -> Iterator[None]:
    """Call `handle` for the signals that ask a process to end, and those named in `further`."""
    numbers = [signal.SIGINT, signal.SIGTERM]
    for name in ("SIGHUP", *further):  # Windows lacks these, and `nohup` ignores SIGHUP.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            numbers.append(getattr(signal, name))
    before = {number: signal.signal(number, lambda sent, _: handle(sent)) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


class Stop:
    """A request that the server should stop, which any thread or signal handler may make."""

    def __init__(self) -> None:
        self.is_requested = False
        self.problem = ""  # This holds the cause, if a failure is stopping the server.

    def request(self, problem: str = "") -> None:
        if not self.is_requested:
            self.problem, self.is_requested = problem, True

    def wait(self) -> None:
        while not self.is_requested:
            time.sleep(SIGNAL_CHECK_SECONDS)


def stop_with_owner(port: int, stop: Stop) -> None:
    """Stop when the process that listens on this loopback port ends, however suddenly."""

    def watch() -> None:
        with suppress(OSError):
            connection = socket.create_connection(("127.0.0.1", port))
            try:
                connection.recv(1)
            finally:
                connection.detach()  # It closes when we exit, which the owner waits for.
        stop.request()

    threading.Thread(target=watch, name="owner-watch", daemon=True).start()


@contextmanager
def further_workers(count: int, work: Callable[[Stop], None], stop: Stop) -> Iterator[None]:
    """Run `work` in that many new processes. If one of them ends, the server stops."""
    context = multiprocessing.get_context("spawn")  # Only this method works on every system.
    workers = [context.Process(target=_run_worker, args=(work,)) for _ in range(count)]
    sys.path.insert(0, _PACKAGE_ROOT)  # They inherit this, and must import our `gateway`.
    try:
        for worker in workers:
            worker.start()
    finally:
        del sys.path[0]

    def watch() -> None:
        wait([worker.sentinel for worker in workers])
        stop.request("A worker process ended, so the server has stopped.")

    if workers:
        threading.Thread(target=watch, name="worker-watch", daemon=True).start()
    try:
        yield
    finally:
        for worker in workers:
            worker.terminate()
        for worker in workers:
            worker.join()


def _run_worker(work: Callable[[Stop], None]) -> None:
    parent, stop = multiprocessing.parent_process(), Stop()
    assert parent is not None

    def end_with_parent() -> None:
        parent.join()
        os._exit(1)  # After a `kill -9`, no worker may go on holding the port.

    threading.Thread(target=end_with_parent, name="parent-watch", daemon=True).start()
    if sys.platform != "win32":
        os.setsid()  # A signal to the whole job is for the parent, which decides when we stop.
    with handling_signals(lambda _: stop.request()):
        work(stop)
