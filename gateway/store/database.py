"""What the rest of the program asks of a database."""

from abc import ABC, abstractmethod
from contextlib import AbstractContextManager
from typing import ClassVar

from sqlalchemy import URL, Engine

from gateway.store.statements import Transaction

POOL_OPTIONS: dict[str, object] = {
    "hide_parameters": True,  # They may hold keys, and errors are logged.
    "pool_size": 8,
    "max_overflow": 4,
    "pool_use_lifo": True,
}


class Database(ABC):
    ENGINE_OPTIONS: ClassVar[dict[str, object]]

    def __init__(self, engine: Engine) -> None:
        self.engine = engine

    @staticmethod
    @abstractmethod
    def complete(url: URL) -> URL:
        """The URL as the driver needs it. Raises `StartupError`."""

    @abstractmethod
    def writing(self, *, alone: bool = False) -> AbstractContextManager[Transaction]:
        """Commits when the block ends, and rolls back if it raises.

        A writer locks its merchant. Those with none to lock yet take turns by being `alone`.
        """

    @abstractmethod
    def reading(self) -> AbstractContextManager[Transaction]:
        """A snapshot that neither waits for writers nor holds them up."""

    def close(self) -> None:
        """It opens again when it is next used."""
        self.engine.dispose()
