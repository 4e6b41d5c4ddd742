"""Recurring Billing's pages, and subscriptions in the control API and the client."""

import pytest

from gateway.testing import Server, TenderboxError
from tests.support.profile_shop import paying_with
from tests.support.shop import MASTERCARD, VISA
from tests.support.subscription_shop import NAMES

TYPED = {"amount": "9.50", "card_number": VISA, "expiry": "12/35"}
TYPED |= {"bill_first_name": "Ada", "bill_last_name": "Tester"}
BANK = {"method": "ECHECK", "routing_number": "121042882", "account_number": "123456"}
BANK |= {"name_on_account": "Ada", "bank_name": "First", "account_type": "savings"}
BANK |= {"echeck_type": "WEB"}
MOVE = "Move the clock to the next payment"


def create(console, **typed):
    return console.open("subscriptions").follow("Create a New ARB").press("Submit", **typed)


def test_a_tester_creates_one_and_walks_its_timeline_to_the_end(console, shop):
    page = create(console, **TYPED, name="Tea club", total_occurrences="2")
    assert page.content.count("Scheduled") == 2
    page = page.press(MOVE)
    assert (page.content.count("Scheduled"), len(page.ids())) == (1, 1)
    assert "payment 1" in console.open(f"transactions/{page.ids()[0]}").content
    page = page.press(MOVE)
    assert (MOVE in page.buttons, shop.items("/subscriptions")[0]["status"]) == (False, "expired")
    listing = console.open("subscriptions")
    assert "Tea club" in listing.press("Search", search="TEA", status="expired").content
    assert "No subscriptions match" in listing.press("Search", status="active").content


def test_each_mistake_is_shown_at_its_input(console, shop):
    page = create(
        console, **TYPED | {"bill_last_name": "", "length": "13", "start_date": "2020-01-01"}
    )
    assert [name for name in page.elements if name.endswith("-error")] == [
        "length-error",
        "start_date-error",
        "bill_last_name-error",
    ]
    assert shop.items("/subscriptions") == []


def test_a_tester_reactivates_edits_and_cancels(console, shop, xml_api):
    made = xml_api.subscribe(billTo=NAMES | {"zip": "46282"})
    page = console.open(f"subscriptions/{made}").press(MOVE)
    assert "Edit the subscription to reactivate it" in page.content
    page = (
        page.follow("Edit Subscription").press("Reactivate Subscription", bill_zip="").press(MOVE)
    )
    shop.fault("reason", reason_code=2)
    page = page.follow("Edit Subscription").press("Update", amount="12").press(MOVE)
    assert [each[2] for each in xml_api.attempts(made)] == ["failed", "paid", "failed"]
    assert (xml_api.state(made), xml_api.read(made)["amount"]) == ("active", "12.00")
    page.press("Cancel Subscription")
    assert xml_api.state(made) == "canceled"


def test_a_subscription_can_be_made_from_a_transaction_or_a_payment_profile(console, shop, xml_api):
    paid = shop.sale(card_num=MASTERCARD, first_name="Ada", last_name="Tester").id
    console.open(f"transactions/{paid}").follow("Create ARB").press("Submit", amount="5")
    stored = xml_api.store()
    console.open(f"profiles/{stored.customer}").follow("Subscribe").press("Submit", amount="5")
    from_profile, from_transaction = shop.items("/subscriptions")
    assert (from_profile["profile_id"], from_transaction["last_four"]) == (stored.customer, "0015")
    assert "cancel that first" in console.open(f"profiles/{stored.customer}").press("Delete").html


def test_a_form_names_the_other_subscriptions_that_share_its_card(console, shop, xml_api):
    stored = xml_api.store(**NAMES)
    ids = {"profile_id": stored.customer, "payment_profile_id": stored.payment}
    own, other, ended = (
        shop.control("POST", "/subscriptions", ids | {"amount": amount})["id"] for amount in "123"
    )
    xml_api.cancel(ended)
    assert f"subscription {other}, which" in console.open(f"subscriptions/{own}/edit").text(
        "shared"
    )
    card = console.open(f"profiles/{stored.customer}/payment-profiles/{stored.payment}")
    assert [each in card.text("shared") for each in (own, other, ended)] == [True, True, False]
    xml_api.cancel(other)
    assert "shared" not in console.open(f"subscriptions/{own}/edit").elements


def test_the_client_lists_subscriptions_and_moves_the_clock_to_the_next_payment(server):
    merchant = Server(server.url).create_merchant()
    made = merchant.create_subscription("9.00", total_occurrences=1)
    assert merchant.advance_to_next_payment(made).status == "expired"
    [payment] = merchant.subscription_payments(made.id)
    assert (payment.created_at, payment.outcome) == (made.next_payment_at, "paid")
    assert merchant.subscriptions() == [merchant.subscription(made)]
    with pytest.raises(TenderboxError, match="is expired, with no date ahead"):
        merchant.advance_to_next_payment(made)
    with pytest.raises(TenderboxError, match="length: The interval must be 1 through 12 months"):
        merchant.create_subscription("9.00", length=13)


def test_a_payment_that_failed_is_missed_and_not_completed(console, shop, xml_api):
    made = xml_api.subscribe(billTo=NAMES | {"zip": "46282"})
    page = console.open(f"subscriptions/{made}").press(MOVE).follow("Edit Subscription")
    page = page.press("Reactivate Subscription", bill_zip="").press(MOVE)
    shop.fault("reason", reason_code=2)
    page = page.press(MOVE).press(MOVE)
    assert [each[2] for each in xml_api.attempts(made)] == ["failed", "paid", "failed", "paid"]
    facts = {dt["text"]: dd["text"] for dt, dd in zip(page.all("dt"), page.all("dd"), strict=True)}
    assert (facts["Completed Payments"], facts["Missed Payments"]) == ("2, with no end", "1")
    assert "and 1 missed" in console.open("subscriptions").content


@pytest.mark.parametrize("paid_by", [{}, BANK], ids=["card", "bank"])
def test_an_input_that_is_blanked_is_either_cleared_or_refused(console, paid_by):
    more = {"trial_occurrences": "2", "trial_amount": "1", "customer_type": "individual"}
    more |= {"name": "Tea", "invoice_number": "7", "description": "Green", "bill_city": "Oslo"}
    edit = create(console, **TYPED | more | paid_by).url + "/edit"
    inputs = ("amount", "start_date", "total_occurrences", "bill_last_name", *more, *paid_by)
    for name in (each for each in inputs if each != "method"):
        page = console.open(edit).press("Update", **{name: ""})
        if f"{name}-error" not in page.elements:
            assert "was saved" in page.content, name
            assert not console.open(edit).form_values("Update").get(name), name


def test_a_profile_that_is_given_a_deleted_ones_id_has_none_of_its_history(console, shop, xml_api):
    old = xml_api.store()
    xml_api.pay(old)
    terms = {"amount": "5", "profile_id": old.customer, "payment_profile_id": old.payment}
    xml_api.update_payment(old, paying_with(**NAMES))
    made = shop.control("POST", "/subscriptions", terms)["id"]
    xml_api.cancel(made)
    shop.settle()
    assert len(console.open(f"profiles/{old.customer}").ids()) == 1
    console.open(f"profiles/{old.customer}").press("Delete")

    card = {"id": old.payment, "card_number": VISA}
    new = {"id": old.customer, "email": "new@b.test", "payment_profiles": [card]}
    shop.control("POST", "/profiles", new)
    page = console.open(f"profiles/{old.customer}")
    assert (page.ids(), made in page.content) == ([], False)
    [charge] = shop.items("/transactions")
    assert charge["id"] not in page.follow("Refund").html
    for path in (f"transactions/{charge['id']}", f"subscriptions/{made}"):
        assert f"/profiles/{old.customer}" not in console.open(path).html
    listed = xml_api.call("getTransactionListForCustomer", customerProfileId=old.customer)
    assert (listed["totalNumInResultSet"], "email" in xml_api.read(made)["profile"]) == ("0", False)
