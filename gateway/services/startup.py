"""Opening the instance folder and the database, or saying in one line why that is impossible."""

import sqlite3
import tempfile
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from flask import Flask
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from gateway.config import Config
from gateway.errors import StartupError
from gateway.services import demo
from gateway.services.core import Gateway
from gateway.store import migrations
from gateway.store.database import ENGINE_OPTIONS, Database
from gateway.store.tables import db


def open_gateway(app: Flask, config: Config, real_time: Callable[[], datetime]) -> Gateway:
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
