"""Closed-loop load: each connection sends its next request when the last is answered."""

import http.client
import re
import selectors
import socket
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass, field

_LENGTH = re.compile(rb"content-length: (\d+)", re.IGNORECASE)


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


def _post(path, body):
    head = (
        f"POST {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: {len(body)}\r\n"
        "Content-Type: application/x-www-form-urlencoded\r\n\r\n"
    )
    return head.encode() + body


def with_http_client(port, path, bodies, *, expect, connections, seconds):
    """A thread to each connection, as a merchant's own program would call."""
    started = time.perf_counter()

    def call_repeatedly(_):
        latencies = []
        with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=30)) as connection:
            while (sent := time.perf_counter()) - started < seconds:
                connection.request("POST", path, next(bodies))
                response = connection.getresponse()
                body = response.read()
                assert response.status < 300, body
                assert body.startswith(expect), body
                latencies.append(time.perf_counter() - sent)
        return latencies

    with ThreadPoolExecutor(connections) as threads:
        latencies = [
            each for own in threads.map(call_repeatedly, range(connections)) for each in own
        ]
    return Run(time.perf_counter() - started, latencies)


def with_bare_sockets(port, path, bodies, *, expect, connections, seconds):
    """So light a client that the figures are the server's alone."""
    run = Run()
    with ExitStack() as stack:
        selector = stack.enter_context(selectors.DefaultSelector())

        def send(connection, state):
            request = _post(path, next(bodies))
            state[:] = [time.perf_counter(), b""]
            connection.sendall(request)

        started = time.perf_counter()
        for _ in range(connections):
            connection = stack.enter_context(socket.create_connection(("127.0.0.1", port), 30))
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            send(connection, selector.register(connection, selectors.EVENT_READ, []).data)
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
                assert body.startswith(expect), body
                now = time.perf_counter()
                run.latencies.append(now - key.data[0])
                if now - started < seconds:
                    send(key.fileobj, key.data)
                else:
                    selector.unregister(key.fileobj)
        run.seconds = time.perf_counter() - started
    return run
