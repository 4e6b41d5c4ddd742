"""Creating, reading, updating and deleting profiles."""

import json

import pytest

from tests.support.api_shop import BANK_ACCOUNT, card
from tests.support.profile_shop import BILL_TO, ProfileShop, paying_with
from tests.support.shop import MASTERCARD, VISA

IDENTITY = {"merchantCustomerId": "M1", "description": "", "email": "ada@example.test"}
LICENSE = {"number": "D1234567", "state": "WA", "dateOfBirth": "1965-04-23"}
ACCOUNT = {"accountType": "savings", **BANK_ACCOUNT, "echeckType": "CCD", "bankName": "First"}
LISTS = (
    "customerPaymentProfileIdList",
    "customerShippingAddressIdList",
    "validationDirectResponseList",
)


def everything(shop):
    return shop.items("/profiles"), shop.items("/transactions")


def test_a_profile_comes_back_masked_in_order_with_empty_and_absent_kept_apart(api):
    by_bank = {"payment": {"bankAccount": ACCOUNT}, "driversLicense": LICENSE, "taxId": "123456789"}
    by_card = {"customerType": "business", **paying_with(), "defaultPaymentProfile": True}
    created = api.create(by_card, by_bank, identity=IDENTITY, shipToList=[{"city": "Zoë"}, BILL_TO])
    payments, addresses, validations = (created[name] for name in LISTS)
    assert validations == []
    assert api.get(created["customerProfileId"]) == IDENTITY | {
        "customerProfileId": created["customerProfileId"],
        "paymentProfiles": [
            {
                "customerType": "business",
                "billTo": BILL_TO,
                "customerPaymentProfileId": payments[0],
                "defaultPaymentProfile": "true",
                "payment": card("XXXX1111", "XXXX", cardType="Visa"),
            },
            {
                "customerPaymentProfileId": payments[1],
                "payment": {
                    "bankAccount": ACCOUNT
                    | {"routingNumber": "XXXX2882", "accountNumber": "XXXX6789"}
                },
                "driversLicense": {
                    "number": "XXXX4567",
                    "state": "WA",
                    "dateOfBirth": "XX/XX/1965",
                },
                "taxId": "XXXX6789",
            },
        ],
        "shipToList": [
            {"city": "Zoë", "customerAddressId": addresses[0]},
            BILL_TO | {"customerAddressId": addresses[1]},
        ],
    }


@pytest.mark.parametrize("expiry", ["2035-04", "2035-4", "0435", "4/2035"])
def test_the_expiry_and_the_first_six_digits_are_shown_when_asked_for(api, expiry):
    stored = api.store(expiry=expiry)
    options = {"unmaskExpirationDate": True, "includeIssuerInfo": True}
    shown = api.call("getCustomerPaymentProfile", **stored.ids, **options)["paymentProfile"]
    assert shown["customerProfileId"] == stored.customer
    assert shown["payment"] == card("XXXX1111", "2035-04", cardType="Visa", issuerNumber="411111")


def test_a_customer_is_found_by_its_exact_keys_and_the_oldest_wins(api):
    first, second = (
        api.create(identity={"merchantCustomerId": name, "email": "a@b.test"})["customerProfileId"]
        for name in ("one", "two")
    )

    def found(**keys):
        reply = api.call("getCustomerProfile", **keys)
        return reply["profile"]["customerProfileId"] if "profile" in reply else reply.code

    assert found(email="a@b.test") == first
    assert found(merchantCustomerId="two", email="a@b.test") == second
    assert (found(merchantCustomerId="TWO"), found()) == ("E00040", "E00014")


def test_ids_ascend_fit_32_bits_and_are_not_reused_after_a_reset(api, shop):
    assert (api.call("getCustomerProfileIds").code, api.call("getCustomerProfileIds")["ids"]) == (
        "I00001",
        [],
    )
    ids = [api.store().customer for _ in range(2)]
    assert api.call("getCustomerProfileIds")["ids"] == ids
    shop.control("POST", "/reset")
    assert api.call("getCustomerProfileIds")["ids"] == []
    assert int(ids[0]) < int(ids[1]) < int(api.store().customer) < 2**31


def test_a_duplicate_customer_is_named_only_in_the_text_and_case_matters(api):
    existing = api.create(identity=IDENTITY)["customerProfileId"]
    again = api.create(identity={"merchantCustomerId": "M1", "email": "ada@example.test"})
    assert (again.code, again.message) == (
        "E00039",
        f"A duplicate record with ID {existing} already exists.",
    )
    assert ("customerProfileId" in again, [again[name] for name in LISTS]) == (False, [[], [], []])
    assert api.create(identity=IDENTITY | {"merchantCustomerId": "m1"}).code == "I00001"


def test_a_duplicate_child_is_answered_with_the_existing_ones_id(api):
    stored = api.store()
    again = api.add_payment(stored.customer, paying_with(expiry="2036-01"))
    assert (again.code, again["customerPaymentProfileId"]) == ("E00039", stored.payment)
    assert again.message == "A duplicate customer payment profile already exists."
    assert api.add_payment(stored.customer, paying_with(zip="98005")).code == "I00001"
    first, second = (api.add_address(stored.customer, {"city": city}) for city in "AB")
    assert (second.code, second["customerAddressId"]) == ("E00039", first["customerAddressId"])


def test_a_customer_has_at_most_10_payment_profiles_and_100_addresses(xml_api):
    cards, addresses = [paying_with(zip=n) for n in range(11)], [{"zip": n} for n in range(101)]
    assert xml_api.create(*cards).code == "E00042"
    assert xml_api.create(shipToList=addresses).code == "E00043"
    customer = xml_api.create(*cards[:10], shipToList=addresses[:100])["customerProfileId"]
    assert [xml_api.add_payment(customer, cards[n]).code for n in (10, 0)] == ["E00042", "E00039"]
    assert xml_api.add_address(customer, addresses[100]).code == "E00043"


@pytest.mark.parametrize(
    ("payment_profile", "code", "text", "cause"),
    [
        (paying_with("411111111111"), "E00015", "length is invalid for Card Number", "13 to 16"),
        (paying_with("1111"), "E00015", "length is invalid for Card Number", "13 to 16"),
        (paying_with("41111111111111x1"), "E00013", "Card Number is invalid.", "must be digits"),
        (paying_with("XXXX1111"), "E00013", "Card Number is invalid.", "only an update"),
        (paying_with(expiry="XXXX"), "E00013", "Expiration Date is invalid.", "not a month"),
        (paying_with(expiry="2035-13"), "E00013", "Expiration Date is invalid.", "not a month"),
        ({"billTo": BILL_TO}, "E00029", "Payment information is required.", "payment is missing"),
        (
            {"payment": {"bankAccount": BANK_ACCOUNT | {"routingNumber": "12"}}},
            "E00015",
            "Routing",
            "9 digits",
        ),
        (paying_with(MASTERCARD), "E00039", "duplicate customer payment", "in this request"),
    ],
)
def test_a_bad_payment_profile_gets_its_code_and_nothing_is_stored(
    api, shop, payment_profile, code, text, cause
):
    reply = api.create(paying_with(MASTERCARD), payment_profile)
    assert (reply.code, text in reply.message) == (code, True)
    assert cause in shop.last_entry()["explanation"]
    assert everything(shop) == ([], [])


def test_a_customer_needs_one_of_its_three_fields(api):
    assert api.create(identity={"description": " "}).code == "E00041"
    changed = {"customerProfileId": api.store().customer}
    assert api.call("updateCustomerProfile", profile=changed).code == "E00041"


def test_an_unknown_id_is_e00040_and_the_journal_says_whose_it_is(api, shop, site):
    own, other, foreign = api.store(), api.store(), ProfileShop(site.new_shop()).store()
    for customer, payment, cause in [
        (foreign.customer, foreign.payment, "has no customer profile"),
        (own.customer, other.payment, f"belongs to customer profile {other.customer}"),
        (own.payment, own.customer, "that is the id of a payment profile"),
        (own.customer, "9" * 30, "has no payment profile"),
    ]:
        ids = {"customerProfileId": customer, "customerPaymentProfileId": payment}
        reply = api.call("deleteCustomerPaymentProfile", **ids)
        assert (reply.code, reply.message) == ("E00040", "The record cannot be found.")
        assert cause in shop.last_entry()["explanation"]
    assert api.call("getCustomerProfile", customerProfileId="").code == "E00003"


def test_an_update_erases_what_it_leaves_out_and_the_journal_says_so(api, shop):
    stored = api.stored(api.create(paying_with(), identity=IDENTITY))
    changed = {"email": "new@example.test", "customerProfileId": stored.customer}
    assert api.call("updateCustomerProfile", profile=changed).code == "I00001"
    assert "This erased merchantCustomerId" in shop.last_entry()["remarks"][0]
    api.update_payment(stored, {"billTo": {"zip": "1"}, "payment": card("XXXX1111", "XXXX")})
    assert "billTo.firstName, billTo.lastName, billTo.address:" in shop.last_entry()["remarks"][0]
    profile = api.get(stored.customer)
    assert (profile.pop("paymentProfiles")[0]["billTo"], profile) == ({"zip": "1"}, changed)


@pytest.mark.parametrize(
    ("sent", "kept"),
    [
        (("XXXX1111", "XXXX"), ("XXXX1111", "2035-12")),
        (("XXXX1111", "2036-01"), ("XXXX1111", "2036-01")),
        ((MASTERCARD, "XXXX"), ("XXXX0015", "2035-12")),
        (("XXXX0015", "2036-01"), "E00013"),
        (("1111", "2036-01"), "E00015"),
    ],
)
def test_a_mask_in_an_update_keeps_the_stored_value_if_it_is_that_values(api, sent, kept):
    stored = api.store()
    reply = api.update_payment(stored, paying_with(*sent))
    [shown] = api.get(stored.customer, unmaskExpirationDate=True)["paymentProfiles"]
    now = tuple(shown["payment"]["creditCard"].values())[:2]
    assert (reply.code, now) == (
        ("I00001", kept) if kept[0] != "E" else (kept, ("XXXX1111", "2035-12"))
    )
    assert api.charge(stored).direct.code == "1/1"


def test_what_a_get_gives_can_be_sent_back_as_an_update(api):
    by_bank = {
        "payment": {"bankAccount": BANK_ACCOUNT},
        "driversLicense": LICENSE,
        "taxId": "12345678",
    }
    stored = api.stored(api.create(by_bank))
    [before] = api.get(stored.customer)["paymentProfiles"]
    sent = {name: before[name] for name in by_bank}
    assert api.update_payment(stored, sent).code == "I00001"
    assert api.get(stored.customer)["paymentProfiles"] == [before]
    assert api.charge(stored).direct[11, 51] == ("ECHECK", "XXXX6789")
    assert api.update_payment(stored, sent | {"taxId": "XXXX0000"}).code == "E00013"
    assert api.update_payment(stored, paying_with(VISA)).code == "I00001"


def test_a_new_default_replaces_the_old_and_none_is_made_by_itself(api):
    customer = api.store().customer

    def default(call, element, key):
        reply = api.call(call, customerProfileId=customer)
        return reply[element][key] if element in reply else reply.code

    payment = ("getCustomerPaymentProfile", "paymentProfile", "customerPaymentProfileId")
    address = ("getCustomerShippingAddress", "address", "customerAddressId")
    assert (default(*payment), default(*address)) == ("E00121", "E00121")
    for zip_code in "12":
        paying = api.add_payment(
            customer, paying_with(zip=zip_code) | {"defaultPaymentProfile": True}
        )
        shipping = api.add_address(customer, {"zip": zip_code}, defaultShippingAddress=True)
    changed = {"zip": "3", "customerAddressId": shipping["customerAddressId"]}
    api.call("updateCustomerShippingAddress", customerProfileId=customer, address=changed)
    assert (default(*payment), default(*address)) == (paying[payment[2]], shipping[address[2]])


@pytest.mark.parametrize(
    ("address", "code", "text"),
    [
        ({"zip": "1"}, "E00014", "Customer Address ID is required."),
        ({"customerAddressId": "5"}, "E00040", "Cannot find the specified shipping address."),
    ],
)
def test_an_address_update_needs_an_id_that_is_known(api, address, code, text):
    content = {"customerProfileId": api.store().customer, "address": address}
    reply = api.call("updateCustomerShippingAddress", **content)
    assert (reply.code, reply.message) == (code, text)


def test_deleting_takes_the_children_leaves_the_transactions_and_works_once(api, shop):
    stored = api.store()
    address = api.add_address(stored.customer, BILL_TO)["customerAddressId"]
    paid = api.charge(stored).direct.id
    owner = {"customerProfileId": stored.customer}
    for call, ids in [
        ("deleteCustomerShippingAddress", owner | {"customerAddressId": address}),
        ("deleteCustomerProfile", owner),
    ]:
        assert [api.call(call, **ids).code for _ in range(2)] == ["I00001", "E00040"]
    month = {"searchType": "cardsExpiringInMonth", "month": "2035-12"}
    assert api.call("getCustomerPaymentProfileList", **month).code == "I00004"
    assert api.status(paid) == "capturedPendingSettlement"


def test_cards_that_expire_in_a_month_are_listed_ten_at_a_time_with_numbers_for_ids(shop):
    api = ProfileShop(shop, "json")
    stored = [api.stored(api.create({"payment": card(expiry="2031-05")})) for _ in range(11)]
    api.store()
    month = {"searchType": "cardsExpiringInMonth", "month": "2031-05"}
    first = json.loads(api.call("getCustomerPaymentProfileList", **month).text)
    assert (first["totalNumInResultSet"], len(first["paymentProfiles"])) == (11, 10)
    assert first["paymentProfiles"][0] == {
        "customerPaymentProfileId": int(stored[0].payment),
        "customerProfileId": int(stored[0].customer),
        "billTo": {},
        "payment": card("XXXX1111", "XXXX", cardType="Visa"),
    }
    paged = {
        "sorting": {"orderBy": "id", "orderDescending": True},
        "paging": {"limit": 5, "offset": 3},
    }
    [last] = api.call("getCustomerPaymentProfileList", **month, **paged)["paymentProfiles"]
    assert last["customerPaymentProfileId"] == stored[0].payment
    assert (
        api.call("getCustomerPaymentProfileList", **month | {"month": "2031-13"}).code == "E00013"
    )
    other_form = api.call("getCustomerPaymentProfileList", **month | {"month": "0531"})
    assert (other_form["totalNumInResultSet"], "read as 2031-05" in shop.remarks()) == ("11", True)


def test_every_way_to_a_profile_is_refused_when_the_setting_is_off(api, shop):
    stored = api.store()
    shop.configure(stored_profiles=False)
    replies = [api.create(), api.charge(stored), api.pay(stored)]
    assert ({each.code for each in replies}, api.sale().code) == ({"E00044"}, "I00001")


def test_a_fault_keeps_a_new_customer_or_card_unknown_for_a_while(api, shop):
    shop.fault("unknown_profile", seconds=10, times=2)
    stored = api.store()
    assert (
        api.charge(stored).code
        == api.call("getCustomerProfile", customerProfileId=stored.customer).code
        == "E00040"
    )
    assert "unknown for 10 more seconds" in shop.last_entry()["explanation"]
    shop.advance(10)
    added = stored._replace(
        payment=api.add_payment(stored.customer, paying_with(MASTERCARD))[
            "customerPaymentProfileId"
        ]
    )
    assert (api.charge(stored).code, api.charge(added).code) == ("I00001", "E00040")
    shop.advance(10)
    assert api.charge(added).code == api.charge(api.store()).code == "I00001"


def test_an_update_without_a_billing_address_keeps_it_and_an_empty_one_erases_it(api, shop):
    stored, masked = api.store(), {"payment": card("XXXX1111", "2036-01")}
    assert (api.update_payment(stored, masked).code, shop.remarks()) == ("I00001", "")
    assert api.get(stored.customer)["paymentProfiles"][0]["billTo"] == BILL_TO
    api.update_payment(stored, {"billTo": {}} | masked)
    assert api.get(stored.customer)["paymentProfiles"][0]["billTo"] == ""


@pytest.mark.parametrize(
    ("sent", "types"),
    [({}, ("checking", "WEB")), ({"accountType": "businessChecking"}, ("businessChecking", "CCD"))],
)
def test_a_bank_account_without_types_comes_back_with_the_usual_ones(api, sent, types):
    stored = api.stored(api.create({"payment": {"bankAccount": sent | BANK_ACCOUNT}}))
    account = api.get(stored.customer)["paymentProfiles"][0]["payment"]["bankAccount"]
    assert (account["accountType"], account["echeckType"]) == types
