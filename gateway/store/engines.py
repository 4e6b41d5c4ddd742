"""Choosing the database that the configuration names, and connecting an application to it."""

from pathlib import Path

from flask import Flask
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from gateway.config import Config
from gateway.errors import StartupError
from gateway.store import drafts
from gateway.store.database import Database
from gateway.store.instance_folder import prepare_folder
from gateway.store.postgresql import Postgresql
from gateway.store.sqlite import Sqlite
from gateway.store.tables import db

_DATABASES: dict[str, type[Database]] = {
    "sqlite": Sqlite,
    **dict.fromkeys(("postgresql", "postgresql+psycopg", "postgres"), Postgresql),
}


def connect(app: Flask, config: Config) -> Database:
    kind, url = database_of(config)
    prepare_folder(config.instance)
    if kind is Sqlite:
        drafts.clear_abandoned(Path(url.database or "").parent)
    app.config.update(SQLALCHEMY_DATABASE_URI=url, SQLALCHEMY_ENGINE_OPTIONS=kind.ENGINE_OPTIONS)
    db.init_app(app)
    with app.app_context():
        return kind(db.engine)


def database_of(config: Config) -> tuple[type[Database], URL]:
    url = URL.create("sqlite", database=str(config.instance / "tenderbox.db"))
    try:
        url = make_url(config.database or url)
        kind = _DATABASES[url.drivername]
    except (ArgumentError, ValueError, KeyError):
        raise StartupError(
            "--database must be like sqlite:///data/tenderbox.db or postgresql://user@host/name."
        ) from None
    return kind, kind.complete(url)
