"""The six calls, and their refusals."""

import json

import pytest

from tests.support.api_shop import BANK_ACCOUNT, card
from tests.support.profile_shop import Stored, paying_with
from tests.support.shop import MASTERCARD
from tests.support.subscription_shop import NAMES, SubscriptionShop, codes_of, schedule

BY_BANK = {"bankAccount": BANK_ACCOUNT}
BY_PROFILE = {"payment": None, "billTo": None}


def test_creating_charges_nothing_and_makes_a_profile_of_its_own(api, shop):
    customer = {"id": "M1", "email": "a@b.test", "phoneNumber": "555"}
    more = {"name": "Tea", "customer": customer, "shipTo": {"city": "Oslo"}}
    reply = api.try_to_subscribe(**more, order={"invoiceNumber": "A"}, payment=card(cardCode="901"))
    made, ids = reply["subscriptionId"], reply["profile"]
    shown = api.read(made)
    assert shown.pop("paymentSchedule") | {"startDate": ""} == {
        "interval": {"length": "1", "unit": "months"},
        "startDate": "",
        "totalOccurrences": "9999",
        "trialOccurrences": "0",
    }
    assert shown == {
        "name": "Tea",
        "amount": "10.00",
        "trialAmount": "0.00",
        "status": "active",
        "profile": {
            "merchantCustomerId": "M1",
            "description": f"Profile created by Subscription: {made}",
            "email": "a@b.test",
            "customerProfileId": ids["customerProfileId"],
            "paymentProfile": {
                "customerType": "individual",
                "billTo": NAMES | {"phoneNumber": "555"},
                "customerPaymentProfileId": ids["customerPaymentProfileId"],
                "payment": card("XXXX1111", "XXXX", cardType="Visa"),
            },
            "shippingProfile": {"city": "Oslo", "customerAddressId": ids["customerAddressId"]},
        },
        "order": {"invoiceNumber": "A"},
    }
    assert shop.items("/transactions") == []


def test_json_has_numbers_and_a_start_date_with_a_time(shop):
    api = SubscriptionShop(shop, "json")
    made = api.subscribe()
    shown = json.loads(api.call("ARBGetSubscription", subscriptionId=made).text)["subscription"]
    assert (shown["amount"], shown["paymentSchedule"]["startDate"]) == (10, "2030-01-31T00:00:00")
    listed = json.loads(api.call("ARBGetSubscriptionList", searchType="subscriptionActive").text)
    [entry] = listed["subscriptionDetails"]
    assert (entry["id"], entry["createTimeStampUTC"]) == (int(made), "2030-01-15T18:00:00.000")


def test_the_status_is_repeated_with_a_capital_and_a_note_unless_that_is_turned_off(api, shop):
    made, note = api.subscribe(), "Status with a capital 'S' is obsolete."
    found, unknown = (api.call("ARBGetSubscriptionStatus", subscriptionId=n) for n in (made, 1))
    assert (found["status"], found["Status"], note in found.text) == ("active", "active", True)
    assert (unknown.code, note in unknown.text) == ("E00035", True)
    shop.configure(obsolete_status_element=False)
    plain = api.call("ARBGetSubscriptionStatus", subscriptionId=made)
    assert (set(plain), "note" in plain.text) == ({"messages", "status"}, False)


@pytest.mark.parametrize(
    ("terms", "codes"),
    [
        ({"paymentSchedule": None}, "E00030 E00032"),
        ({"paymentSchedule": schedule(total=None)}, "E00030"),
        ({"amount": None, "payment": None, "billTo": None}, "E00031 E00029 E00014 E00014"),
        ({"amount": "0.00"}, "E00003"),
        ({"amount": "1" * 20}, "E00013"),
        ({"paymentSchedule": schedule(start="2030-02-30")}, "E00003"),
        ({"paymentSchedule": schedule(6, "days")}, "E00022"),
        ({"paymentSchedule": schedule(13, start="2030-01-14")}, "E00022 E00017"),
        ({"payment": card(expiry="2029-12")}, "E00013 E00018"),
        (
            {"payment": card(expiry="2030-01"), "paymentSchedule": schedule(start="2030-02-01")},
            "E00018",
        ),
        ({"payment": card("4111111111111112")}, "E00013"),
        ({"payment": card("1111")}, "E00015"),
        ({"paymentSchedule": schedule(trial=0), "trialAmount": "1"}, "E00024"),
        ({"trialAmount": "1"}, "E00026"),
        ({"paymentSchedule": schedule(trial=1)}, "E00026"),
        ({"paymentSchedule": schedule(total=2, trial=2), "trialAmount": "1"}, "E00028"),
        (BY_PROFILE | {"profile": Stored("1", "2").ids}, "E00040"),
    ],
)
def test_every_failed_check_is_listed_in_order_and_nothing_is_stored(api, shop, terms, codes):
    assert codes_of(api.try_to_subscribe(**terms)) == codes.split()
    assert all(code in shop.last_entry()["explanation"] for code in codes.split())
    assert shop.items("/subscriptions") == shop.items("/profiles") == []


def test_a_profile_cannot_come_with_what_it_has_itself(api):
    stored = api.store()
    ids = stored.ids | {
        "customerAddressId": api.add_address(stored.customer, NAMES)["customerAddressId"]
    }
    everything = api.try_to_subscribe(profile=ids, customer={"id": "M"}, shipTo=NAMES)
    assert codes_of(everything) == ["E00091", "E00093", "E00108", "E00109"]
    alone = {"customerProfileId": stored.customer}
    assert codes_of(api.try_to_subscribe(**BY_PROFILE, profile=alone)) == ["E00110"]
    nameless = api.stored(api.create({"payment": card()}))
    assert codes_of(api.try_to_subscribe(**BY_PROFILE, profile=nameless.ids)) == ["E00014"] * 2
    assert api.try_to_subscribe(**BY_PROFILE, profile=ids)["profile"] == ids


def test_the_start_date_is_compared_with_the_date_in_mountain_time(xml_api, shop):
    shop.set_clock("2030-01-16T06:59:00Z")
    assert xml_api.try_to_subscribe(paymentSchedule=schedule(start="2030-01-15")).code == "I00001"
    shop.advance(120)  # It is still the 15th for the merchant, in Pacific time.
    assert xml_api.try_to_subscribe(paymentSchedule=schedule(start="2030-01-15")).code == "E00017"


def test_the_account_must_have_the_service_and_echecks(api, shop):
    shop.configure(accept_echeck=False)
    assert api.try_to_subscribe(payment=BY_BANK).code == "E00020"
    shop.configure(recurring_billing=False)
    assert api.try_to_subscribe().code == "E00025"


def test_a_duplicate_names_the_older_one_even_if_that_is_canceled(api):
    same = {"order": {"invoiceNumber": "A"}}
    older = api.subscribe(**same)
    api.cancel(older)
    again = api.try_to_subscribe(
        **same, name="B", payment=card(expiry="2036-01"), paymentSchedule=schedule(total=3)
    )
    assert (again.code, f"duplicate of Subscription {older}. A duplicate" in again.message) == (
        "E00012",
        True,
    )
    assert api.try_to_subscribe(**same, amount="10.01").code == "I00001"


def test_an_update_changes_only_what_it_is_sent(api):
    made = api.subscribe(name="Tea", billTo=NAMES | {"zip": "1"})
    before = api.read(made)
    assert api.change(made, paymentSchedule="").code == "I00001"
    assert api.read(made) == before
    api.change(
        made,
        amount="12",
        payment=card("XXXX1111", "2036-01"),
        billTo={"zip": "2"},
        shipTo={"city": "Oslo"},
    )
    after = api.read(made)
    assert (after["name"], after["amount"], after["profile"]["shippingProfile"]["city"]) == (
        "Tea",
        "12.00",
        "Oslo",
    )
    assert after["profile"]["paymentProfile"]["billTo"] == NAMES | {"zip": "2"}


@pytest.mark.parametrize(
    ("terms", "code"),
    [
        ({"paymentSchedule": schedule()}, "I00001"),
        ({"paymentSchedule": schedule(start="2030-06-01")}, "E00033"),
        ({"paymentSchedule": schedule(2)}, "E00034"),
        ({"payment": BY_BANK}, "E00036"),
        ({"payment": card("XXXX0000", "XXXX")}, "E00013"),
        ({"paymentSchedule": schedule(total=2)}, "E00013"),
        ({"paymentSchedule": schedule(trial=5), "trialAmount": "1"}, "E00013"),
        ({"billTo": {"lastName": ""}}, "E00014"),
    ],
)
def test_after_two_payments_an_update_may_not_change_everything(xml_api, terms, code):
    made = xml_api.subscribe()
    xml_api.go_to("2030-03-01")
    before = xml_api.read(made)
    assert codes_of(xml_api.change(made, **terms)) == [code]
    assert xml_api.read(made) == before


def test_an_update_can_name_another_card_of_the_same_customer_only(xml_api):
    stored, other = xml_api.store(), xml_api.store()
    made = xml_api.subscribe(**BY_PROFILE, profile=stored.ids)
    added = xml_api.add_payment(stored.customer, paying_with(MASTERCARD))[
        "customerPaymentProfileId"
    ]
    assert xml_api.change(made, profile=other.ids).code == "E00111"
    assert xml_api.change(made, profile=stored._replace(payment=added).ids).code == "I00001"
    xml_api.go_to("2030-02-01")
    assert xml_api.shop.items("/transactions")[0]["last_four"] == "0015"


def test_canceling_twice_is_ok_and_an_ended_subscription_cannot_be_changed(api, shop, site):
    canceled, expired = api.subscribe(), api.subscribe(paymentSchedule=schedule(total=1))
    assert [api.cancel(canceled).code for _ in range(2)] == ["I00001", "I00002"]
    api.go_to("2030-06-01")
    assert (api.attempts(canceled), api.cancel(expired).code) == ([], "E00038")
    refused = api.change(expired, amount="1")
    assert (refused.code, refused.message) == (
        "E00037",
        "Subscriptions that are expired cannot be updated.",
    )
    assert SubscriptionShop(site.new_shop()).cancel(expired).code == "E00035"


def test_a_profile_lists_its_subscriptions_and_cannot_be_deleted_while_one_is_live(api, shop):
    reply = api.try_to_subscribe(shipTo=NAMES)
    made, ids = reply["subscriptionId"], dict(reply["profile"])
    owner = {"customerProfileId": ids["customerProfileId"]}
    address = owner | {"customerAddressId": ids.pop("customerAddressId")}
    whole = api.call("getCustomerProfile", **owner)
    assert (
        whole["subscriptionIds"]
        == whole["profile"]["paymentProfiles"][0]["subscriptionIds"]
        == [made]
    )
    assert api.call("getCustomerShippingAddress", **address)["subscriptionIds"] == [made]
    deletions = [("PaymentProfile", ids), ("ShippingAddress", address), ("Profile", owner)]

    def delete_all():
        return [api.call(f"deleteCustomer{what}", **content).code for what, content in deletions]

    assert delete_all() == ["E00105", "E00107", "E00106"]
    assert shop.call("DELETE", f"/profiles/{ids['customerProfileId']}").status == 409
    api.cancel(made)
    assert delete_all() == ["I00001"] * 3
    assert (
        api.read(made)["profile"]["paymentProfile"]["payment"]["creditCard"]["cardNumber"]
        == "XXXX1111"
    )


def test_the_list_is_searched_sorted_and_paged(api):
    ending = api.subscribe(amount="3", paymentSchedule=schedule(total=1))
    expiring, canceled = api.subscribe(amount="20", payment=card(expiry="2030-01")), api.subscribe()
    api.cancel(canceled)

    def found(search_type, **more):
        reply = api.call("ARBGetSubscriptionList", searchType=search_type, **more)
        return [each["id"] for each in reply.get("subscriptionDetails", ())] or reply.code

    assert found("subscriptionActive") == [ending, expiring]
    assert found("subscriptionInactive") == [canceled]
    assert (found("cardExpiringThisMonth"), found("subscriptionExpiringThisMonth")) == (
        [expiring],
        [ending],
    )
    by_amount = {"sorting": {"orderBy": "amount", "orderDescending": True}}
    assert found("subscriptionActive", **by_amount, paging={"limit": 1, "offset": 2}) == [ending]
    assert found("subscriptionActive", paging={"limit": 2, "offset": 2}) == "I00004"


@pytest.mark.parametrize(
    ("kind", "code"),
    [(kind, "I00001") for kind in ("PPD", "WEB", "CCD")]
    + [(kind, "E00013") for kind in ("TEL", "ARC", "BOC")],
)
def test_only_three_echeck_types_can_recur(api, kind, code):
    payment = {"bankAccount": BANK_ACCOUNT | {"echeckType": kind}}
    stored = api.stored(api.create({"billTo": NAMES, "payment": payment}))
    replies = [
        api.try_to_subscribe(payment=payment, amount="1"),
        api.try_to_subscribe(**BY_PROFILE, profile=stored.ids),
        api.change(api.subscribe(payment=BY_BANK, amount="2"), payment=payment),
    ]
    assert [each.code for each in replies] == [code] * 3


@pytest.mark.parametrize(
    ("tax_id", "code"), [("123456789", "I00001"), ("XXXX1234", "E00003"), ("12345678", "E00003")]
)
def test_a_tax_id_has_nine_digits_and_no_mask(api, tax_id, code):
    assert api.try_to_subscribe(customer={"taxId": tax_id}).code == code
