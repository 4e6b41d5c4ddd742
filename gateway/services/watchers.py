"""Telling the callers that wait for a merchant's deliveries that those have changed."""

from concurrent.futures import Future
from threading import Lock
from weakref import WeakKeyDictionary


class Watchers:
    """The waiting callers of one process. One that drops its future is forgotten."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._logins: WeakKeyDictionary[Future[None], str] = WeakKeyDictionary()

    def next_change(self, login: str) -> Future[None]:
        change: Future[None] = Future()
        with self._lock:
            self._logins[change] = login
        return change

    def notify(self, login: str) -> None:
        with self._lock:
            changes = [change for change, watched in self._logins.items() if watched == login]
            for change in changes:
                del self._logins[change]
        for change in changes:
            change.set_result(None)
