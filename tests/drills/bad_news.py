"""Returns, failed batches and holds, one after another, and an audit of them afterwards."""

import itertools
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from decimal import Decimal

import urllib3

from tests.drills.traffic import FUNDS
from tests.support.shop import BANK, DAY


class BadNews:
    """A merchant of its own, since its clock moves. Each step copes with what a kill has left."""

    def __init__(self, site):
        settings = {"issuer_hold_days": 2, "enhanced_ccv_filter": True}
        self.shop = site.new_shop(echeck_monthly_ceiling=None, **settings)
        self.card = self.shop.card(str(FUNDS))
        self.returned, self.failed = [], []  # The server has acknowledged these.
        self.steps = (self.return_an_echeck, self.leave_holds, self.fail_a_batch, self.wait_a_day)
        self._turns = itertools.cycle(self.steps)

    def return_an_echeck(self):
        sale = self.shop.settled_sale("3.00", **BANK)
        if self.shop.status(sale.id) == "settled":
            self.shop.return_echeck(sale.id, after_days=len(self.returned) % 2)
            self.returned.append(sale.id)

    def leave_holds(self):
        held = self.shop.sale("2.00", card_num=self.card["number"], card_code="901")
        self.shop.control("POST", f"/transactions/{held.id}/review", {"decision": "decline"})
        self.shop.void(self.shop.sale("1.00", card_num=self.card["number"]).id)

    def fail_a_batch(self):
        self.shop.sale("4.00", card_num=self.card["number"])
        self.failed += [each["id"] for each in self.shop.fail_settlement()]

    def wait_a_day(self):
        for batch in list(self.shop.everything("/batches")):
            if batch["status"] == "failed":
                self.shop.reset_batch(batch)
        self.shop.advance(DAY)

    @contextmanager
    def until_killed(self, site):
        def go_on():
            with suppress(urllib3.exceptions.HTTPError):
                for step in self._turns:
                    step()

        self.shop.site = site
        with ThreadPoolExecutor(1) as thread:
            running = thread.submit(go_on)
            try:
                yield
            finally:
                site.process.kill()
        running.result()

    def audit(self, site):
        """Nothing acknowledged is lost, nothing happened twice or in part, and the card agrees."""
        shop, self.shop.site = self.shop, site
        shop.control("DELETE", "/faults")
        for step in (*self.steps, self.wait_a_day, self.wait_a_day):
            step()
        payments, batches = (
            list(shop.everything("/transactions")),
            list(shop.everything("/batches")),
        )

        def having(*statuses):
            return [each for each in payments if each["status"] in statuses]

        def total(records, key):
            return sum(Decimal(each[key]) for each in records)

        items = Counter((each["original_id"], each["id"]) for each in having("returned_item"))
        assert items == Counter(
            (each["id"], each["returned_item_id"]) for each in having("returned")
        )
        assert set(self.returned) <= {each["id"] for each in having("returned")}
        reset = [each["id"] for each in batches if each["status"] == "reset"]
        mailed = [each for each in shop.everything("/emails") if each["subject"].startswith("Fail")]
        assert set(self.failed) <= set(reset)
        assert (len(mailed), having("captured", "settlement_error")) == (len(reset), [])
        settled = [each for each in batches if each["status"] == "settled"]
        assert total(settled, "charge_total") == total(having("settled", "returned"), "amount")
        assert total(settled, "return_total") == total(having("returned"), "amount")
        drawing = [
            each for each in having("settled", "authorized_pending_review") if each["card_id"]
        ]
        assert FUNDS - Decimal(shop.balance(self.card)) == total(drawing, "amount")
        return {"eChecks returned": len(items), "batches failed and reset": len(reset)}
