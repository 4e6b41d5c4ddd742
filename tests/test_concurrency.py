"""Sixteen threads race against real servers: on SQLite one, and on PostgreSQL two."""

import itertools
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from decimal import Decimal

import pytest

from tests.support.accept_shop import AcceptShop
from tests.support.gift_shop import GiftShop
from tests.support.processes import serving, serving_together, wait_until
from tests.support.shop import DAY, Site
from tests.support.wallet_shop import WalletShop

THREADS = 16


class InTurn(Site):
    def __init__(self, servers):
        self._servers = itertools.cycle(servers)

    def send(self, *request):
        return next(self._servers).send(*request)


@pytest.fixture(scope="module", params=["one worker", "two workers", "two servers on postgresql"])
def racing_site(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("race")
    with ExitStack() as stack:
        if request.param.endswith("postgresql"):
            database = request.getfixturevalue("cluster").new_database()
            servers = serving_together(stack, folder, "--workers", 2, database=database)
        else:
            workers = 1 if request.param == "one worker" else 2
            servers = [stack.enter_context(serving(folder, "--workers", workers))]
        yield InTurn(servers)
        assert not any("Traceback" in server.output for server in servers)


@pytest.fixture
def shop(racing_site):
    return racing_site.new_shop()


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


def test_one_nonce_pays_once(shop):
    api = AcceptShop(shop)
    nonce = api.nonce()
    assert race(lambda: api.sale(payment=nonce)) == {"I00001": 1, "E00114": THREADS - 1}


def test_clicks_on_accept_hosted_charge_once_and_each_gets_the_receipt(shop):
    shop.configure(duplicate_window=0)
    assert race(AcceptShop(shop).form().pay, lambda page: page.kind) == {"receipt": THREADS}
    assert len(shop.items("/transactions")) == 1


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


def test_one_group_is_released_or_voided_but_not_both(shop):
    first, card = shop.open_group(type="AUTH_ONLY")
    verbs = itertools.cycle([shop.void, shop.capture])
    codes = race(lambda: next(verbs)(split_tender_id=first.split_id))
    assert codes["1/1"] == (2 if shop.transaction(first.id)["captured_at"] else 1)
    assert (shop.group(first.split_id)["status"], shop.balance(card)) == ("voided", "30.00")


def test_one_batch_is_settled_once_whether_on_demand_or_by_the_clock(shop):
    for _ in range(20):
        shop.sale("10.00")
    ways = itertools.cycle([shop.settle, lambda: shop.advance(DAY)])
    race(lambda: next(ways)(), bool)
    assert [Decimal(batch["charge_total"]) for batch in shop.items("/batches")] == [200]


def test_each_delivery_is_claimed_once(racing_site, receiver):
    shops = [racing_site.new_shop(silent_post_url=receiver.url) for _ in range(4)]
    paid = race(lambda: [shop.sale().id for shop in shops], tuple)

    def all_delivered():
        return {each["status"] for shop in shops for each in shop.items("/deliveries")} == {
            "delivered"
        }

    wait_until(all_delivered, "the deliveries")
    posted = [each.fields["x_trans_id"] for each in receiver.requests]
    assert sorted(posted) == sorted(itertools.chain(*paid))


def test_one_login_is_given_to_one_merchant(racing_site):
    def create():
        return racing_site.call("POST", "/merchants", {"login": "wanted"})

    assert race(create, lambda answer: answer.status) == {201: 1, 409: 15}
