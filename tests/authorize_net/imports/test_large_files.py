"""A file of many chunks: through a real server, twice at once, and with a kill halfway."""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from decimal import Decimal

import pytest
import urllib3
from pytest_tenderbox import Server, TenderboxError

from gateway.config import MAX_BODY_BYTES, MAX_UPLOAD_BYTES
from gateway.services.imports import Chunk, is_under_way
from gateway.store.merchants import Merchants
from gateway.store.unit_of_work import UnitOfWork
from tests.support.downloads import FIRST_ID, download, imported
from tests.support.processes import serving, tenderbox, wait_until
from tests.support.shop import DAY, MORNING, Shop

ROWS = 4500
LARGE = download(*[{}] * ROWS)


def assert_all_are_in_one_batch(shop):
    assert [each["charge_count"] for each in shop.items("/batches")] == [ROWS]
    assert shop.status(FIRST_ID) == shop.status(FIRST_ID + ROWS - 1) == "settled"


def peek(site, login, question):
    """Ask about the stored state, without catching the merchant up as every caller does."""
    with site.gateway.database.reading() as transaction:
        merchant = Merchants(transaction).find(login)
        return question(UnitOfWork(transaction, merchant, site.time()))


def has_chunks(work):
    return any(work.documents(Chunk).scan())


def test_the_command_checks_and_imports_a_file_above_the_limit_of_other_bodies(
    server, live_shop, tmp_path
):
    file = tmp_path / "old.csv"
    file.write_text(LARGE)
    assert file.stat().st_size > MAX_BODY_BYTES
    command = ("import", file, "--url", server.url, "--merchant", live_shop.login)
    assert json.loads(tenderbox(*command, "--dry-run", "--json").stdout)["added"] == ROWS
    assert tenderbox(*command).stdout == "Imported 4,500 transactions.\n"
    assert_all_are_in_one_batch(live_shop)
    file.write_text(download({"Transaction ID": "6.01E+10"}, {"Total Amount": ""}))
    refused = tenderbox(*command)
    places = [line.partition(":")[0] for line in refused.stderr.splitlines()[1:]]
    assert (refused.returncode, places) == (1, ["  Row 2, Transaction ID", "  Row 3, Total Amount"])


def test_a_file_above_the_limit_is_refused_with_the_limit(server, live_shop, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MAX_UPLOAD_BYTES + 2)
    with pytest.raises(TenderboxError, match="128 MiB at most"):
        Server(server.url).merchant(live_shop.login).import_transactions(tmp_path / "huge.csv")


def test_two_imports_of_one_file_at_once_add_it_once(shop):
    with ThreadPoolExecutor(2) as threads:
        reports = list(threads.map(imported, [shop] * 2, [LARGE] * 2))
    assert sorted(each["added"] for each in reports) == [0, ROWS]
    assert_all_are_in_one_batch(shop)
    assert not peek(shop.site, shop.login, has_chunks)


def test_a_sale_that_takes_an_id_of_the_file_meanwhile_is_never_lost(shop):
    next_id = int(shop.sale().id) + 1
    file = download({"Transaction ID": next_id}, *[{}] * ROWS)
    with ThreadPoolExecutor(1) as thread:
        path = f"/control/v1/merchants/{shop.login}/imports"
        importing = thread.submit(shop.site.send, "POST", path, file.encode())
        wait_until(lambda: importing.done() or peek(shop.site, shop.login, has_chunks), "a chunk")
        sale = shop.sale("3.00")
    assert shop.transaction(sale.id)["amount"] == "3.00"
    assert importing.result().status == (422 if int(sale.id) == next_id else 200)


@pytest.mark.parametrize("moment", [has_chunks, is_under_way])
def test_an_import_that_is_killed_is_all_or_nothing(new_site, tmp_path, moment):
    site = new_site(background=False)
    database = site.gateway.config.database
    with serving(tmp_path, database=database) as server, ThreadPoolExecutor(1) as thread:
        account = server.new_shop().account
        importing = thread.submit(imported, Shop(server, account), LARGE)
        wait_until(lambda: peek(site, account["login"], moment), moment.__name__)
        server.process.kill()
        with suppress(urllib3.exceptions.HTTPError):
            importing.result()
    was_accepted = peek(site, account["login"], lambda work: work.journal.count_where())
    with serving(tmp_path, database=database) as server:
        shop = Shop(server, account)
        if was_accepted:
            assert_all_are_in_one_batch(shop)
        else:
            assert shop.items("/transactions") == shop.items("/batches") == []
        shop.advance(3 * DAY)
    assert not peek(site, account["login"], has_chunks)


def test_the_client_tells_a_short_chosen_id_from_a_split_tenders(server):
    merchant = Server(server.url).create_merchant()
    merchant.set_clock(MORNING)
    held = merchant.charge(50, merchant.prepaid_card(20), x_allow_partial_auth=True)
    merchant.add_transaction(999_998, 25, "0027", "authorized")
    assert merchant.capture(999_998, 20).transaction_id == "999998"
    merchant.settle()
    assert merchant.refund("999998").amount == Decimal(20)
    namesake = merchant.add_transaction(held.split_tender_id, 5, "0027", "captured")
    assert (namesake.imported, merchant.transaction(held.transaction_id).imported) == (True, False)
    with pytest.raises(ValueError, match="both a transaction and a split tender"):
        merchant.void(namesake.id)
    assert merchant.void(namesake).transaction_id == namesake.id
    assert merchant.release(held.split_tender_id).approved
    assert merchant.void(merchant.split_tender(held.split_tender_id)).approved
