"""Closed-loop load: each connection sends its next request when the last is answered."""

import re
import selectors
import socket
import statistics
import time
from contextlib import ExitStack, contextmanager, redirect_stderr
from dataclasses import dataclass, field
from functools import partial

from gateway.services.journal import log
from tests.support import processes

_LENGTH = re.compile(rb"content-length: (\d+)", re.IGNORECASE)

# The real command, because a fork would share its memory with the process that it came from.
serving = partial(processes.serving, command=processes.TENDERBOX)


@dataclass
class Run:
    seconds: float = 0.0
    latencies: list = field(default_factory=list)

    @property
    def rate(self):
        return len(self.latencies) / self.seconds

    def percentile_ms(self, percent):
        return statistics.quantiles(self.latencies, n=100)[percent - 1] * 1000

    def __add__(self, other):
        return Run(self.seconds + other.seconds, self.latencies + other.latencies)


def seconds_of(action, *arguments):
    started = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - started


def _post(path, headers, body):
    own = {"Host": "127.0.0.1", "Content-Type": "application/x-www-form-urlencoded"}
    lines = (f"{name}: {value}\r\n" for name, value in (own | headers).items())
    return (
        f"POST {path} HTTP/1.1\r\n{''.join(lines)}Content-Length: {len(body)}\r\n\r\n".encode()
        + body
    )


def with_bare_sockets(port, path, callers, *, expect, seconds):
    """So light a client that the figures are the server's alone.

    `callers` has the headers and the bodies of each connection.
    """
    run = Run()
    with ExitStack() as stack:
        selector = stack.enter_context(selectors.DefaultSelector())

        def send(connection, state):
            headers, bodies = state[2]
            request = _post(path, headers, next(bodies))
            state[:2] = [time.perf_counter(), b""]
            connection.sendall(request)

        started = time.perf_counter()
        for caller in callers:
            connection = stack.enter_context(socket.create_connection(("127.0.0.1", port), 30))
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            send(
                connection,
                selector.register(connection, selectors.EVENT_READ, [0, b"", caller]).data,
            )
        while selector.get_map():
            ready = selector.select(30)
            assert ready, "the server stopped answering"
            for key, _ in ready:
                chunk = key.fileobj.recv(65536)
                assert chunk, "the server closed a connection"
                key.data[1] += chunk
                head, separator, body = key.data[1].partition(b"\r\n\r\n")
                if not separator or len(body) < int(_LENGTH.search(head)[1]):
                    continue
                assert head.startswith(b"HTTP/1.1 20"), head
                assert expect in body, body
                now = time.perf_counter()
                run.latencies.append(now - key.data[0])
                if now - started < seconds:
                    send(key.fileobj, key.data)
                else:
                    selector.unregister(key.fileobj)
        run.seconds = time.perf_counter() - started
    return run


@contextmanager
def logging_to(path):
    """Give an application that is made inside this block a log file in place of the terminal."""
    with path.open("w") as file, redirect_stderr(file):
        try:
            yield
        finally:
            log.handlers.clear()
