"""SQLite, which has one writer at a time."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import URL, Engine, event
from sqlalchemy.exc import DBAPIError

from gateway.errors import StartupError
from gateway.store.database import POOL_OPTIONS, Database, read_every_table
from gateway.store.statements import Transaction

# A writer waits this long for one in another process.
_BUSY_TIMEOUT_SECONDS = 60
# A health check reads the whole of a file up to this size. That takes about a tenth of a second.
_LARGEST_CHECKED_WHOLE = 32 * 1024 * 1024
_PAGES_OF_A_PAYMENT = 32  # No payment writes this many pages to the log.
DAMAGED = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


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
        self._path = Path(engine.url.database or "")
        self._in_use: sqlite3.Connection | None = None
        self._damage: sqlite3.Error | None = None  # Damage is reported until a restore.
        self._has_write_failed = False
        event.listen(engine, "connect", configure)

    @staticmethod
    def complete(url: URL) -> URL:
        if url.database in (None, "", ":memory:"):
            raise StartupError("--database must name a file. To keep nothing, use --ephemeral.")
        # Flask-SQLAlchemy would look for a relative path in the instance folder.
        return url.set(database=str(Path(url.database or "").resolve()))

    @contextmanager
    def writing(self, *, exclusive: bool = False) -> Iterator[Transaction]:
        with self._writer_queue, self._noting_errors():
            self._in_use = self._in_use or _mark_in_use(self._path)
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
        with self._noting_errors(), self.engine.connect() as connection:
            transaction = Transaction(connection)
            transaction.cursor.execute("BEGIN")  # The pool rolls it back.
            yield transaction

    def probe(self) -> None:
        if self._damage:
            raise self._damage.with_traceback(None)
        # Use a new connection, because the others' caches hide what has become of the file.
        with closing(sqlite3.connect(f"{self._path.as_uri()}?mode=rw", uri=True)) as fresh:
            if self._path.stat().st_size <= _LARGEST_CHECKED_WHOLE:
                [verdict] = fresh.execute("PRAGMA quick_check(1)").fetchone()
                if verdict != "ok":
                    raise sqlite3.DatabaseError(f"it is damaged ({verdict.splitlines()[-1]})")
        # Each commit writes one page, which a nearly full disk may still have room for.
        for _ in range(_PAGES_OF_A_PAYMENT if self._has_write_failed else 1):
            with self.writing() as transaction:
                read_every_table(transaction)
                transaction.cursor.execute("PRAGMA user_version = 0")
        self._has_write_failed = False

    def close(self) -> None:
        """Close the connections. The last one to close, in any process, leaves one whole file."""
        with self._writer_queue:
            if self._writer is not None:
                self._writer.connection.close()
            super().close()
            if self._in_use is not None:
                self._in_use.close()
            self._writer = self._in_use = None

    @contextmanager
    def _noting_errors(self) -> Iterator[None]:
        """Remember what requests meet, since a health check cannot read every page."""
        try:
            yield
        except (sqlite3.Error, DBAPIError) as error:
            cause = getattr(error, "orig", error)
            self._has_write_failed = True
            if getattr(cause, "sqlite_errorcode", 0) & 0xFF in DAMAGED:
                self._damage = sqlite3.DatabaseError(str(cause))
            raise


def configure(connection: sqlite3.Connection, _record: object = None) -> None:
    connection.execute("PRAGMA journal_mode = WAL")
    # A commit survives a crash of the process. A power cut can lose the latest ones.
    connection.execute("PRAGMA synchronous = NORMAL")
    # A checkpoint waits for the disk twice. At the default it took a tenth of each sale's time.
    connection.execute("PRAGMA wal_autocheckpoint = 8000")
    # Without a limit, the log keeps the size that the largest settlement gave it.
    connection.execute("PRAGMA journal_size_limit = 67108864")


@contextmanager
def lock_out_servers(database: Path) -> Iterator[None]:
    """Keep servers from opening the database. Raises `StartupError` if one has it open."""
    with closing(_open_lock(database, wait_seconds=0)) as lock:
        try:
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError:
            raise StartupError(f"a server is using {database}. Stop it first") from None
        yield


def _mark_in_use(database: Path) -> sqlite3.Connection:
    lock = _open_lock(database, wait_seconds=_BUSY_TIMEOUT_SECONDS)
    lock.execute("BEGIN")
    lock.execute("SELECT * FROM sqlite_master")
    return lock


def _open_lock(database: Path, wait_seconds: float) -> sqlite3.Connection:
    """Open an empty database for its shared and exclusive locks, which work on every system.

    The real one's own locks cannot be asked about once it is damaged, which is when it is restored.
    """
    path = database.with_name(f".{database.stem}.lock")
    return sqlite3.connect(
        path, timeout=wait_seconds, isolation_level=None, check_same_thread=False
    )
