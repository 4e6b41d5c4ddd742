"""Payments over every API from several threads, and an audit of the ledger afterwards."""

import itertools
import re
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from decimal import Decimal

import urllib3

from tests.support.accept_shop import AcceptShop
from tests.support.api_shop import ApiShop, card, settings
from tests.support.gift_shop import CARD, GiftShop
from tests.support.processes import wait_until
from tests.support.profile_shop import ProfileShop, paying_with
from tests.support.wallet_shop import WalletShop

FUNDS = Decimal(1_000_000)
THREADS = 4


class Refused(Exception):
    """The API answered with its own error for a failure of the gateway."""


def answered(reply):
    if reply.code == "E00001":
        raise Refused("E00001")
    return reply


class Traffic:
    """A merchant whose every API draws on one prepaid card. Each payment says what it made."""

    RECORDS = ("acknowledged", "profile_ids", "spent_nonces", "paid_forms")

    def __init__(self, shop):
        self.shop = shop
        self.number = shop.card(str(FUNDS))["number"]
        self.gift = GiftShop(shop).issued(str(FUNDS), 100, currency="USD")
        wallet = WalletShop(shop)
        self.methods = wallet.card(number=self.number), wallet.card(balance=str(FUNDS))
        self.acknowledged, self.profile_ids, self.failures = [], [], Counter()
        self.spent_nonces, self.paid_forms = [], []
        self.ways_to_pay = [
            self.by_aim,
            self.by_split_tender,
            self.by_xml,
            self.by_new_profile,
            self.by_nonce,
            self.by_accept_hosted,
            self.by_gift,
            self.by_wallet,
        ]

    def by_aim(self, amount="1.00", **fields):
        reply = self.shop.sale(amount, **{"card_num": self.number} | fields)
        if reply.code == "3/19":
            raise Refused("reason 19")
        assert reply.code in ("1/1", "4/295"), reply
        self.acknowledged.append(("transactions", reply.id))
        return reply

    def by_split_tender(self):
        first = self.by_aim(
            amount="5.00", card_num=CARD["number"], zip="46225", allow_partial_auth="Y"
        )
        self.by_aim(amount="3.77", split_tender_id=first.split_id)

    def by_xml(self, payment=None):
        reply = answered(ApiShop(self.shop).sale("2.00", payment or card(self.number)))
        assert reply.outcome == "Ok 1/1"
        self.acknowledged.append(("transactions", reply.id))

    def by_nonce(self):
        nonce = {"opaqueData": answered(AcceptShop(self.shop).tokenize(self.number))["opaqueData"]}
        self.by_xml(nonce)
        self.spent_nonces.append(nonce)

    def by_accept_hosted(self):
        api = AcceptShop(self.shop)
        form = api.open(answered(api.ask_for_form(settings(duplicateWindow=0)))["token"])
        receipt = form.pay(self.number) if form.kind == "form" else form
        if receipt.answer.status == 500:
            raise Refused("a page that says so")
        self.acknowledged.append(("transactions", re.search(r"ID (\d+)", receipt.content)[1]))
        self.paid_forms.append(form)

    def by_new_profile(self):
        api = ProfileShop(self.shop)
        made = answered(
            api.create(paying_with(self.number), paying_with(), shipToList={"city": "Oslo"})
        )
        self.profile_ids.append(made["customerProfileId"])
        reply = answered(api.charge(api.stored(made), "1.50"))
        assert reply.direct.code == "1/1"
        self.acknowledged.append(("transactions", reply.direct.id))

    def by_gift(self):
        primary = CARD | {"number": self.number}
        answer = GiftShop(self.shop).attempt(300, self.gift, payment_method=primary, currency="USD")
        if answer.status == 500:
            raise Refused(answer.json["code"])
        self.acknowledged.append(("gift-card-transactions", answer.json["id"]))

    def by_wallet(self):
        answer = WalletShop(self.shop).attempt(*self.methods, amounts=(100, 200))
        if answer.status == 500:
            raise Refused(answer.json["title"])
        self.acknowledged.append(("wallet-payments", answer.json["data"]["id"]))

    @contextmanager
    def busy(self):
        stop = threading.Event()

        def pay_until_stopped():
            for pay in itertools.takewhile(
                lambda _: not stop.is_set(), itertools.cycle(self.ways_to_pay)
            ):
                try:
                    pay()
                except Refused as refused:
                    self.failures[str(refused)] += 1
                except urllib3.exceptions.HTTPError:
                    self.failures["no answer"] += 1
                    return

        with ThreadPoolExecutor(THREADS) as threads:
            running = [threads.submit(pay_until_stopped) for _ in range(THREADS)]
            try:
                yield
            finally:
                stop.set()
        for thread in running:
            thread.result()

    def wait_for_more(self, count):
        goal = len(self.acknowledged) + count
        wait_until(lambda: len(self.acknowledged) >= goal, "payments")

    def audit(self):
        """Every acknowledged payment is there, none is there in part, and the cards agree."""
        shop = self.shop
        assert {ApiShop(shop).sale(payment=each).code for each in self.spent_nonces} <= {"E00114"}
        assert not any(form.pay().kind == "receipt" for form in self.paid_forms)
        batches = shop.settle()
        lists = ("transactions", "gift-card-transactions", "wallet-payments")
        stored = {
            name: {each["id"]: each for each in shop.everything(f"/{name}")} for name in lists
        }
        assert [pair for pair in self.acknowledged if pair[1] not in stored[pair[0]]] == []
        profiles = list(shop.everything("/profiles"))
        assert set(self.profile_ids) <= {each["id"] for each in profiles}
        assert {(len(p["payment_profiles"]), len(p["addresses"])) for p in profiles} <= {(2, 1)}

        drawn, settled = Counter(), 0
        for payment in stored["transactions"].values():
            assert payment["status"] in ("held", "authorized", "settled"), payment
            drawn[payment["card_id"]] += Decimal(payment["amount"])
            settled += Decimal(payment["amount"]) if payment["batch_id"] else 0
        for each in shop.items("/cards") + shop.items("/gift-cards"):
            assert FUNDS - Decimal(each["balance"]) == drawn[each["id"]]
        assert sum(Decimal(batch["charge_total"]) for batch in batches) == settled
        for group in shop.everything("/split-tenders"):
            assert (group["status"], group["approved"]) in (("held", "1.23"), ("completed", "5.00"))
        for order in (
            *stored["gift-card-transactions"].values(),
            *stored["wallet-payments"].values(),
        ):
            assert (order["outcome"], order["taken"], len(order["tenders"])) == (
                "paid",
                order["total"],
                2,
            )
        return stored
