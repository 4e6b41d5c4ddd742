"""Connections, and the order in which writers get them."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import Engine, event

from gateway.store.statements import Transaction

# How long a writer waits for one in another process, such as the TLS listener.
_BUSY_TIMEOUT_SECONDS = 60

ENGINE_OPTIONS: dict[str, Any] = {
    "hide_parameters": True,  # They may hold keys, and errors are logged.
    "pool_size": 8,
    "max_overflow": 8,
    "pool_use_lifo": True,
    # Without an isolation level the driver starts no transaction by itself.
    "connect_args": {"timeout": _BUSY_TIMEOUT_SECONDS, "isolation_level": None},
}


class Database:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        # SQLite's own busy handler sleeps and polls, which starves some writers for a long time.
        self._writer_queue = threading.Lock()
        # Writers share one connection, whose page cache no other write then invalidates.
        self._writer: Transaction | None = None
        event.listen(engine, "connect", configure_sqlite)

    @contextmanager
    def writing(self) -> Iterator[Transaction]:
        """Commits when the block ends, and rolls back if it raises."""
        with self._writer_queue:
            transaction = self._writer = self._writer or Transaction(self.engine.connect())
            try:
                transaction.cursor.execute("BEGIN IMMEDIATE")
                yield transaction
                transaction.commit()
            except BaseException:
                transaction.rollback()
                raise

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        """A snapshot that neither waits for writers nor holds them up."""
        with self.engine.connect() as connection:
            connection.exec_driver_sql("BEGIN")
            yield Transaction(connection)

    def close(self) -> None:
        with self._writer_queue:
            if self._writer is not None:
                self._writer.connection.close()
                self._writer = None
        self.engine.dispose()


def configure_sqlite(connection: sqlite3.Connection, _record: object = None) -> None:
    connection.execute("PRAGMA journal_mode = WAL")
    # A commit survives a crash of the process. A power cut can lose the latest ones.
    connection.execute("PRAGMA synchronous = NORMAL")
    # A checkpoint waits for the disk twice. At the default it took a tenth of each sale's time.
    connection.execute("PRAGMA wal_autocheckpoint = 8000")
