"""Holding the answer to a GET until what it reads has changed."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from typing import TypeVar

from flask import request

T = TypeVar("T")

# Under this key `tenderbox serve` offers to hold a response without a thread, and to run the
# request again after a change. It sends the latest response when the time is up.
REPEAT_REQUEST = "tenderbox.repeat_request"
_FIRST_PAUSE_SECONDS, _LONGEST_PAUSE_SECONDS = 0.05, 1.0


def read_until(
    read: Callable[[], tuple[T, bool]], next_change: Callable[[], Future[None]], seconds: float
) -> T:
    """Return what `read` finds once it says that it is satisfied, or when the time is up."""
    remaining = pauses(seconds)
    while True:
        change = next_change()  # Ask before reading, so that no change falls between the two.
        found, is_satisfied = read()
        pause = next(remaining, None)
        if is_satisfied or pause is None:
            return found
        if repeat_request := request.environ.get(REPEAT_REQUEST):
            repeat_request(change, seconds)
            return found
        wait([change], pause)


def pauses(seconds: float) -> Iterator[float]:
    """Yield how long to wait for a change before reading anyway: other processes send no word."""
    deadline, pause = time.monotonic() + seconds, _FIRST_PAUSE_SECONDS
    while (left := deadline - time.monotonic()) > 0:
        yield min(pause, left)
        pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)
