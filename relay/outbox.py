"""Sending stored posts in the background: each queue's in order, and the queues side by side."""

import logging
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol

from relay.exchange import Post, PostOutcome, send

log = logging.getLogger("tenderbox")

MAX_SENDERS = 512
# Posts queued in this process wake the worker. Polling finds those of others, and lapsed leases.
_POLL_SECONDS = 1.0
_OUTAGE_SECONDS = 30  # Failures that are closer together than this count as one.


@dataclass(frozen=True, slots=True)
class Job:
    post: Post
    finish: Callable[[PostOutcome], None]


class Queues(Protocol):
    """Where the posts are stored. Each queue has a name."""

    def refresh(self) -> None:
        """Queue whatever has fallen due."""

    def with_due_posts(self) -> Iterable[str]: ...

    def claim(self, name: str) -> Job | None:
        """Take a queue's next due post under a lease, so that a crash only delays it."""


class Outbox:
    """Gives each queue that has work a thread of its own, so that a slow one delays no other."""

    def __init__(self) -> None:
        self._woken = threading.Event()
        self._lock = threading.Lock()
        self._waiting: dict[str, None] = {}  # These queues may have work. The oldest is first.
        self._senders: dict[str, threading.Thread] = {}
        self._dispatcher: threading.Thread | None = None
        self._stopping = False
        self._quiet_until = 0.0

    def start(self, queues: Queues) -> None:
        """Send the queues' posts in the background, until `stop` is called."""
        self._stopping = False
        self._dispatcher = threading.Thread(
            target=self._dispatch, args=(queues,), name="outbox", daemon=True
        )
        self._dispatcher.start()

    def wake(self, *names: str) -> None:
        """Check these queues now, rather than at the next poll."""
        with self._lock:
            self._waiting |= dict.fromkeys(names if self._dispatcher else ())
        self._woken.set()

    def stop(self) -> None:
        """Wait for the posts that are under way. The rest stay queued."""
        self._stopping = True
        self.wake()
        if self._dispatcher:
            self._dispatcher.join()
        for sender in list(self._senders.values()):
            sender.join()

    @property
    def _is_running(self) -> bool:
        return not self._stopping and threading.main_thread().is_alive()

    def _dispatch(self, queues: Queues) -> None:
        next_poll = 0.0
        while self._is_running:
            self._woken.clear()
            due: Iterable[str] = ()
            with self._logging_outages():
                queues.refresh()
                if time.monotonic() >= next_poll:
                    next_poll, due = time.monotonic() + _POLL_SECONDS, queues.with_due_posts()
            self._start_senders(queues, due)
            self._woken.wait(_POLL_SECONDS)

    def _start_senders(self, queues: Queues, due: Iterable[str]) -> None:
        with self._lock:
            self._waiting |= dict.fromkeys(due)
            idle = [name for name in self._waiting if name not in self._senders]
            for name in idle[: MAX_SENDERS - len(self._senders)]:
                del self._waiting[name]
                # It is not a daemon, so that a process that is told to stop finishes its posts.
                self._senders[name] = threading.Thread(
                    target=self._drain, args=(queues, name), daemon=False
                )
                self._senders[name].start()

    def _drain(self, queues: Queues, name: str) -> None:
        with self._logging_outages():
            while self._is_running and (job := queues.claim(name)):
                job.finish(send(job.post))
        with self._lock:
            del self._senders[name]
            if self._waiting:
                self._woken.set()

    @contextmanager
    def _logging_outages(self) -> Iterator[None]:
        """Catch a failure of the store, and log it once. A leased post is sent again later."""
        try:
            yield
        except Exception:
            if time.monotonic() >= self._quiet_until:
                log.exception("The outbox could not use the database, and will try again")
            self._quiet_until = time.monotonic() + _OUTAGE_SECONDS
