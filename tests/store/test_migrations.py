import sqlite3
from contextlib import closing

from sqlalchemy import NullPool, create_engine, inspect

from gateway.store import migrations
from tests.support.console import Console
from tests.support.processes import ROOT
from tests.support.shop import Shop


def build(path, make):
    with create_engine(f"sqlite:///{path}", poolclass=NullPool).begin() as connection:
        make(connection)
        inspector = inspect(connection)
        columns = {
            (table, column["name"], str(column["type"]), column["nullable"])
            for table in set(inspector.get_table_names()) - {"alembic_version"}
            for column in inspector.get_columns(table)
        }
        revision = migrations.current_revision(connection)
    with closing(sqlite3.connect(path)) as database:
        indexes = set(database.execute("SELECT sql FROM sqlite_master WHERE type = 'index'"))
        return columns, indexes, set(database.execute("SELECT * FROM sqlite_sequence")), revision


def test_running_every_migration_gives_what_a_new_database_has(tmp_path):
    head = migrations.revisions()[-1]
    migrated = build(tmp_path / "a.db", lambda connection: migrations.migrate(connection, head))
    assert migrated == build(tmp_path / "b.db", migrations.prepare)


def test_a_database_of_the_first_schema_is_migrated_at_start(tmp_path, new_site):
    path = tmp_path / "old.db"
    build(path, lambda connection: migrations.migrate(connection, "0001"))
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(
            "INSERT INTO merchants (public_id, login, transaction_key, signature_key, md5_secret,"
            " digest_key, settings, created_at, clock_offset, next_cutoff_at, due_at)"
            " VALUES ('id', 'old', 'key', '', '', 'salt', '{}', 0, 0, 0, 0)"
        )
        database.execute(
            "INSERT INTO payments (merchant_id, family, kind, status, currency, method, last_four,"
            " authorization_code, requested, authorized, captured, created_at, details) VALUES"
            " (1, 'authorize_net', 'sale', 'captured', 'USD', 'card', '1111', '', 5, 5, 5, 0, ?)",
            ['{"last_name": "M\\udcfcller"}'],
        )
    site = new_site(database=f"sqlite:///{path}")
    assert Shop(site, site.control("GET", "/merchants/old")).sale().id == "2200000002"
    assert Console(site, "old").open("transactions?last_name=M%C3%9CLLER").ids() == ["2200000001"]


def test_every_package_is_listed_for_the_wheel():
    listed = (ROOT / "setup.cfg").read_text().split()
    for marker in [*ROOT.glob("gateway/**/__init__.py"), *ROOT.glob("relay/**/__init__.py")]:
        assert ".".join(marker.parent.relative_to(ROOT).parts) in listed
