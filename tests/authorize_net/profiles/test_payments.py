"""Paying from a profile, in both ways."""

import pytest

from tests.support.api_shop import BANK_ACCOUNT, card, settings
from tests.support.processes import wait_until
from tests.support.profile_shop import BILL_TO, delimited, paying_with
from tests.support.shop import MASTERCARD, VISA

PARTIAL = "x_allow_partial_auth=true"
UNKNOWN = "Customer Profile ID or Customer Payment Profile ID not found."


def test_a_profile_transaction_is_an_aim_request_built_from_the_profile(api):
    identity = {"merchantCustomerId": "M1", "email": "ada@example.test"}
    created = api.create(paying_with(), identity=identity, shipToList={"firstName": "Bo"})
    stored, [address] = api.stored(created), created["customerShippingAddressIdList"]
    item = {"itemId": "1", "name": "Tea", "quantity": "2", "unitPrice": "1.5"}
    sums = {
        "amount": "12.5",
        "tax": {"amount": "1"},
        "shipping": {"amount": "2"},
        "lineItems": [item] * 2,
    }
    order = {"invoiceNumber": "I1", "purchaseOrderNumber": "PO"}
    more = {"customerShippingAddressId": address, "order": order, "cardCode": "900"}
    reply = api.profile_transaction("AuthCapture", "till=4", **sums, **stored.ids, **more)
    direct = reply.direct
    assert (reply.code, direct[1, 8, 10, 12, 13, 14, 20, 24, 25]) == (
        "I00001",
        ("1", "I1", "12.50", "auth_capture", "M1", "Ada", "98004", "ada@example.test", "Bo"),
    )
    assert direct[33, 35, 37, 39, 51, 52, 69, 70] == (
        "1.00",
        "2.00",
        "PO",
        "M",
        "XXXX1111",
        "Visa",
        address,
        "4",
    )
    details = api.details(direct.id)
    assert (details["profile"], len(details["lineItems"])) == (
        stored.ids | {"customerAddressId": address},
        2,
    )


def test_extra_options_are_decoded_but_never_win_over_the_call(api, shop):
    stored = api.store()
    options = "x_delim_char=%3B&x_encap_char=|&x_amount=1&x_zip=46282&x_type=VOID&x_po_num=$5"
    options += "&x_relay_response=FALSE"
    line = api.charge(stored, "7", options)["directResponse"]
    assert delimited(line.strip("|"), "|;|")[1, 10, 20, 37] == ("1", "7.00", "98004", "$5")
    assert shop.last_entry()["remarks"][0] == "x_type was ignored: extraOptions cannot set this."


def test_a_decline_and_an_error_are_e00027_with_the_reason_and_the_whole_reply(api):
    declined = api.charge(api.store(zip="46282"))
    assert (declined.code, declined.message) == ("E00027", "This transaction has been declined.")
    assert declined.direct.code == "2/2"
    assert api.charge(api.store(), "0.00").code == "E00003"
    assert api.call("createCustomerProfileTransaction", transaction="").code == "E00003"


def test_unknown_ids_have_the_texts_that_clients_match(api):
    stored = api.store()
    for wrong in (stored._replace(customer="1"), stored._replace(payment="1")):
        for reply in (api.charge(wrong), api.pay(wrong)):
            assert (reply.code, reply.message) == ("E00040", UNKNOWN)
    assert api.charge(stored, address="1").message == "Customer Shipping Address ID not found."


def test_a_stored_card_is_the_same_card_to_the_duplicate_check(xml_api, shop):
    stored = xml_api.stored(xml_api.create({"payment": card()}, identity={"description": "A"}))
    assert shop.sale("5.00", invoice_num="A1").code == "1/1"
    assert xml_api.charge(stored, "5.00", order={"invoiceNumber": "A1"}).direct.code == "3/11"


def test_filters_faults_test_values_and_silent_post_apply_as_to_any_payment(
    xml_api, shop, receiver
):
    stored = xml_api.store()
    shop.configure(silent_post_url=receiver.url, amount_filter="hold", amount_upper_limit="50")
    held = xml_api.charge(stored, "60")
    assert (held.code, held.direct.code) == ("I00001", "4/252")
    post = wait_until(lambda: receiver.requests, "the post")[0].fields
    assert (post["x_trans_id"], post["x_first_name"]) == (held.direct.id, "Ada")
    shop.fault("reason", reason_code=19, match={"last_four": "1111"})
    assert xml_api.charge(stored).direct.code == "3/19"
    assert xml_api.charge(xml_api.store(zip="46205")).direct.code == "2/27"
    assert (
        xml_api.charge(xml_api.store("4222222222222"), "27", "x_test_request=TRUE").direct.code
        == "2/27"
    )


def test_a_balance_given_after_storing_opens_a_split_tender_that_any_way_in_can_pay(api, shop):
    short, other = api.store(MASTERCARD), api.store()
    shop.card("30.00", number=MASTERCARD)
    first = api.charge(short, "100", PARTIAL)
    group = first.direct.split_id
    assert (first["messages"]["resultCode"], first.direct[1, 3, 10, 55]) == (
        "Ok",
        ("4", "295", "30.00", "0.00"),
    )
    assert "not a full payment: 70.00 is still due" in shop.last_entry()["remarks"][0]
    assert api.charge(other, "10", f"x_split_tender_id={group}").direct.code == "1/1"
    assert api.charge(other, "10", "x_split_tender_id=1", splitTenderId=group).direct.code == "1/1"
    assert shop.sale("20", split_tender_id=group).code == "1/1"
    assert api.sale("20", group=group).outcome == "Ok 1/1"
    assert len(api.pay(other, "10", splitTenderId=group).response["splitTenderPayments"]) == 6
    assert shop.control("GET", f"/split-tenders/{group}")["status"] == "completed"
    assert api.charge(other, "1", splitTenderId=group).direct.code == "3/298"
    assert api.charge(short, "1").direct.code == "2/2"


def test_the_stored_zip_triggers_a_partial_approval_by_create_transaction_too(api, shop):
    stored = api.store(zip="46225")
    reply = api.pay(stored, "100", **settings(allowPartialAuth=True))
    assert (reply.outcome, reply.response["profile"]) == ("Ok 4/295", stored.ids)
    assert "not a full payment" in shop.last_entry()["remarks"][0]


def test_a_capture_or_void_needs_no_ids_but_those_that_are_sent_must_be_the_originals(api, shop):
    stored, other = api.store(), api.store()
    own, posted = api.charge(stored, kind="AuthOnly").direct.id, shop.authorize().id
    for ids, original in ((other.ids, own), (stored.ids, posted)):
        assert api.profile_transaction("Void", **ids, transId=original).code == "E00051"
    captured = api.profile_transaction("PriorAuthCapture", amount="4", **stored.ids, transId=own)
    assert captured.direct[1, 10, 14] == ("1", "4.00", "")
    voids = [api.profile_transaction("Void", transId=posted) for _ in range(2)]
    assert [(each.code, each.direct.code) for each in voids] == [
        ("I00001", "1/1"),
        ("I00001", "1/310"),
    ]
    assert (
        api.profile_transaction("PriorAuthCapture", amount="4", transId="5").direct.code == "3/16"
    )


def test_a_capture_only_takes_an_approval_code(api):
    assert api.charge(api.store(), kind="CaptureOnly", approvalCode="A1B2C3").direct[1, 5] == (
        "1",
        "A1B2C3",
    )


def test_a_refund_is_by_ids_by_masked_number_or_unlinked(api, shop):
    number = shop.card("50.00")["number"]
    stored, mask = api.store(number), f"XXXX{number[-4:]}"
    paid = api.charge(stored, "40").direct.id
    shop.settle()

    def refund(amount, **content):
        reply = api.profile_transaction("Refund", amount=amount, **content)
        return reply.direct[1, 3, 14] if reply.direct else reply.code

    assert refund("1", **stored.ids, transId=paid) == ("1", "1", "Ada")
    assert refund("2", creditCardNumberMasked=mask, transId=paid) == ("1", "1", "")
    assert refund("3", creditCardNumberMasked="XXXX0000", transId=paid)[:2] == ("3", "54")
    assert refund("3", **stored.ids, creditCardNumberMasked="XXXX0000", transId=paid) == "E00013"
    assert refund("3", **stored.ids, transId="5") == "E00040"
    assert refund("3", **stored.ids)[:2] == ("3", "33")
    shop.configure(unlinked_credits=True)
    assert refund("3", **stored.ids) == ("1", "1", "Ada")
    assert api.pay(stored, "4", "refund", refTransId=paid).outcome == "Ok 1/1"
    shop.settle()
    assert shop.items("/cards")[0]["balance"] == "20.00"


def test_an_echeck_is_charged_and_refunded_from_its_profile(api, shop):
    stored = api.stored(api.create({"payment": {"bankAccount": BANK_ACCOUNT}}))
    paid = api.charge(stored).direct.id
    shop.settle()
    masks = {"bankRoutingNumberMasked": "XXXX2882", "bankAccountNumberMasked": "XXXX6789"}
    for amount, content in (("1", stored.ids), ("2", masks), ("3", stored.ids | masks)):
        assert (
            api.profile_transaction("Refund", amount=amount, **content, transId=paid).code
            == "I00001"
        )


def test_create_transaction_uses_the_default_card_and_a_sent_customer_wins(api):
    customer = api.store().customer
    order = {"amount": "5", "profile": {"customerProfileId": customer}}
    assert api.transact("authCapture", **order).code == "E00121"
    api.add_payment(customer, paying_with(MASTERCARD) | {"defaultPaymentProfile": True})
    paid = api.details(api.transact("authCapture", **order, customer={"id": "sent"}).id)
    assert (paid["payment"]["creditCard"]["cardNumber"], paid["customer"]["id"]) == (
        "XXXX0015",
        "sent",
    )


def test_a_sent_card_can_ship_to_a_stored_address(api):
    customer = api.store(MASTERCARD).customer
    address = api.add_address(customer, {"city": "Oslo"})["customerAddressId"]
    profile = {"customerProfileId": customer, "shippingProfileId": address}
    paid = api.details(
        api.transact("authCapture", amount="5", payment=card(VISA), profile=profile).id
    )
    assert (paid["shipTo"], paid["payment"]["creditCard"]["cardType"]) == ({"city": "Oslo"}, "Visa")


CUSTOMER, PAYING = {"customerProfileId": "1"}, {"paymentProfile": {"paymentProfileId": "2"}}


@pytest.mark.parametrize(
    ("order", "code"),
    [
        ({"payment": card(), "profile": {"createProfile": True, **PAYING}}, "E00120"),
        ({"profile": {"createProfile": True}}, "E00089"),
        ({"payment": card(), "profile": CUSTOMER | PAYING}, "E00091"),
        ({"profile": CUSTOMER | {"shippingProfileId": "3"}, "shipTo": {"zip": "1"}}, "E00092"),
        ({"profile": CUSTOMER | PAYING, "billTo": BILL_TO}, "E00093"),
        ({"payment": card(), "profile": CUSTOMER}, "E00095"),
    ],
)
def test_a_profile_that_conflicts_with_the_order_is_refused_before_any_look_up(api, order, code):
    assert api.transact("authCapture", amount="5", **order).code == code


def test_a_customers_transactions_are_listed_settled_or_not(xml_api, shop):
    stored = xml_api.store()
    added = xml_api.add_payment(stored.customer, paying_with(MASTERCARD))[
        "customerPaymentProfileId"
    ]
    first = xml_api.charge(stored).direct.id
    shop.settle()
    second, _ = xml_api.pay(stored._replace(payment=added)).id, xml_api.charge(xml_api.store())
    listed = xml_api.call("getTransactionListForCustomer", customerProfileId=stored.customer)
    assert listed.root == "getTransactionListResponse"
    assert [each["transId"] for each in listed["transactions"]] == [second, first]
    [only] = xml_api.call("getTransactionListForCustomer", **stored.ids)["transactions"]
    assert (only["transId"], only["profile"]) == (first, stored.ids)


def test_a_payment_from_a_profile_has_no_sha512_hash_even_when_it_is_sent_again(api, receiver):
    shop, stored = api.shop, api.store()
    shop.configure(silent_post_url=receiver.url)
    assert api.charge(stored)["directResponse"].split(",")[68:] == [""]
    assert "its SHA-512 hash is empty" in shop.last_entry()["explanation"]
    paid = api.pay(stored)
    assert (paid.response["transHashSha2"], len(paid.response["transHash"])) == ("", 32)
    assert "its SHA-512 hash is empty" in shop.last_entry()["explanation"]
    wait_until(lambda: shop.last_delivery()["status"] == "delivered", "the Silent Posts")
    shop.control("POST", f"/deliveries/{shop.last_delivery()['id']}/resend", {"refresh": True})
    assert [each.fields["x_SHA2_Hash"] for each in receiver.requests] == [""] * 3
    assert len(api.transact("void", refTransId=paid.id).response["transHashSha2"]) == 128


def test_only_create_transaction_has_an_empty_response_beside_an_unknown_profile(api):
    unknown = api.store()._replace(payment="1")
    reply = api.pay(unknown)
    assert (reply.code, reply.message, reply.response) == ("E00040", UNKNOWN, "")
    assert list(api.charge(unknown)) == ["messages"]


def test_a_profile_transaction_is_warned_of_an_unknown_network_id_too(api):
    api.charge(api.store(), subsequentAuthInformation={"originalNetworkTransId": "123"})
    assert "which this merchant was never given" in api.shop.remarks()
