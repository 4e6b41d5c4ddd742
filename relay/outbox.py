"""The background sender of stored posts. Its caller says which post is due."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass

from relay.exchange import Outcome, Post, send

log = logging.getLogger("tenderbox")

MAX_SENDERS = 16
# Posts queued in this process wake the worker. Polling finds those of others, and expired leases.
_POLL_SECONDS = 1.0


@dataclass(frozen=True, slots=True)
class Job:
    post: Post
    finish: Callable[[Outcome], None]


# Takes the next due post under a lease, so that a crash only delays it.
Claim = Callable[[], Job | None]


class Outbox:
    def __init__(self) -> None:
        self._woken = threading.Event()
        self._stopping = False
        self._senders: list[threading.Thread] = []
        self._dispatcher: threading.Thread | None = None
        self._is_failing = False

    def start(self, claim: Claim) -> None:
        """Send whatever `claim` gives, from a thread, until `stop` is called."""
        self._stopping = False
        self._dispatcher = threading.Thread(
            target=self._dispatch, args=(claim,), name="outbox", daemon=True
        )
        self._dispatcher.start()

    def wake(self) -> None:
        self._woken.set()

    def stop(self) -> None:
        """Wait for the posts that are under way. The rest stay queued."""
        self._stopping = True
        self.wake()
        if self._dispatcher:
            self._dispatcher.join()
        for sender in self._senders:
            sender.join()

    def _dispatch(self, claim: Claim) -> None:
        while not self._stopping and threading.main_thread().is_alive():
            self._woken.clear()
            self._senders = [sender for sender in self._senders if sender.is_alive()]
            job = self._next_job(claim) if len(self._senders) < MAX_SENDERS else None
            if job is None:
                self._woken.wait(_POLL_SECONDS)
            else:
                # No daemon: a process that is told to stop must first finish its posts.
                sender = threading.Thread(target=self._send, args=(job,), daemon=False)
                self._senders.append(sender)
                sender.start()

    def _next_job(self, claim: Claim) -> Job | None:
        try:
            job, self._is_failing = claim(), False
        except Exception:
            if not self._is_failing:  # Once for each outage.
                log.exception("The outbox could not be read, and will be tried again")
            job, self._is_failing = None, True
        return job

    def _send(self, job: Job) -> None:
        try:
            job.finish(send(job.post))
        except Exception:
            log.exception("The outcome of a post could not be stored, so it will be sent again")
        self.wake()
