"""Health is 503, with the cause, whenever the database could not store a payment."""

import os
import sqlite3
from contextlib import closing

import pytest

from gateway.store import sqlite


def problem(site):
    answer = site.call("GET", "/health")
    assert (answer.status, answer.headers["Content-Type"]) == (503, "application/problem+json")
    return answer.json["detail"]


def overwrite_root_page(site, name):
    site.gateway.close()
    path = site.instance / "tenderbox.db"
    with closing(sqlite3.connect(path)) as database:
        query = "SELECT rootpage FROM sqlite_master WHERE name = ?"
        [page] = database.execute(query, [name]).fetchone()
    with path.open("r+b") as file:
        file.seek((page - 1) * 4096, os.SEEK_SET)
        file.write(b"\xff" * 4096)


@pytest.mark.parametrize("name", ["payments", "payments_by_status", "journal"])
def test_damage_is_found_before_any_payment_meets_it(new_site, name):
    site = new_site(background=False)
    shop = site.new_shop()
    assert site.control("GET", "/health") == {"status": "ok"}
    overwrite_root_page(site, name)
    assert "The database cannot store a payment: " in problem(site)
    assert shop.sale().code == "3/19"


def test_in_a_file_too_large_to_read_whole_damage_counts_once_it_is_met(new_site, monkeypatch):
    monkeypatch.setattr(sqlite, "_LARGEST_CHECKED_WHOLE", 0)
    site = new_site(background=False)
    shop = site.new_shop()
    overwrite_root_page(site, "payments_by_status")
    assert shop.sale().code == "3/19"
    assert "malformed" in problem(site)


def test_a_read_only_sqlite_database_is_unhealthy_until_it_is_writable(new_site):
    site = new_site(background=False)
    with site.gateway.database.writing() as writer:  # Root could write a file whatever its mode.
        pass
    writer.cursor.execute("PRAGMA query_only = ON")
    assert "readonly database" in problem(site)
    writer.cursor.execute("PRAGMA query_only = OFF")
    assert site.control("GET", "/health") == {"status": "ok"}


def test_a_database_file_that_was_deleted_is_unhealthy(new_site):
    site = new_site(background=False)
    (site.instance / "tenderbox.db").unlink()
    assert "unable to open" in problem(site)


def test_a_read_only_postgresql_database_is_unhealthy(new_site, cluster):
    site = new_site(background=False, database=cluster.new_database())
    shop = site.new_shop()
    with site.gateway.database.writing() as transaction:
        name = transaction.connection.engine.url.database
        transaction.cursor.execute(
            f'ALTER DATABASE "{name}" SET default_transaction_read_only = on'
        )
    site.gateway.database.close()
    assert ("read-only transaction" in problem(site), shop.sale().code) == (True, "3/19")


def test_checking_health_uses_up_no_id(new_site):
    site = new_site(background=False)
    site.control("GET", "/health")
    assert site.new_shop().sale().id == "2200000001"
