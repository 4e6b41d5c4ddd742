"""The limits on relays that are waiting for an answer, each of which holds a server thread."""

import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

MAX_WAITING_RELAYS = 1024
MAX_WAITING_RELAYS_PER_MERCHANT = 64


class RelaySlots:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._waiting: Counter[str] = Counter()

    @contextmanager
    def take(self, login: str) -> Iterator[bool]:
        """Hold one of the merchant's slots for the block. Gives False if there was none free."""
        with self._lock:
            is_free = self._waiting[login] < MAX_WAITING_RELAYS_PER_MERCHANT
            is_free = is_free and self._waiting.total() < MAX_WAITING_RELAYS
            taken = Counter({login: int(is_free)})
            self._waiting += taken
        try:
            yield is_free
        finally:
            with self._lock:
                self._waiting -= taken
