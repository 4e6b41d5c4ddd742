"""The limits and deadlines that keep one caller from stopping the others."""

import asyncio
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from http import HTTPStatus

# Calling this ends a connection, with a status and a clause that say why.
GiveUp = Callable[[HTTPStatus, str], None]

_FILES_WANTED = 16_384


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What one process allows."""

    # A client has this long to begin a request, finish it, shake hands or read a response.
    wait_seconds: float = 30
    connections: int = 5_000
    delayed_responses: int = 2_000
    buffered_bytes: int = 256 * 1024 * 1024  # All request bodies in memory share this.

    def within_file_limit(self) -> "Limits":
        """Raise the process's limit on open files, and allow what then fits within it."""
        if sys.platform == "win32":
            return self
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < _FILES_WANTED:
            soft = _FILES_WANTED if hard < 0 else min(hard, _FILES_WANTED)
            resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))
        fitting = soft * 3 // 4  # The rest are for the database and for posts to merchants.
        return self if soft < 0 else replace(self, connections=min(self.connections, fitting))


class OpenConnections:
    """Counts a process's connections, and holds a deadline for each that waits on its client."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._open: set[GiveUp] = set()
        self._deadlines: dict[GiveUp, asyncio.TimerHandle] = {}  # The longest wait comes first.

    def add(self, give_up: GiveUp) -> None:
        """Count a new connection. Past the limit, end the one that has waited longest."""
        self._open.add(give_up)
        self.start_waiting(give_up)
        if len(self._open) > self.limits.connections:
            why = f"the server has {self.limits.connections} connections open, which is its limit"
            self._end(next(iter(self._deadlines)), HTTPStatus.SERVICE_UNAVAILABLE, why)

    def remove(self, give_up: GiveUp) -> None:
        self.stop_waiting(give_up)
        self._open.discard(give_up)

    def start_waiting(self, give_up: GiveUp) -> None:
        """Start a connection's deadline, unless it is running."""
        if give_up in self._open and give_up not in self._deadlines:
            seconds = self.limits.wait_seconds
            why = f"it was not complete within {seconds:g} seconds"
            self._deadlines[give_up] = asyncio.get_running_loop().call_later(
                seconds, self._end, give_up, HTTPStatus.REQUEST_TIMEOUT, why
            )

    def stop_waiting(self, give_up: GiveUp) -> None:
        if deadline := self._deadlines.pop(give_up, None):
            deadline.cancel()

    def _end(self, give_up: GiveUp, status: HTTPStatus, why: str) -> None:
        self.remove(give_up)
        give_up(status, why)
