"""Start-up: open and migrate the database and apply the config file, or say why that failed."""

from collections.abc import Callable
from datetime import datetime

from flask import Flask
from flask_sqlalchemy import SQLAlchemy
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from gateway.config import Config
from gateway.errors import Conflict, StartupError
from gateway.instance_folder import prepare_folder
from gateway.services import config_file
from gateway.services.gateway import Gateway
from gateway.services.hooks import VendorHooks
from gateway.store import migrations
from gateway.store.database import Database, cause_of
from gateway.store.postgresql import Postgresql
from gateway.store.sqlite import Sqlite
from gateway.store.tables import metadata

_DATABASES: dict[str, type[Database]] = {
    "sqlite": Sqlite,
    **dict.fromkeys(("postgresql", "postgresql+psycopg", "postgres"), Postgresql),
}


def open_gateway(
    app: Flask, config: Config, hooks: VendorHooks, real_time: Callable[[], datetime]
) -> Gateway:
    configured = config_file.read(config.config_file, hooks) if config.config_file else []
    account = config_file.account_in_options(config)
    prepare_folder(config.instance)
    kind, url = database_of(config)
    app.config.update(SQLALCHEMY_DATABASE_URI=url, SQLALCHEMY_ENGINE_OPTIONS=kind.ENGINE_OPTIONS)
    db = SQLAlchemy(app, metadata=metadata)
    with app.app_context():
        database = kind(db.engine)
    name = url.database if kind is Sqlite else url.set(drivername="postgresql", query={})
    try:
        with database.writing(exclusive=True) as transaction:
            if migrations.prepare(transaction.connection):
                config_file.create_demo_merchant(transaction, real_time(), hooks)
            for merchant in configured:
                config_file.apply(transaction, real_time(), hooks, merchant)
            if account:
                config_file.apply_account(transaction, real_time(), hooks, account)
    except Conflict as conflict:
        problem = f"{config.config_file}: {conflict}"
    except StartupError as error:
        problem = f"The database {name} {error}"
    except (DBAPIError, database.engine.dialect.loaded_dbapi.Error) as error:
        problem = f"Cannot use the database {name}: {cause_of(error)}."
    else:
        logins = dict.fromkeys(each["login"] for each in (*configured, account) if each)
        return Gateway(config, database, hooks, real_time, tuple(logins))
    database.close()
    raise StartupError(problem)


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
