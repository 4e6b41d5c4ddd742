"""SQLite, which has one writer at a time."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import URL, Engine, event

from gateway.errors import StartupError
from gateway.store.database import POOL_OPTIONS, Database
from gateway.store.statements import Transaction

# How long a writer waits for one in another process, such as the TLS listener.
_BUSY_TIMEOUT_SECONDS = 60


class Sqlite(Database):
    ENGINE_OPTIONS = POOL_OPTIONS | {
        # Without an isolation level the driver starts no transaction by itself.
        "connect_args": {"timeout": _BUSY_TIMEOUT_SECONDS, "isolation_level": None},
    }

    def __init__(self, engine: Engine) -> None:
        super().__init__(engine)
        # SQLite's own busy handler sleeps and polls, which starves some writers for a long time.
        self._writer_queue = threading.Lock()
        # Writers share one connection, whose page cache no other write then invalidates.
        self._writer: Transaction | None = None
        event.listen(engine, "connect", configure)

    @staticmethod
    def complete(url: URL) -> URL:
        if url.database in (None, "", ":memory:"):
            raise StartupError("--database must name a file. To keep nothing, use --ephemeral.")
        # Flask-SQLAlchemy would look for a relative path in the instance folder.
        return url.set(database=str(Path(url.database or "").resolve()))

    @contextmanager
    def writing(self, *, exclusive: bool = False) -> Iterator[Transaction]:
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
        with self.engine.connect() as connection:
            connection.exec_driver_sql("BEGIN")
            yield Transaction(connection)

    def close(self) -> None:
        with self._writer_queue:
            if self._writer is not None:
                self._writer.connection.close()
                self._writer = None
        super().close()


def configure(connection: sqlite3.Connection, _record: object = None) -> None:
    connection.execute("PRAGMA journal_mode = WAL")
    # A commit survives a crash of the process. A power cut can lose the latest ones.
    connection.execute("PRAGMA synchronous = NORMAL")
    # A checkpoint waits for the disk twice. At the default it took a tenth of each sale's time.
    connection.execute("PRAGMA wal_autocheckpoint = 8000")
    # Else the log keeps the size that the largest settlement gave it.
    connection.execute("PRAGMA journal_size_limit = 67108864")
