"""Opening the instance folder and the database, or saying in one line why that is impossible."""

import secrets
import tempfile
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from flask import Flask
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from gateway.config import Config
from gateway.errors import Conflict, StartupError
from gateway.services import config_file, demo
from gateway.services.gateway import Gateway
from gateway.store import migrations
from gateway.store.database import Database
from gateway.store.postgresql import Postgresql
from gateway.store.sqlite import Sqlite
from gateway.store.tables import db

_DATABASES: dict[str, type[Database]] = {
    "sqlite": Sqlite,
    **dict.fromkeys(("postgresql", "postgresql+psycopg", "postgres"), Postgresql),
}


def open_gateway(app: Flask, config: Config, real_time: Callable[[], datetime]) -> Gateway:
    configured = config_file.read(config.config_file) if config.config_file else []
    prepare_folder(config.instance)
    kind, url = _database_of(config)
    app.config.update(SQLALCHEMY_DATABASE_URI=url, SQLALCHEMY_ENGINE_OPTIONS=kind.ENGINE_OPTIONS)
    db.init_app(app)
    with app.app_context():
        database = kind(db.engine)
    name = url.database if kind is Sqlite else url.set(drivername="postgresql", query={})
    try:
        with database.writing(alone=True) as transaction:
            if migrations.prepare(transaction.connection):
                demo.create(transaction, real_time())
            for merchant in configured:
                config_file.apply(transaction, real_time(), merchant)
    except Conflict as conflict:
        problem = f"{config.config_file}: {conflict}"
    except StartupError as error:
        problem = f"The database {name} {error}"
    except (DBAPIError, database.engine.dialect.loaded_dbapi.Error) as error:
        cause = str(getattr(error, "orig", error)).partition("\n")[0]
        problem = f"Cannot use the database {name}: {cause}."
    else:
        return Gateway(config, database, real_time)
    database.close()
    raise StartupError(problem)


def prepare_folder(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise StartupError(
            f"Cannot write to the instance folder {folder}: {cause}. Choose another --instance."
        ) from None


def lasting_secret(path: Path) -> str:
    """A random secret that lasts across restarts, and that processes starting at once agree on."""
    try:
        if not path.exists():
            with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as draft:
                draft.write(secrets.token_urlsafe(24) + "\n")
            _publish(Path(draft.name), path)
        secret = path.read_text().strip()
    except (OSError, ValueError) as error:
        raise StartupError(f"Cannot use {path}: {error}.") from None
    if not secret:
        raise StartupError(f"{path} is empty. Delete it, and a new one will be made.")
    return secret


def _publish(draft: Path, path: Path) -> None:
    try:
        path.hardlink_to(draft)  # Unlike a rename, this loses to whoever came first.
    except FileExistsError:
        pass
    except OSError:  # Some shared folders have no links.
        draft.replace(path)
    draft.unlink(missing_ok=True)


def _database_of(config: Config) -> tuple[type[Database], URL]:
    url = URL.create("sqlite", database=str(config.instance / "tenderbox.db"))
    try:
        url = make_url(config.database or url)
        kind = _DATABASES[url.drivername]
    except (ArgumentError, ValueError, KeyError):
        raise StartupError(
            "--database must be like sqlite:///data/tenderbox.db or postgresql://user@host/name."
        ) from None
    return kind, kind.complete(url)
