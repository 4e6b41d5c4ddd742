"""What the example shop's pages show when things go wrong, and what the check cannot try."""

import re
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

import pytest

from tests.support.example_shop import running_example_shop, statuses
from tests.support.processes import wait_until
from tests.support.shop import VISA


@pytest.fixture
def kettle_shop(live_shop, tmp_path):
    with running_example_shop(live_shop, tmp_path) as shop:
        yield shop


@pytest.fixture
def order(kettle_shop):
    return Order(kettle_shop)


class Order:
    def __init__(self, shop):
        self.shop, self.path = shop, shop.send("POST", "/orders").headers["Location"]
        self.number = self.path.rpartition("/")[2]

    def post(self, path, **fields):
        """Submit a form, and return the page that it leads to."""
        headers = {"Content-Type": "application/x-www-form-urlencoded"}
        answer = self.shop.send("POST", path, urlencode(fields), headers)
        return self.shop.send("GET", answer.headers["Location"]) if answer.status == 303 else answer

    def pay(self, number=VISA):
        return self.post(f"{self.path}/pay", due="100.00", x_card_num=number, x_exp_date="12/35")

    def refund(self, amount):
        return self.post(f"/back-office{self.path}/refund", total="100.00", amount=amount)

    def tidy(self, **fields):
        return self.post("/back-office/tidy", **fields)

    def books(self):
        """The status and the sum kept, as the merchant sees them."""
        page = self.shop.send("GET", "/back-office")
        return tuple(text_of(page, f"{name}-{self.number}") for name in ("status", "kept"))


def text_of(page, id):
    return re.search(f'id="{id}">([^<]*)', page.text)[1].strip()


def test_a_held_payment_offers_no_pay_button_and_is_paid_once_approved(live_shop, order):
    live_shop.fault("reason", reason_code=253)
    page = order.pay()
    assert (text_of(page, "status"), "<button" in page.text) == ("pending", False)

    [held] = live_shop.items("/transactions")
    live_shop.control("POST", f"/transactions/{held['id']}/review", {"decision": "approve"})
    assert text_of(order.shop.send("GET", order.path), "status") == "paid"


@pytest.mark.parametrize("fault", ["lose_reply", "cut_reply", "broken_reply"])
def test_a_charge_whose_reply_fails_shows_as_paid(live_shop, order, fault):
    live_shop.fault(fault)

    assert text_of(order.pay(), "status") == "paid"
    assert statuses(live_shop) == [("100.00", "captured")]


def test_after_a_503_the_shopper_is_told_and_can_pay_again(live_shop, order):
    live_shop.fault("http_error")

    assert text_of(order.pay(), "message").startswith("The gateway did not answer.")
    assert text_of(order.pay(), "status") == "paid"


def test_an_order_takes_no_other_card_while_the_gateway_cannot_be_asked(live_shop, order):
    order.shop.send("GET", order.path)
    live_shop.fault("lose_reply", times=None)
    assert text_of(order.pay(), "status") == "pending"
    order.pay("5424000000000015")
    assert order.tidy().status == 503

    live_shop.control("DELETE", "/faults")
    live_shop.settle()
    order.tidy()
    assert (order.books(), statuses(live_shop)) == (("paid", "100.00"), [("100.00", "settled")])


def test_a_double_click_during_a_slow_reply_shows_the_paid_order(live_shop, order):
    live_shop.fault("delay", seconds=1)
    with ThreadPoolExecutor() as threads:
        first = threads.submit(order.pay)
        wait_until(lambda: statuses(live_shop), "the first click's charge")
        pages = [order.pay(), first.result()]

    assert [text_of(each, "status") for each in pages] == ["paid", "paid"]
    assert statuses(live_shop) == [("100.00", "captured")]


@pytest.mark.parametrize(
    "fields", [{"invoice_num": "other"}, {"type": "AUTH_ONLY"}, {"amount": "1.00"}]
)
def test_a_browser_cannot_claim_a_payment_that_does_not_pay_the_order(live_shop, order, fields):
    paid = live_shop.sale(**{"amount": "100.00", "invoice_num": order.number} | fields)

    assert text_of(order.post(f"{order.path}/hosted", transId=paid.id), "status") == "open"


def test_the_job_leaves_a_part_paid_order_until_it_is_abandoned(live_shop, order):
    order.pay(live_shop.card("30.00")["number"])
    order.tidy()
    assert statuses(live_shop) == [("30.00", "held")]
    order.tidy(hours=0)
    assert (order.books(), statuses(live_shop)) == (("cancelled", "0.00"), [("30.00", "voided")])


def test_a_second_payment_that_has_settled_unseen_is_refunded(live_shop, order):
    order.pay()
    live_shop.settled_sale("100.00", invoice_num=order.number, card_num="5424000000000015")
    order.tidy()

    assert order.books() == ("paid", "100.00")
    assert [each["kind"] for each in live_shop.items("/transactions")] == ["refund", "sale", "sale"]


def test_a_refund_is_made_once_despite_a_lost_reply_and_a_double_click(live_shop, order):
    order.pay()
    live_shop.settle()
    live_shop.fault("lose_reply", match={"type": "CREDIT"})
    assert [order.refund(" $5").status for _ in range(2)] == [200, 400]
    live_shop.advance(600)  # The gateway would no longer refuse a second one as a duplicate.
    order.tidy()

    assert order.books() == ("paid", "95.00")
    assert statuses(live_shop) == [("100.00", "settled"), ("5.00", "captured")]


def test_a_refund_that_is_no_amount_or_too_much_changes_nothing(order):
    order.pay()

    typed = ("", "0", "-1", "NaN", "1.001", "100.01")
    assert {order.refund(each).status for each in typed} == {400}
    assert order.books() == ("paid", "100.00")
