"""Revision 0011, on a database that the release before it wrote, damaged webhooks included."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import NullPool, create_engine, text

from gateway.store import migrations
from tests.support.console import Console
from tests.support.shop import Shop
from tests.support.webhook_shop import rest_call

SAMPLE = Path(__file__).with_name("before_0011")
CONFIGURED = ("cards", "gift-cards", "profiles", "wallet-methods", "webhooks")


def copy_sample(connection):
    """Load the SQLite sample into an empty database of either kind."""
    migrations.migrate(connection, "0010")
    with closing(sqlite3.connect(":memory:")) as sample:
        sample.executescript((SAMPLE / "database.sql").read_text())
        sample.row_factory = sqlite3.Row
        for table, last_id in sample.execute("SELECT * FROM sqlite_sequence").fetchall():
            for row in map(dict, sample.execute(f"SELECT * FROM {table}")):
                insert = f"INSERT INTO {table} ({', '.join(row)}) VALUES (:{', :'.join(row)})"
                connection.execute(text(insert), row)
            if connection.dialect.name == "postgresql":
                migrations.start_ids(connection, table, last_id + 1)


@pytest.fixture
def open_shop(new_site, new_database_url, tmp_path):
    url = new_database_url() or f"sqlite:///{tmp_path}/old.db"
    with create_engine(url, poolclass=NullPool).begin() as connection:
        copy_sample(connection)

    def open_shop(**config):
        site = new_site(database=url, background=False, **config)
        return Shop(site, site.control("GET", "/merchants/shop"))

    return open_shop


def test_a_masked_amount_in_a_webhook_is_restored_or_else_quoted(open_shop):
    shop = open_shop()
    sent = [each for each in shop.items("/deliveries")[::-1] if each["kind"] == "webhook"]
    payloads = [json.loads(each["body"], parse_float=str)["payload"] for each in sent]
    assert [each["authAmount"] for each in payloads if "authAmount" in each] == [
        *("4222222222222.00", "30569309025904.50", "4222222222222.25"),
        *("5.00", "6.00", "8.00"),
    ]
    changed_since = "XXXX5904.00"
    amounts = [each["amount"] for each in payloads if "amount" in each]
    assert amounts == ["4222222222222.00", changed_since, "7.00"]
    assert payloads[3]["invoiceNumber"] == '"amount":XXXX2222.00'
    assert all(each["hashed_text"] == each["body"] for each in sent)
    assert rest_call(shop, "GET", "/notifications").status == 200


def test_payments_keep_their_decimals_and_only_the_batched_ones_settle(open_shop):
    shop = open_shop()
    shop.settle()
    payments = [
        (each["family"], each["currency"], each["requested"], bool(each["batch_id"]))
        for each in shop.items("/transactions")
    ]
    assert payments[1:5] == [
        ("authorize_net", "JPY", "6.00", True),
        ("gr4vy", "KWD", "1.500", False),
        ("gr4vy", "JPY", "200", False),
        ("gr4vy", "JPY", "300", False),
    ]
    assert shop.void(2200000004).code == "3/16"


def test_the_journal_still_marks_the_request_whose_relay_failed(open_shop):
    shop = open_shop()
    assert Console(shop.site, "shop").open("journal").content.count("post failed") == 1


def test_a_reset_restores_what_the_config_file_listed(open_shop):
    shop = open_shop()
    shop.control("POST", "/reset")
    assert [len(shop.items(f"/{each}")) for each in CONFIGURED] == [1] * len(CONFIGURED)
    assert shop.items("/gift-cards")[0]["balance"] == "900"


def test_a_start_with_the_same_config_file_changes_nothing(open_shop):
    shop = open_shop()
    before = [shop.items(f"/{each}") for each in CONFIGURED]
    shop = open_shop(config_file=SAMPLE / "config.toml")
    assert [shop.items(f"/{each}") for each in CONFIGURED] == before
    assert shop.items("/gift-cards")[0]["balance"] == "700"
