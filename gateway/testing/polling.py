"""Waiting for something that another process does."""

from __future__ import annotations

import threading
from collections.abc import Iterator

_POLL_SECONDS = 0.02


def attempts_within(seconds: float) -> Iterator[None]:
    """Yield at once, then at short intervals, and a last time when the time is up.

    A timer ends it, because a test may have frozen the clocks in `time`, as freezegun does.
    """
    is_over = threading.Event()
    timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), is_over.set)
    timer.daemon = True
    timer.start()
    try:
        yield
        while not is_over.is_set():
            is_over.wait(_POLL_SECONDS)
            yield
    finally:
        timer.cancel()
