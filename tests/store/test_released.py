"""A database of every released format opens intact, and its open payments can be finished."""

import json
import sqlite3
from contextlib import ExitStack, closing

import pytest

from gateway.store import migrations
from tests.support.api_shop import ApiShop
from tests.support.console import Console, crawl
from tests.support.profile_shop import ProfileShop
from tests.support.releases import FOLDER
from tests.support.shop import DAY, Shop
from tests.support.sites import open_site


def holds(now, then):
    """Check that `now` has everything in `then`. A later version may add fields."""
    if isinstance(then, dict):
        return all(name in now and holds(now[name], value) for name, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.fixture(params=sorted(FOLDER.glob("*.sql")), ids=lambda path: path.stem)
def released(request, tmp_path):
    with closing(sqlite3.connect(tmp_path / "tenderbox.db")) as database:
        database.executescript(request.param.read_text())
    with ExitStack() as stack:
        site = open_site(stack, tmp_path, background=False)
        shop = Shop(site, site.control("GET", "/merchants/shop"))
        shop.answers = json.loads(request.param.with_suffix(".json").read_text())
        yield shop


def test_a_sample_database_is_kept_for_the_current_format():
    assert (FOLDER / f"{migrations.revisions()[-1]}.sql").exists(), "run tests.support.releases"


def test_everything_reads_as_it_did(released):
    for path, answer in released.answers.items():
        assert holds(released.control("GET", path), answer), path
    pages = crawl(Console(released.site, "shop").open, "shop")
    assert {page.status for page in pages.values()} == {200}
    assert ApiShop(released).call("getSettledBatchList", includeStatistics=True).code == "I00001"


def test_open_payments_can_be_finished(released):
    [group] = released.items("/split-tenders")
    assert released.sale("70.00", split_tender_id=group["id"]).code == "1/1"
    assert released.sale(invoice_num="later").code == "3/19"
    released.advance(3 * DAY)
    assert [each["status"] for each in released.items("/wallet-payments")] == ["COMPLETED"] * 2
    assert [each["outcome"] for each in released.items("/gift-card-transactions")] == [
        "failed",
        "paid",
    ]
    assert released.items("/batches")[0]["charge_total"] == "200.00"


def test_a_profile_can_be_made_from_any_stored_charge_and_a_prepaid_card_stays_one(released):
    api, [group] = ProfileShop(released), released.items("/split-tenders")
    charges = [
        each
        for each in released.items("/transactions")
        if each["family"] == "authorize_net" and each["kind"] == "sale"
    ]
    for charge in charges:
        stored = api.stored(api.from_transaction(charge["id"], customer={"email": charge["id"]}))
        is_drained = charge["split_tender_id"] == group["id"]
        paid = api.charge(stored).direct
        assert (paid.code, paid[51][-4:]) == ("2/2" if is_drained else "1/1", charge["last_four"])
    assert {each["method"] for each in charges} == {"card", "bank_account"}


def test_a_payment_from_before_the_email_column_is_found_by_its_address(tmp_path):
    with closing(sqlite3.connect(tmp_path / "tenderbox.db")) as database, database:
        database.executescript((FOLDER / "0010.sql").read_text())
        with_email = "json_set(details, '$.email', 'Pat@Example.com')"
        database.execute(f"UPDATE payments SET details = {with_email} WHERE id = 2200000002")
    with ExitStack() as stack:
        console = Console(open_site(stack, tmp_path, background=False), "shop")
        assert console.open("transactions?email=pat@example.com").ids() == ["2200000002"]


def test_every_batch_has_its_currency(released):
    assert {each["currency"] for each in released.items("/batches")} == {"USD"}


def test_an_open_gift_card_authorization_lapses(released):
    released.advance(31 * DAY)
    statuses = [each["status"] for each in released.items("/gift-card-transactions")]
    assert statuses == ["authorization_failed", "authorization_voided"]
