"""The limits and deadlines that keep one caller from stopping the others."""

import asyncio
import sys
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, replace
from http import HTTPStatus
from typing import Protocol

from gateway.services.journal import log
from gateway.values.text import counted

# Calling this ends a connection, with a status and a clause that say why.
GiveUp = Callable[[HTTPStatus, str], None]

_FILES_WANTED = (16_384, 10_240)  # Some versions of macOS refuse more than the second.
# A quarter of the files, or this many, are kept for the database and for posts to merchants.
_FEWEST_SPARE_FILES = 48


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What one process allows."""

    # A client has this long to begin a request, finish it, shake hands or read a response.
    wait_seconds: float = 30
    connections: int = 5_000
    delayed_responses: int = 2_000
    buffered_bytes: int = 256 * 1024 * 1024  # Bodies in memory share this, as do those on disk.

    def within_file_limit(self) -> "Limits":
        """Raise the process's limit on open files, and allow what then fits within it."""
        files = _raise_file_limit()
        if files is None:
            return self
        fitting = max(files - max(files // 4, _FEWEST_SPARE_FILES), 1)
        return replace(
            self,
            connections=min(self.connections, fitting),
            # A delayed response keeps its connection, so these must leave room for other callers.
            delayed_responses=min(self.delayed_responses, fitting // 2),
        )


def _raise_file_limit() -> int | None:
    """Ask the system for more open files. Returns how many it allows, or None for no limit."""
    if sys.platform == "win32":
        return None
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return None
    for wanted in _FILES_WANTED:
        files = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        if files > soft:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (files, hard))
                return files
    return soft


class Client(Protocol):
    is_half_closed: bool


class Delays:
    """The responses that are held back, by a `delay` fault or to wait for a change."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._waiting: dict[Client, asyncio.Event] = {}  # The longest wait comes first.
        self._is_stopping = False

    async def wait(self, client: Client, seconds: float, until: Future[None] | None) -> bool:
        """Wait for that long, or for the future. Returns False if the answer must go at once."""
        if self._is_stopping:
            return False
        if len(self._waiting) >= self._limit and not self.make_room():
            log.info(f"A delay was skipped: {len(self._waiting)} responses are waiting")
            return False
        is_over = self._waiting[client] = asyncio.Event()
        if until:
            loop = asyncio.get_running_loop()
            until.add_done_callback(
                lambda _: loop.is_closed() or loop.call_soon_threadsafe(is_over.set)
            )
        try:
            with suppress(TimeoutError):
                await asyncio.wait_for(is_over.wait(), seconds)
            return client in self._waiting
        finally:
            self.end(client)

    def end(self, client: Client) -> None:
        if is_over := self._waiting.pop(client, None):
            is_over.set()

    def make_room(self) -> bool:
        """Answer one client that has probably hung up. Returns whether there was one.

        It may only have half-closed, and still be reading, so it is not answered early for nothing.
        """
        for client in self._waiting:
            if client.is_half_closed:
                self.end(client)
                return True
        return False

    def stop(self) -> None:
        """Send the delayed responses now, and delay no more."""
        self._is_stopping = True
        for client in list(self._waiting):
            self.end(client)


class OpenConnections:
    """Counts a process's connections, and holds a deadline for each that waits on its client."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.delays = Delays(limits.delayed_responses)
        self._open: set[GiveUp] = set()
        self._deadlines: dict[GiveUp, asyncio.TimerHandle] = {}  # The longest wait comes first.

    def add(self, give_up: GiveUp) -> None:
        """Count a new connection. Past the limit, end one that hung up or has waited longest."""
        self._open.add(give_up)
        self.start_waiting(give_up)
        if len(self._open) > self.limits.connections and not self.delays.make_room():
            why = f"the server has {self.limits.connections} connections open, which is its limit"
            self._end(next(iter(self._deadlines)), HTTPStatus.SERVICE_UNAVAILABLE, why)

    def remove(self, give_up: GiveUp) -> None:
        self.stop_waiting(give_up)
        self._open.discard(give_up)

    def start_waiting(self, give_up: GiveUp) -> None:
        """Start a connection's deadline, unless it is running."""
        if give_up in self._open and give_up not in self._deadlines:
            seconds = self.limits.wait_seconds
            why = f"it was not complete within {counted(seconds, 'second')}"
            self._deadlines[give_up] = asyncio.get_running_loop().call_later(
                seconds, self._end, give_up, HTTPStatus.REQUEST_TIMEOUT, why
            )

    def stop_waiting(self, give_up: GiveUp) -> None:
        if deadline := self._deadlines.pop(give_up, None):
            deadline.cancel()

    def _end(self, give_up: GiveUp, status: HTTPStatus, why: str) -> None:
        self.remove(give_up)
        give_up(status, why)
