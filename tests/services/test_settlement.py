"""A large settlement goes a chunk at a time, and is still all or nothing."""

import multiprocessing
import os
import signal
from contextlib import ExitStack

import pytest

from gateway.services import clock, settlement
from tests.support.shop import DAY, Shop
from tests.support.sites import open_site

SALES = 7


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    """Two payments in each chunk, and one chunk in each turn."""
    monkeypatch.setattr(settlement, "CHUNK_SIZE", 2)
    monkeypatch.setattr(clock, "_TURN_SECONDS", 0)


def with_sales(shop, count=SALES):
    for number in range(count):
        assert shop.sale("10.00", invoice_num=number).code == "1/1"
    return shop


def assert_all_are_in_one_batch(shop, count=SALES):
    (batch,) = shop.items("/batches")
    assert (batch["charge_count"], batch["charge_total"]) == (count, f"{count * 10}.00")
    settled = [(each["status"], each["batch_id"]) for each in shop.items("/transactions")]
    assert settled == [("settled", batch["id"])] * count


@pytest.mark.parametrize("count", [1, 2, 3, 4, SALES])
def test_a_settlement_makes_and_returns_one_batch_however_many_chunks_it_takes(shop, count):
    assert with_sales(shop, count).settle() == shop.items("/batches")
    assert_all_are_in_one_batch(shop, count)


def test_a_cut_off_settles_in_chunks_into_one_batch(shop):
    with_sales(shop).advance(3 * DAY)
    assert_all_are_in_one_batch(shop)


def test_two_currencies_stay_in_a_batch_each_across_chunks(shop):
    for number, currency in enumerate(["USD", "CAD", "USD", "CAD", "USD"]):
        shop.configure(currency=currency)
        shop.sale("10.00", invoice_num=number)
    assert [each["charge_total"] for each in shop.settle()] == ["30.00", "20.00"]


def begin_and_stop(site, login):
    """Commit the first chunk alone, as a server does before it lets others have their turn."""
    with site.gateway._one_turn(login) as work:
        assert settlement.begin(work, when_closed=()) is None


def test_a_reader_in_mid_settlement_sees_the_whole_batch(new_site):
    site = new_site(background=False)
    shop = with_sales(site.new_shop())
    begin_and_stop(site, shop.login)
    assert_all_are_in_one_batch(shop)


def test_a_sale_in_mid_settlement_waits_for_the_next_batch(new_site):
    site = new_site(background=False)
    shop = with_sales(site.new_shop())
    begin_and_stop(site, shop.login)
    late = shop.sale("1.00")
    assert shop.status(late[7]) == "captured"
    assert [each["charge_count"] for each in shop.items("/batches")] == [SALES]


def settle_until_killed(folder, database, account):
    resume, chunks = settlement.resume, []

    def resume_and_die_in_the_third_chunk(work, document_id, when_closed):
        resume(work, document_id, when_closed)
        chunks.append(document_id)
        if len(chunks) == 2:
            os.kill(os.getpid(), signal.SIGKILL)

    settlement.resume = resume_and_die_in_the_third_chunk
    settlement.CHUNK_SIZE, clock._TURN_SECONDS = 2, 0
    Shop(open_site(ExitStack(), folder, background=False, database=database), account).settle()


def test_a_settlement_that_is_killed_halfway_is_finished_by_the_next_caller(new_site):
    site = new_site(background=False)
    shop = with_sales(site.new_shop())
    process = multiprocessing.get_context("spawn").Process(
        target=settle_until_killed, args=(site.instance, site.gateway.config.database, shop.account)
    )
    process.start()
    process.join(60)
    assert process.exitcode == -signal.SIGKILL
    assert_all_are_in_one_batch(shop)
