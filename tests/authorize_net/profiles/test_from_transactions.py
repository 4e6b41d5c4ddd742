"""Making a profile from a transaction, afterwards or in the same call."""

import pytest

from tests.support.api_shop import card
from tests.support.shop import BANK, MASTERCARD

ORDER = {"cust_id": "M1", "email": "a@b.test", "last_name": b"M\xfcller", "ship_to_city": "Oslo"}


def test_a_posted_authorization_becomes_a_profile_whose_card_keeps_its_balance(api, shop):
    paid = shop.authorize(card_num=MASTERCARD, **ORDER).id
    reply = api.from_transaction(paid, defaultPaymentProfile=True)
    stored = api.stored(reply)
    assert (reply.root, reply["validationDirectResponseList"]) in [
        (root, []) for root in (None, "createCustomerProfileResponse")
    ]
    profile = api.get(stored.customer, unmaskExpirationDate=True, includeIssuerInfo=True)
    assert (profile["merchantCustomerId"], profile["shipToList"][0]["city"]) == ("M1", "Oslo")
    assert profile["paymentProfiles"] == [
        {
            "billTo": {"lastName": "Müller"},
            "customerPaymentProfileId": stored.payment,
            "defaultPaymentProfile": "true",
            "payment": card("XXXX0015", "2035-12", cardType="MasterCard", issuerNumber="542400"),
        }
    ]
    shop.card("3.00", number=MASTERCARD)
    assert api.charge(stored, "9", "x_allow_partial_auth=true").direct.amount == "3.00"
    assert api.from_transaction(paid).code == "E00039"


def test_an_echeck_is_added_to_a_named_customer_or_to_one_that_is_sent(api, shop):
    paid, existing = shop.sale(**BANK).id, api.store()
    added = api.stored(api.from_transaction(paid, customerProfileId=existing.customer))
    assert (added.customer, api.charge(added).direct[1, 11]) == (existing.customer, ("1", "ECHECK"))
    new = api.stored(api.from_transaction(paid, customer={"description": "Sent"}))
    assert api.get(new.customer)["description"] == "Sent"


def test_a_transaction_that_cannot_become_a_profile_gets_its_own_code(api, shop):
    refund = shop.refund(shop.settled_sale(**ORDER).id, "1").id
    ids = ["5", shop.sale(zip="46282", **ORDER).id, refund, shop.sale().id]
    assert [api.from_transaction(each).code for each in ids] == [
        "E00099",
        "E00099",
        "E00100",
        "E00102",
    ]
    assert shop.items("/profiles") == []


def test_create_profile_stores_the_card_after_the_payment(api):
    order = {"amount": "5", "payment": card(), "profile": {"createProfile": True}}
    made = api.transact("authCapture", **order, customer={"id": "M1"})["profileResponse"]
    assert (made["messages"]["resultCode"], made["customerShippingAddressIdList"]) == ("Ok", [])
    assert api.get(made["customerProfileId"])["merchantCustomerId"] == "M1"
    order |= {"payment": card(MASTERCARD)}
    order["profile"] |= {"customerProfileId": made["customerProfileId"]}
    api.transact("authCapture", **order)
    assert len(api.get(made["customerProfileId"])["paymentProfiles"]) == 2


@pytest.mark.parametrize(
    ("more", "outcome", "code"),
    [({}, "Ok 1/1", "E00102"), ({"billTo": {"zip": "46282"}}, "Ok 2/2 errors", "E00101")],
)
def test_a_profile_that_cannot_be_made_fails_alone(api, shop, more, outcome, code):
    reply = api.transact(
        "authCapture", amount="5", payment=card(), profile={"createProfile": True}, **more
    )
    assert (reply.outcome, reply["profileResponse"]["messages"]["message"][0]["code"]) == (
        outcome,
        code,
    )
    assert f"createProfile gave {code}" in shop.last_entry()["remarks"][0]
