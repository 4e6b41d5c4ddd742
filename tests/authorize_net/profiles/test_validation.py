"""`validationMode`, and what happens to a card that was stored without it."""

import pytest

from tests.support.api_shop import BANK_ACCOUNT, card
from tests.support.processes import wait_until
from tests.support.profile_shop import BILL_TO, delimited, paying_with
from tests.support.shop import MASTERCARD, VISA

IDENTITY = {"merchantCustomerId": "M1", "email": "ada@example.test"}
BY_BANK = {"payment": {"bankAccount": BANK_ACCOUNT}}


def validations(reply):
    return [*map(delimited, reply["validationDirectResponseList"])]


def test_test_mode_stores_no_transaction_even_where_x_test_request_is_ignored(api, shop):
    shop.configure(ignore_test_request=True, email_merchant=True, email_customer=True)
    [reply] = validations(api.create(paying_with(), mode="testMode", identity=IDENTITY))
    assert reply[1, 7, 8, 10, 12, 13, 14, 24] == (
        "1",
        "0",
        "none",
        "1.00",
        "auth_only",
        "M1",
        "Ada",
        "ada@example.test",
    )
    assert reply[4].startswith("(TESTMODE) ")
    assert reply[9] == "Test transaction for ValidateCustomerPaymentProfile."
    assert reply[33, 34, 35, 36, 37] == ("0.00", "0.00", "0.00", "FALSE", "none")
    assert shop.items("/transactions") == []
    assert [each["subject"] for each in shop.items("/emails")] == ["Merchant Email Receipt"]


@pytest.mark.parametrize(
    ("mode", "payment_profile", "amount"),
    [
        ("liveMode", paying_with(), "0.00"),
        ("liveMode", BY_BANK, "0.01"),
        ("oldLiveMode", {"payment": card()}, "0.01"),
    ],
)
def test_a_live_validation_is_a_real_authorization_that_is_voided_at_once(
    api, shop, mode, payment_profile, amount
):
    [reply] = validations(api.create(payment_profile, mode=mode))
    details = api.details(reply.id)
    assert (reply.code, reply.amount, details["transactionStatus"]) == ("1/1", amount, "voided")
    assert "profile" not in details
    assert "voided at once" in shop.items("/journal")[2]["explanation"]


def test_a_live_validation_gives_the_cent_back_and_is_told_by_silent_post(xml_api, shop, receiver):
    shop.configure(silent_post_url=receiver.url, zero_amount_auth=False)
    number = shop.card("5.00")["number"]
    [reply] = validations(xml_api.create(paying_with(number), mode="liveMode"))
    assert (reply.amount, shop.items("/cards")[0]["balance"]) == ("0.01", "5.00")
    assert wait_until(lambda: receiver.requests, "the post")[0].fields["x_trans_id"] == reply.id


@pytest.mark.parametrize(
    ("bad", "code"),
    [
        ({"payment": card()}, "3/290"),
        (paying_with("4111111111111112"), "3/6"),
        (paying_with(expiry="2020-01"), "3/8"),
        (paying_with(zip="46282"), "2/2"),
        ({"billTo": BILL_TO, "payment": card(cardCode="901")}, "2/65"),
    ],
)
def test_the_first_failed_validation_stops_the_call_and_stores_no_profile(api, shop, bad, code):
    reply = api.create(paying_with(MASTERCARD), bad, BY_BANK, mode="liveMode")
    passed, failed = validations(reply)
    assert (reply.code, reply.message, passed.code, failed.code) == (
        "E00027",
        failed[4],
        "1/1",
        code,
    )
    assert shop.items("/profiles") == []


def test_a_failed_validation_leaves_the_old_card_in_place(api):
    stored = api.store()
    reply = api.update_payment(
        stored, paying_with(MASTERCARD, zip="46282"), validationMode="liveMode"
    )
    assert (reply.code, delimited(reply["validationDirectResponse"]).code) == ("E00027", "2/2")
    assert api.charge(stored).direct[1, 51] == ("1", "XXXX1111")


def test_validation_comes_before_the_duplicate_check_and_names_no_customer_on_an_added_card(api):
    stored = api.store()
    reply = api.add_payment(stored.customer, paying_with(), validationMode="liveMode")
    validated = delimited(reply["validationDirectResponse"])
    assert (reply.code, validated[1, 13, 24]) == ("E00039", ("1", "none", "email@example.com"))


def test_the_validate_call_ships_to_an_address_and_echoes_its_id(api):
    stored = api.store()
    address = api.add_address(stored.customer, {"firstName": "Bo"})["customerAddressId"]
    content = stored.ids | {"customerShippingAddressId": address, "cardCode": "900"}
    reply = api.call("validateCustomerPaymentProfile", **content, validationMode="liveMode")
    assert delimited(reply["directResponse"])[1, 25, 39, 69] == ("1", "Bo", "M", address)
    assert (
        api.call("validateCustomerPaymentProfile", **content, validationMode="none").code
        == "E00013"
    )


def test_a_reason_fault_fails_a_validation_and_spares_a_call_without_one(api, shop):
    shop.fault("reason", reason_code=2)
    assert api.create(paying_with()).code == "I00001"
    assert validations(api.create(paying_with(), mode="liveMode"))[0].code == "2/2"


@pytest.mark.parametrize(
    ("payment", "code"),
    [
        (card("4111111111111112"), "3/6"),
        (card(VISA, "2020-01"), "3/8"),
        ({"bankAccount": BANK_ACCOUNT | {"routingNumber": "121042883"}}, "3/9"),
        ({"bankAccount": {"accountType": "savings", **BANK_ACCOUNT, "echeckType": "CCD"}}, "3/244"),
    ],
)
def test_what_was_stored_without_validation_fails_when_it_is_charged(api, payment, code):
    stored = api.stored(api.create({"payment": payment}))
    assert (api.charge(stored).direct.code, api.pay(stored).outcome) == (
        code,
        f"Error {code} errors",
    )


def test_a_stored_card_expires_on_the_merchants_clock(api, shop):
    stored = api.store(expiry="2030-01")
    assert api.charge(stored).direct.code == "1/1"
    shop.set_clock("2030-02-01T12:00:00Z")
    assert api.charge(stored).direct.code == "3/8"
