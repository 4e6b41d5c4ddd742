from contextlib import ExitStack, contextmanager

import pytest
from sqlalchemy import NullPool, create_engine, inspect, text

from gateway.store import migrations
from tests.support.console import Console
from tests.support.processes import serving_together
from tests.support.shop import Shop

# How each database describes its indexes, and where its ids stand.
CATALOGUES = {
    "sqlite": (
        "SELECT sql FROM sqlite_master WHERE type = 'index'",
        "SELECT * FROM sqlite_sequence",
    ),
    "postgresql": (
        "SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' AND tablename !~ 'alembic'",
        "SELECT sequencename, last_value FROM pg_sequences",
    ),
}


@pytest.fixture
def new_url(tmp_path_factory, new_database_url):
    return lambda: new_database_url() or f"sqlite:///{tmp_path_factory.mktemp('old')}/old.db"


@contextmanager
def connected(url):
    with create_engine(url, poolclass=NullPool).begin() as connection:
        yield connection


def schema_of(connection):
    inspector = inspect(connection)
    columns = {
        (table, column["name"], str(column["type"]), column["nullable"])
        for table in set(inspector.get_table_names()) - {"alembic_version"}
        for column in inspector.get_columns(table)
    }
    rest = [set(connection.execute(text(query))) for query in CATALOGUES[connection.dialect.name]]
    return columns, rest, migrations.current_revision(connection)


@pytest.fixture
def oldest(new_url):
    """A database of the first schema, with one merchant and one payment."""
    with connected(url := new_url()) as connection:
        migrations.migrate(connection, "0001")
        connection.exec_driver_sql(
            "INSERT INTO merchants (public_id, login, transaction_key, signature_key, md5_secret,"
            " digest_key, settings, created_at, clock_offset, next_cutoff_at, due_at)"
            " VALUES ('id', 'old', 'key', '', '', 'salt', '{}', 0, 0, 0, 0)"
        )
        connection.exec_driver_sql(
            "INSERT INTO payments (merchant_id, family, kind, status, currency, method, last_four,"
            " authorization_code, requested, authorized, captured, created_at, details) VALUES"
            " (1, 'authorize_net', 'sale', 'captured', 'USD', 'card', '1111', '', 5, 5, 5, 0,"
            """ '{"last_name": "M\\udcfcller"}')"""
        )
    return url


def test_running_every_migration_gives_what_a_new_database_has(new_url):
    with connected(new_url()) as migrated, connected(new_url()) as created:
        migrations.migrate(migrated, migrations.revisions()[-1])
        migrations.prepare(created)
        assert schema_of(migrated) == schema_of(created)


def test_a_database_of_the_first_schema_is_migrated_at_start(oldest, new_site):
    site = new_site(database=oldest)
    assert Shop(site, site.control("GET", "/merchants/old")).sale().id == "2200000002"
    assert Console(site, "old").open("transactions?last_name=M%C3%9CLLER").ids() == ["2200000001"]


def test_two_servers_can_migrate_one_database_at_once(oldest, tmp_path):
    with ExitStack() as stack:
        servers = serving_together(stack, tmp_path, database=oldest)
        shops = [Shop(server, server.control("GET", "/merchants/old")) for server in servers]
        assert [shop.sale(duplicate_window=0).id for shop in shops] == ["2200000002", "2200000003"]
