"""The interface that SQLite and PostgreSQL both implement."""

from abc import ABC, abstractmethod
from contextlib import AbstractContextManager
from typing import ClassVar

from sqlalchemy import URL, Engine, func, select
from sqlalchemy.exc import SQLAlchemyError

from gateway.store.statements import Transaction
from gateway.store.tables import metadata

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
        self.errors = (SQLAlchemyError, engine.dialect.loaded_dbapi.Error)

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

    @abstractmethod
    def probe(self) -> None:
        """Read and write as a payment would, but change nothing. Raises the driver's error."""

    def why_unusable(self) -> str | None:
        """Say why a payment could not be stored now, or return None if it could."""
        try:
            self.probe()
        except self.errors as error:
            return cause_of(error)
        return None

    def close(self) -> None:
        """Close the connections. They open again when next needed."""
        self.engine.dispose()


def cause_of(error: Exception) -> str:
    """Put a database error on one line, without the statement that met it."""
    return str(getattr(error, "orig", error)).partition("\n")[0]


def read_every_table(transaction: Transaction) -> None:
    for table in metadata.tables.values():
        transaction.query(select(func.max(table.c.id)))
