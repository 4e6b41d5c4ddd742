"""The audit finds a shop's mistakes, forgets those that were put right, and blames no tester."""

import pytest

from tests.support.api_shop import ApiShop
from tests.support.console import Console
from tests.support.shop import BANK, DAY, HOUR, MASTERCARD
from tests.support.shopper import direct_post
from tests.support.subscription_shop import SubscriptionShop


def found(shop):
    keys = ("severity", "code", "amount", "at_risk")
    return [" ".join(each[key] for key in keys) for each in shop.items("/audit")]


def lose_a_reply(shop, **fields):
    shop.fault("broken_reply")
    shop.send(shop.sale_form(**fields))
    return shop.items("/transactions")[0]["id"]


def test_a_shop_that_handles_money_correctly_has_no_finding(shop):
    shop.capture(shop.authorize("5.00").id)
    shop.void(shop.sale("6.00").id)
    shop.refund(shop.settled_sale("7.00").id, "2.00")
    shop.sale("70.00", split_tender_id=shop.open_group()[0].split_id)
    shop.void(split_tender_id=shop.open_group()[0].split_id)
    shop.capture(split_tender_id=shop.open_group("90.00")[0].split_id)
    shop.authorize("0.00", address="1 Main St", zip="98004")
    shop.sale("8.00", last_name="One"), shop.sale("8.00", last_name="Two")
    for name in "AB":
        SubscriptionShop(shop).subscribe(name=name)
    shop.advance(60 * DAY)
    assert found(shop) == []


def test_an_open_split_tender_is_a_warning_for_a_day_and_then_an_error(shop):
    first, _ = shop.open_group()
    [finding] = shop.items("/audit")
    assert finding["transaction_ids"] == [first.id]
    assert finding["journal_entry_ids"] == [shop.last_entry()["id"]]
    assert found(shop) == ["warning split-tender-left-open 30.00 shopper"]
    for seconds in (25 * HOUR, 30 * DAY):
        shop.advance(seconds)
        assert found(shop) == ["error split-tender-left-open 30.00 shopper"]


@pytest.mark.parametrize(("invoice", "severity"), [("A", "error"), ("B", "warning")])
def test_a_follow_up_without_the_id_is_an_error_if_the_invoice_is_the_same(shop, invoice, severity):
    first, _ = shop.open_group(invoice_num="A")
    shop.sale("70.00", invoice_num=invoice)
    assert f"{severity} follow-up-without-split-tender-id 30.00 merchant" in found(shop)
    shop.capture(split_tender_id=first.split_id)
    assert found(shop) == []


def test_an_overpaid_order_is_an_error_until_the_excess_is_refunded(shop):
    rest = shop.sale("100.00", split_tender_id=shop.open_group()[0].split_id)
    assert found(shop) == ["error order-overpaid 30.00 shopper"]
    shop.settle()
    shop.refund(rest.id, "30.00")
    assert found(shop) == []


@pytest.mark.parametrize(
    ("second", "wait", "why"),
    [
        ({}, 3 * HOUR, 'they have the invoice "A"'),
        ({"card_num": MASTERCARD}, 0, 'they have the invoice "A"'),
        ({"invoice_num": "B"}, 5, "the same card and are 5 s apart, and their invoices differ"),
        ({"invoice_num": "B"}, HOUR, None),
        ({"invoice_num": "B", "email": "other@example.com"}, 0, None),
        ({"recurring_billing": "TRUE"}, 3 * HOUR, None),
    ],
)
def test_two_charges_look_like_one_order_for_a_reason_that_is_given(shop, second, wait, why):
    order = {"invoice_num": "A", "email": "ada@example.com"}
    shop.sale(**order)
    shop.advance(wait)
    again = shop.sale(**order | second)
    assert [why in each["description"] for each in shop.items("/audit")] == ([True] if why else [])
    shop.void(again.id)
    assert found(shop) == []


def test_a_finished_split_tender_and_a_sale_for_one_invoice_are_a_double_charge(shop):
    shop.sale(
        "70.00", invoice_num="A", split_tender_id=shop.open_group(invoice_num="A")[0].split_id
    )
    shop.sale("100.00", invoice_num="A")
    assert found(shop) == ["warning charged-twice 100.00 shopper"]


@pytest.mark.parametrize(
    "find_out",
    [
        lambda shop, id: ApiShop(shop).details(id),
        lambda shop, _: ApiShop(shop).call("getUnsettledTransactionList"),
        lambda shop, id: shop.void(id),
        lambda shop, _: shop.sale(invoice_num="A"),
    ],
    ids=["a look-up", "a list", "a void", "a duplicate"],
)
def test_a_lost_reply_is_a_warning_until_the_shop_finds_out(shop, find_out):
    lost = lose_a_reply(shop, invoice_num="A")
    assert found(shop) == ["warning result-never-received 10.00 shopper"]
    find_out(shop, lost)
    assert found(shop) == []


def test_a_failed_relay_is_a_warning_until_a_post_gets_through(shop, relay, receiver):
    receiver.behave = lambda handler: handler.answer(status=500)
    direct_post(shop, **relay)
    assert found(shop) == ["warning result-never-received 100.00 shopper"]
    receiver.behave = lambda handler: handler.answer()
    shop.control("POST", f"/deliveries/{shop.last_delivery()['id']}/resend")
    assert found(shop) == []


def test_an_authorization_is_late_by_its_networks_limit(shop):
    shop.authorize("1.50", card_num=MASTERCARD), shop.authorize("2.50")
    amounts = []
    for days in (6, 2, 3, 30):
        shop.advance(days * DAY)
        amounts.append(sorted(each["amount"] for each in shop.items("/audit")))
    assert amounts == [[], ["1.50"], ["1.50", "2.50"], ["1.50", "2.50"]]
    assert {each["code"] for each in shop.items("/audit")} == {"authorization-never-captured"}


@pytest.mark.parametrize("paid_by", [{}, BANK], ids=["card", "eCheck"])
@pytest.mark.parametrize("mend", ["void", "refund"])
def test_a_refund_that_came_too_early_is_a_warning_until_it_is_made(shop, paid_by, mend):
    sale = shop.sale(**paid_by)
    shop.refund(sale.id, "4.00", **paid_by)
    assert found(shop) == ["warning refund-never-made 4.00 shopper"]
    if mend == "void":
        shop.void(sale.id)
    else:
        shop.advance(DAY)
        assert len(found(shop)) == 1
        shop.refund(sale.id, "4.00", **paid_by)
    assert found(shop) == []


def test_a_testers_actions_are_never_blamed_on_the_shop(shop, console):
    token = {"csrf_token": console.open("terminal").inputs["csrf_token"]}
    sale = shop.sale()
    console.open(f"transactions/{sale.id}/refund", method="POST", data=token | {"amount": "1.00"})
    for _ in range(2):
        console.open("try", method="POST", data=token)
    shop.advance(40 * DAY)
    assert len(shop.items("/split-tenders")) == 2
    audit = shop.control("GET", "/audit")
    assert (audit["items"], audit["outcomes_met"]) == ([], ["approved"])


def test_the_outcomes_tell_what_the_shop_has_never_met(shop):
    shop.sale(zip="46282"), shop.open_group(), lose_a_reply(shop)
    audit = shop.control("GET", "/audit")
    assert audit["outcomes_met"] == ["approved", "declined", "partially-approved", "reply-lost"]
    assert "held-for-review" in audit["outcomes_never_met"]


def test_the_page_links_a_finding_to_its_payment_and_its_entry(site, shop):
    first, _ = shop.open_group()
    page = Console(site, shop.login).open("audit")
    assert "30.00 USD at stake, for the shopper" in page.content
    assert f"/transactions/{first.id}" in page.html
    assert f"/journal/{shop.last_entry()['id']}" in page.html
