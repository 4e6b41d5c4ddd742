"""`tenderbox backup` and `tenderbox restore`, for an SQLite database."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from gateway.config import Config
from gateway.errors import StartupError
from gateway.store import migrations
from gateway.store.engines import database_of
from gateway.store.instance_folder import prepare_folder
from gateway.store.sqlite import lock_out_servers


def back_up(config: Config, target: Path) -> None:
    """Write a snapshot of the database as one file. Raises `StartupError`."""
    database = _database_file(config, "pg_dump")
    if not database.exists():
        raise StartupError(f"There is no database at {database}. Name its folder with --instance.")
    with _explained(f"Cannot back up {database} to {target}"), _draft_beside(target) as draft:
        _require_replaceable(target, database)
        with closing(sqlite3.connect(database)) as live, closing(sqlite3.connect(draft)) as copy:
            live.backup(copy)  # A single step reads one snapshot and holds up no writer.
        _verify(draft)
        draft.replace(target)


def restore(backup: Path, config: Config) -> Path | None:
    """Put a backup in the database's place. Returns where the old one is kept, if there was one."""
    database = _database_file(config, "pg_restore")
    prepare_folder(config.instance)
    with _explained(f"Cannot restore {backup}"), _draft_beside(database) as draft:
        shutil.copyfile(backup, draft)
        if _log_of(backup).exists():  # A copy of a killed server's folder has its last writes here.
            shutil.copyfile(_log_of(backup), _log_of(draft))
        _verify(draft)
        with lock_out_servers(database):
            replaced = _set_aside(database)
            draft.replace(database)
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


@contextmanager
def _draft_beside(path: Path) -> Iterator[Path]:
    """Make a private file to rename to `path` at the end, so that a failure changes nothing."""
    with tempfile.TemporaryDirectory(prefix=".tenderbox-", dir=path.parent) as folder:
        draft = Path(folder) / "draft.db"
        draft.touch(mode=0o600)  # It will hold the merchants' keys.
        yield draft


def _require_replaceable(target: Path, database: Path) -> None:
    if not target.exists():
        return
    if target.samefile(database) or _log_of(target).exists():
        raise StartupError("that is a database in use")
    if target.stat().st_size:
        try:
            uri = f"{target.resolve().as_uri()}?immutable=1"
            with closing(sqlite3.connect(uri, uri=True)) as earlier:
                earlier.execute("SELECT digest_key FROM merchants LIMIT 1")
        except sqlite3.Error:
            raise StartupError("that file exists, and is not an earlier backup") from None


def _verify(path: Path) -> None:
    """Raise unless this is a whole database that we can open. It is left as one file."""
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
        database.execute("PRAGMA journal_mode = DELETE")


def _set_aside(database: Path) -> Path | None:
    """Move the database and its write-ahead log to a new name, where they stay together."""
    stem = f"{database.stem}-replaced-{datetime.now(UTC):%Y%m%d-%H%M%S}"
    names = (database.with_stem(f"{stem}-{n}" if n > 1 else stem) for n in count(1))
    kept = next(name for name in names if not name.exists())
    Path(f"{database}-shm").unlink(missing_ok=True)  # It only indexes the log.
    for old, new in ((_log_of(database), _log_of(kept)), (database, kept)):
        with suppress(FileNotFoundError):
            old.rename(new)
    if not kept.exists():
        return None
    with suppress(sqlite3.Error), closing(sqlite3.connect(kept)) as old_database:
        old_database.execute("PRAGMA journal_mode = DELETE")  # This folds the log into the file.
    return kept


def _log_of(database: Path) -> Path:
    return Path(f"{database}-wal")
