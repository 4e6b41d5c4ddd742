"""PostgreSQL, on which several processes write at once, each holding its merchant's row."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec

from sqlalchemy import URL

from gateway.errors import StartupError
from gateway.store.database import POOL_OPTIONS, Database, read_every_table
from gateway.store.statements import Transaction

# Each statement sees what the lock's last holder committed, whatever the server's default.
_BEGIN_WRITING = "BEGIN ISOLATION LEVEL READ COMMITTED"
_BEGIN_READING = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
_LOCK_EXCLUSIVELY = "SELECT pg_advisory_xact_lock(8295)"


class Postgresql(Database):
    ENGINE_OPTIONS = POOL_OPTIONS | {
        "isolation_level": "AUTOCOMMIT",  # The driver starts no transaction by itself.
        "paramstyle": "format",  # Parameters go by position, as on SQLite.
        "connect_args": {"connect_timeout": 5, "client_encoding": "utf8"},
    }

    @staticmethod
    def complete(url: URL) -> URL:
        if find_spec("psycopg") is None:
            raise StartupError(
                "PostgreSQL needs a driver. In Tenderbox's folder, run: pip install '.[postgresql]'"
            )
        return url.set(drivername="postgresql+psycopg")

    @contextmanager
    def writing(self, *, exclusive: bool = False) -> Iterator[Transaction]:
        with self._transaction(_BEGIN_WRITING) as transaction:
            if exclusive:
                transaction.cursor.execute(_LOCK_EXCLUSIVELY)
            yield transaction
            transaction.commit()

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        with self._transaction(_BEGIN_READING) as transaction:
            yield transaction
            transaction.commit()  # A rollback would make the driver forget its prepared statements.

    def probe(self) -> None:
        with self.writing() as transaction:
            read_every_table(transaction)
            transaction.cursor.execute("UPDATE alembic_version SET version_num = version_num")

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[Transaction]:
        try:
            transaction = self._begin(begin)
        except self.engine.dialect.loaded_dbapi.OperationalError:
            self.engine.dispose()  # The server has restarted, so every idle connection is dead.
            transaction = self._begin(begin)
        try:
            yield transaction
        finally:
            _release(transaction)

    def _begin(self, begin: str) -> Transaction:
        transaction = Transaction(self.engine.connect())
        try:
            transaction.cursor.execute(begin)
        except BaseException:
            _release(transaction)
            raise
        return transaction


def _release(transaction: Transaction) -> None:
    """Return the connection to the pool, which rolls back whatever was not committed."""
    connection = transaction.connection
    if not connection.invalidated and connection.connection.closed:
        connection.invalidate()
    connection.close()
