"""Keeping a connection to the server open between calls."""

from __future__ import annotations

import os
import selectors
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http.client import HTTPConnection

# The server ends an idle connection after 30 seconds, which must not happen in mid-call.
_IDLE_SECONDS = 5


class Connections:
    """The idle connections to one server. Each is lent to one thread at a time."""

    def __init__(self, connect: Callable[[], HTTPConnection]) -> None:
        self._connect, self._process_id = connect, os.getpid()
        self._idle: list[tuple[HTTPConnection, float]] = []  # Each has the time of its last use.
        weakref.finalize(self, _close_all, self._idle)

    def __reduce__(self) -> tuple[object, ...]:
        """Copy or pickle it without its connections, so that a client can go to another process."""
        return Connections, (self._connect,)

    @contextmanager
    def borrowed(self, timeout: float) -> Iterator[HTTPConnection]:
        """Lend a connection. A call that fails is never tried again, since it may have paid."""
        connection = self._take_idle() or self._connect()
        connection.timeout = timeout
        if connection.sock:
            connection.sock.settimeout(timeout)
        try:
            yield connection
        except BaseException:
            connection.close()
            raise
        self._idle.append((connection, time.monotonic()))

    def _take_idle(self) -> HTTPConnection | None:
        if self._process_id != os.getpid():  # A fork must not talk over its parent's connections.
            self._process_id = os.getpid()
            _close_all(self._idle)
        try:
            connection, last_used = self._idle.pop()
        except IndexError:
            return None
        is_old = time.monotonic() - last_used > _IDLE_SECONDS
        if connection.sock and (is_old or _was_closed_by_server(connection)):
            connection.close()  # It connects again at its next request.
        return connection


def _was_closed_by_server(connection: HTTPConnection) -> bool:
    """Look for something to read, which on an idle connection can only be its end."""
    with selectors.DefaultSelector() as selector:
        selector.register(connection.sock, selectors.EVENT_READ)
        return bool(selector.select(0))


def _close_all(connections: list[tuple[HTTPConnection, float]]) -> None:
    while connections:
        connections.pop()[0].close()
