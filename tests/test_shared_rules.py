"""Rules that hold through every API."""

import pytest

from tests.support.gift_shop import CARD, PAYPAL, pick, redemptions, reviewed
from tests.support.shop import DAY
from tests.support.wallet_shop import CUSTOMER, errors, refusal


def paying_with(card):
    return {"payment_method": CARD | {"number": card["number"]}}


def test_a_balance_takes_no_other_currency(shop, gift_shop, wallet):
    shop.configure(unlinked_credits=True)
    dollars, yen = shop.card("50.00"), shop.card("5,000", currency="JPY")
    refused = gift_shop.pay(1000, currency="JPY", **paying_with(dollars))
    assert pick(refused, "status error_code") == ("authorization_declined", "incorrect_currency")
    assert "holds USD, and takes no JPY" in shop.remarks()
    assert shop.sale(card_num=yen["number"]).code == "2/2"
    assert shop.sale(type="CREDIT", card_num=yen["number"]).code == "3/39"
    method = wallet.card(number=yen["number"])
    assert errors(wallet.pay(method)) == ["currency_not_supported"]
    unlinked = {"paymentMethodId": method["id"], "refundAllocations": [{"amount": 100}]}
    body = {"merchantTransactionId": "back", "customer": CUSTOMER, **unlinked}
    assert wallet.poll_refund(wallet.call("POST", "/refunds", body)).status == 422
    assert (shop.balance(dollars), shop.balance(yen)) == ("50.00", "5000")


def test_a_card_keeps_the_currency_of_its_first_payment(shop, gift_shop):
    card, gift = shop.card("50.00"), gift_shop.gift(100)
    shop.sale(card_num=card["number"])
    shop.configure(currency="CAD")
    assert shop.sale("11.00", card_num=card["number"]).code == "2/2"
    assert redemptions(gift_shop.pay(900, gift, currency="JPY")) == ["succeeded"]
    assert redemptions(gift_shop.pay(900, gift), "error_code") == ["incorrect_currency"]


def test_a_balance_typed_with_cents_is_never_spent_as_yen(gift_shop):
    paid = gift_shop.pay(900, gift_shop.issued("25.00", 100), currency="JPY")
    assert redemptions(paid, "error_code") == ["incorrect_currency"]


@pytest.mark.parametrize(
    ("currency", "balance", "paid", "left", "too_fine"),
    [("JPY", "5000", "1000", "4001", "0.5"), ("KWD", "5.000", "1.000", "5.000", "0.0005")],
)
def test_each_currency_has_its_own_decimals(
    shop, gift_shop, console, currency, balance, paid, left, too_fine
):
    card = shop.card(balance, currency=currency)
    gift_shop.pay(1000, currency=currency, **paying_with(card))
    entry = shop.last_entry()
    assert f"for {paid} {currency} " in entry["explanation"]
    assert shop.transaction(entry["transaction_id"])["amount"] == paid
    page = console.open(f"transactions/{entry['transaction_id']}").content
    assert f"Total{paid} {currency}" in page.replace(",", "")
    top_up = f"/cards/{card['id']}/top-up"
    assert shop.call("POST", top_up, {"amount": too_fine}).status == 422
    assert shop.control("POST", top_up, {"amount": "1"})["balance"] == left


def test_an_inactive_merchant_takes_no_payment_by_any_api_or_page(shop, gift_shop, wallet):
    pending = gift_shop.pay(900, payment_method=PAYPAL)
    card = wallet.card()
    session = wallet.session()
    shop.configure(active=False)
    assert gift_shop.attempt(900).status == 401
    assert "active setting is off" in shop.last_entry()["explanation"]
    assert refusal(wallet.attempt(card))[:2] == (403, "FORBIDDEN")
    assert gift_shop.decide(pending, "approve").status == 403
    assert wallet.check_out(session, {card["id"]: "90"}, attempt="0").answer.status == 403
    assert [each["status"] for each in shop.items("/transactions")] == ["pending"]


@pytest.mark.parametrize(("buyer", "outcome"), [({}, "succeeded"), (reviewed(), "failed")])
def test_an_authorization_lapses_after_thirty_days(shop, gift_shop, buyer, outcome):
    card = shop.card("50.00", currency="AUD")
    held = gift_shop.pay(1000, **paying_with(card), **buyer)
    captured = gift_shop.pay(700)
    gift_shop.act(captured, "capture")
    shop.advance(30 * DAY - 1)
    assert shop.balance(card) == "40.00"
    shop.advance(1)
    assert "was not captured in 30 days" in shop.last_entry()["explanation"]
    lapsed = pick(gift_shop.fetch(held), "status error_code intent_outcome")
    assert lapsed == ("authorization_voided", "expired_authorization", outcome)
    assert (shop.balance(card), gift_shop.act(held, "capture").status) == ("50.00", 400)
    assert gift_shop.fetch(captured)["status"] == "capture_succeeded"


def test_a_journal_entry_leads_to_its_payments(shop, gift_shop, wallet):
    for pay in (
        lambda: gift_shop.pay(900, gift_shop.gift(100)),
        lambda: wallet.pay(wallet.card(), wallet.card()),
    ):
        paid, entry = pay(), shop.last_entry()
        tenders = shop.items(f"/transactions?order_id={entry['order_id']}")
        assert (len(tenders), tenders[-1]["id"]) == (2, entry["transaction_id"])
    wallet.refund(paid)
    processed = shop.items("/journal")[1]
    assert shop.transaction(processed["transaction_id"])["kind"] == "refund"
