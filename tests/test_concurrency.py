"""Sixteen threads race against a real server, in one worker process and across two."""

import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.gift_shop import GiftShop
from tests.support.processes import serving
from tests.support.wallet_shop import WalletShop

THREADS = 16


@pytest.fixture(scope="module", params=[1, 2], ids=["one worker", "two workers"])
def racing_server(request, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("race"), "--workers", request.param) as server:
        yield server
        assert "database is locked" not in server.output


@pytest.fixture
def shop(racing_server):
    return racing_server.new_shop()


def race(action, outcome=lambda reply: reply.code):
    start = threading.Barrier(THREADS)

    def run(_):
        start.wait(30)
        return outcome(action())

    with ThreadPoolExecutor(THREADS) as threads:
        return Counter(threads.map(run, range(THREADS)))


def test_one_card_is_never_overspent(shop):
    card = shop.card("55.00")
    codes = race(lambda: shop.sale("10.00", card_num=card["number"], allow_partial_auth="true"))
    assert (codes, shop.balance(card)) == ({"1/1": 5, "4/295": 1, "2/2": 10}, "0.00")


def test_one_group_is_finished_once(shop):
    split_id = shop.open_group()[0].split_id
    assert race(lambda: shop.sale("70.00", split_tender_id=split_id)) == {"1/1": 1, "3/298": 15}
    assert shop.group(split_id)["approved"] == "100.00"


def test_one_charge_is_never_refunded_past_its_amount(shop):
    trans_id = shop.settled_sale("35.00").id
    assert race(lambda: shop.refund(trans_id, "10.00")) == {"1/1": 3, "3/55": 13}


def test_a_double_click_charges_once(shop):
    assert race(lambda: shop.sale(invoice_num="same")) == {"1/1": 1, "3/11": 15}


def test_one_gift_card_is_never_overdrawn(shop):
    gift_shop = GiftShop(shop)
    gift = gift_shop.gift(1000, "05500")
    outcomes = race(lambda: gift_shop.pay(1500, gift), lambda paid: paid["intent_outcome"])
    assert (outcomes, gift_shop.balance(gift)) == ({"succeeded": 5, "failed": 11}, 500)


def test_one_idempotency_key_charges_once(shop):
    gift_shop, keyed = GiftShop(shop), {"Idempotency-Key": "order-1"}
    gift = gift_shop.gift(1000)
    ids = race(lambda: gift_shop.pay(1500, gift, headers=keyed), lambda paid: paid["id"])
    assert (list(ids.values()), gift_shop.balance(gift)) == ([THREADS], 8000)


def test_one_merchant_transaction_id_pays_once(shop):
    wallet = WalletShop(shop)
    cards, same = (wallet.card(balance="200.00"), wallet.card()), {"merchantTransactionId": "same"}
    statuses = race(lambda: wallet.attempt(*cards, **same), lambda answer: answer.status)
    assert (statuses, wallet.balances(cards[0])) == ({202: 1, 403: 15}, ["135.00"])
