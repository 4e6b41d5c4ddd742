"""`tenderbox backup` and `tenderbox restore`, for an SQLite database."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from gateway.config import Config
from gateway.errors import StartupError
from gateway.store import migrations
from gateway.store.drafts import draft_beside, publish
from gateway.store.engines import database_of
from gateway.store.instance_folder import prepare_folder
from gateway.store.sqlite import DAMAGED, lock_out_servers

_REPLACED = "-replaced-"
_COMPANIONS = ("-wal", "-shm", "-journal", ".lock")  # How the files beside a database end.
# This byte of SQLite's header tells a backup from a server's database, which has a write-ahead log.
_MODE_OFFSET, _WRITE_AHEAD = 18, b"\x02"


def back_up(config: Config, target: Path) -> None:
    """Write a snapshot of the database as one file. Raises `StartupError`."""
    database = _database_file(config, "pg_dump")
    if not database.exists():
        raise StartupError(f"There is no database at {database}. Name its folder with --instance.")
    with _explained(f"Cannot back up {database} to {target}"), draft_beside(target) as draft:
        _require_replaceable(Path(os.path.realpath(target)), database)
        with closing(sqlite3.connect(database)) as live, closing(sqlite3.connect(draft)) as copy:
            live.backup(copy)  # A single step reads one snapshot and holds up no writer.
        _verify(draft)
        _set_journal_mode(draft, "DELETE")
        publish(draft, target)


def restore(backup: Path, config: Config) -> Path | None:
    """Put a backup in the database's place. Returns where the old one is kept, if there was one.

    The old database stays whole and in place until one rename, so a kill at any step is safe.
    """
    database = _database_file(config, "pg_restore")
    prepare_folder(config.instance)
    with _explained(f"Cannot restore {backup}"), draft_beside(database) as draft:
        _copy_with_log(backup, draft)
        _verify(draft)
        _set_journal_mode(draft, "WAL")
        with lock_out_servers(database):
            replaced = _keep_copy(database) if database.exists() else None
            # SQLite would apply a log that was left here to the new file.
            for leftover in (_log_of(database), Path(f"{database}-shm")):
                leftover.unlink(missing_ok=True)
            publish(draft, database)
    return replaced


def _database_file(config: Config, postgresql_tool: str) -> Path:
    if not (config.database or "sqlite").startswith("sqlite"):
        raise StartupError(f"This works on SQLite. For PostgreSQL, use {postgresql_tool}.")
    return Path(database_of(config)[1].database or "")


@contextmanager
def _explained(failure: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StartupError(f"{failure}: {error.strerror}.") from None
    except (sqlite3.Error, StartupError) as error:
        raise StartupError(f"{failure}: {error}.") from None


def _require_replaceable(target: Path, database: Path) -> None:
    if target.name.endswith(_COMPANIONS):
        raise StartupError("a file with such a name belongs to a database")
    if _log_of(target).exists() or (target.exists() and target.samefile(database)):
        raise StartupError("that is a database in use, and not an earlier backup")
    if not (target.exists() and target.stat().st_size):
        return
    try:
        with closing(sqlite3.connect(f"{target.as_uri()}?immutable=1", uri=True)) as earlier:
            earlier.execute("SELECT digest_key FROM merchants LIMIT 1")
    except sqlite3.Error:
        raise StartupError("that file exists, and is not an earlier backup") from None
    with target.open("rb") as file:
        file.seek(_MODE_OFFSET)
        if file.read(1) == _WRITE_AHEAD or _REPLACED in target.name:
            raise StartupError("that is an instance's database, and not an earlier backup")


def _verify(path: Path) -> None:
    """Raise unless this is a whole database that we can open."""
    with closing(sqlite3.connect(path)) as database:
        try:
            [verdict] = database.execute("PRAGMA integrity_check(1)").fetchone()
            tables = {name for [name] in database.execute("SELECT name FROM sqlite_master")}
        except sqlite3.DatabaseError as error:
            verdict = str(error)
        if verdict != "ok":
            raise StartupError(f"it is damaged ({verdict.splitlines()[-1]})")
        if not {"alembic_version", "merchants", "payments"} <= tables:
            raise StartupError("it is not a Tenderbox database")
        [revision] = database.execute("SELECT max(version_num) FROM alembic_version").fetchone()
        if revision not in migrations.revisions():
            raise StartupError(f"it was written by a newer Tenderbox (schema {revision})")


def _set_journal_mode(path: Path, mode: str) -> None:
    with closing(sqlite3.connect(path)) as database:
        database.execute(f"PRAGMA journal_mode = {mode}")


def _keep_copy(database: Path) -> Path:
    """Copy the database to a new name, and leave it with nothing in its write-ahead log."""
    stem = f"{database.stem}{_REPLACED}{datetime.now(UTC):%Y%m%d-%H%M%S}"
    names = (database.with_stem(f"{stem}-{n}" if n > 1 else stem) for n in count(1))
    kept = next(name for name in names if not name.exists())
    with draft_beside(kept) as draft:
        _copy_with_log(database, draft)  # This comes first: SQLite may drop a damaged file's log.
        if _fold_log(database):
            _fold_log(draft)
        if _log_of(draft).exists():
            publish(_log_of(draft), _log_of(kept))
        publish(draft, kept)
    return kept


def _copy_with_log(source: Path, target: Path) -> None:
    shutil.copyfile(source, target)
    if _log_of(source).exists():  # A killed server's last writes are here.
        shutil.copyfile(_log_of(source), _log_of(target))


def _fold_log(path: Path) -> bool:
    """Move the write-ahead log's pages into the file. Returns False if it is too damaged."""
    try:
        with closing(sqlite3.connect(path)) as database:
            database.execute("PRAGMA wal_checkpoint")
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode & 0xFF not in DAMAGED:
            raise
        return False
    if _log_of(path).exists():  # The last connection to close deletes it.
        raise StartupError(f"another program has {path} open. Close it first")
    return True


def _log_of(database: Path) -> Path:
    return Path(f"{database}-wal")
