"""Opening the instance folder and the database, or saying in one line why that is impossible."""

import secrets
import sqlite3
import tempfile
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from flask import Flask
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from gateway.config import Config
from gateway.errors import Conflict, StartupError
from gateway.services import configuring, demo
from gateway.services.core import Gateway
from gateway.store import migrations
from gateway.store.database import ENGINE_OPTIONS, Database
from gateway.store.tables import db


def open_gateway(app: Flask, config: Config, real_time: Callable[[], datetime]) -> Gateway:
    configured = configuring.read(config.config_file) if config.config_file else []
    prepare_folder(config.instance)
    url = _database_url(config)
    app.config.update(SQLALCHEMY_DATABASE_URI=url, SQLALCHEMY_ENGINE_OPTIONS=ENGINE_OPTIONS)
    db.init_app(app)
    with app.app_context():
        database = Database(db.engine)
    try:
        with database.writing() as transaction:
            if migrations.prepare(transaction.connection):
                demo.create(transaction, real_time())
            for merchant in configured:
                configuring.apply(transaction, real_time(), merchant)
    except Conflict as conflict:
        database.close()
        raise StartupError(f"{config.config_file}: {conflict}") from None
    except StartupError as error:
        database.close()
        raise StartupError(f"The database {url.database} {error}") from None
    except (DBAPIError, sqlite3.Error) as error:
        database.close()
        cause = getattr(error, "orig", error)
        raise StartupError(f"Cannot use the database {url.database}: {cause}.") from None
    return Gateway(config, database, real_time)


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


def _database_url(config: Config) -> URL:
    if not config.database:
        return URL.create("sqlite", database=str(config.instance.resolve() / "tenderbox.db"))
    try:
        url = make_url(config.database)
    except (ArgumentError, ValueError):
        url = None
    if url is None or url.drivername != "sqlite" or url.database in (None, "", ":memory:"):
        raise StartupError(
            "--database must name an SQLite file, as in sqlite:///data/tenderbox.db."
        )
    # Flask-SQLAlchemy would look for a relative path in the instance folder.
    return url.set(database=str(Path(url.database or "").resolve()))
