"""The interface that SQLite and PostgreSQL both implement."""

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
        """Complete the URL as the driver needs it. Raises `StartupError`."""

    @abstractmethod
    def writing(self, *, exclusive: bool = False) -> AbstractContextManager[Transaction]:
        """Open a transaction that commits when the block ends, and rolls back if it raises.

        A writer locks its merchant. One with no merchant to lock yet must be `exclusive`.
        """

    @abstractmethod
    def reading(self) -> AbstractContextManager[Transaction]:
        """Open a read-only snapshot, which neither waits for writers nor holds them up."""

    def close(self) -> None:
        """Close the connections. They open again when next needed."""
        self.engine.dispose()
