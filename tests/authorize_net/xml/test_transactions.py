import hashlib
import hmac
import re

import pytest

from tests.support.api_shop import BANK_ACCOUNT, ApiShop, card, settings
from tests.support.processes import wait_until
from tests.support.shop import AMEX, MASTERCARD, VISA


def zip_code(value):
    return {"billTo": {"zip": value}}


def test_an_approval_has_its_fields_in_order_and_valid_hashes(api):
    account, response = api.shop.account, api.sale("5.0", card(AMEX, cardCode="9000")).response
    assert " ".join(response) == (
        "responseCode authCode avsResultCode cvvResultCode cavvResultCode transId refTransID "
        "transHash testRequest accountNumber accountType messages transHashSha2 networkTransId"
    )
    assert (response["accountNumber"], response["accountType"]) == ("XXXX0002", "AmericanExpress")
    signed = [account["login"], response["transId"], "5.00"]
    md5 = hashlib.md5((account["md5_secret"] + "".join(signed)).encode())
    sha2 = hmac.new(
        bytes.fromhex(account["signature_key"]), f"^{'^'.join(signed)}^".encode(), "sha512"
    )
    assert response["transHash"] == md5.hexdigest().upper()
    assert response["transHashSha2"] == sha2.hexdigest().upper()


@pytest.mark.parametrize("expiry", ["2035-12", "1235", "122035"])
def test_each_form_of_expiry_date_is_read(api, expiry):
    assert api.sale(payment=card(expiry=expiry)).outcome == "Ok 1/1"


@pytest.mark.parametrize(
    ("content", "outcome"),
    [
        (zip_code("46282"), "Ok 2/2 errors"),
        (zip_code("46205"), "Error 2/27 errors"),
        ({"payment": card(cardCode="901")}, "Error 2/65 errors"),
        ({"payment": card("4111111111111112")}, "Error 3/6 errors"),
        ({"amount": "-1"}, "Error 3/5 errors"),
        ({"amount": "5000"}, "Ok 4/252"),
        ({"kind": "sale"}, "Error 3/69 errors"),
        ({"payment": {"bankAccount": BANK_ACCOUNT}}, "Ok 1/1"),
        ({"payment": {"trackData": {"track1": f"%B{VISA}^TESTER/ADA^3512101?"}}}, "Ok 1/1"),
        ({"payment": {"trackData": {"track2": "nonsense"}}}, "Error 3/89 errors"),
    ],
)
def test_each_outcome_has_its_outer_result_and_its_place_for_the_reason(api, content, outcome):
    api.shop.configure(amount_filter="hold", amount_upper_limit="1000")
    reply = api.sale(**content)
    assert reply.outcome == outcome
    assert reply.code == ("I00001" if outcome.startswith("Ok") else "E00027")


def test_every_fault_is_listed_and_the_journal_names_the_element(api):
    errors = api.sale("0", card(expiry="2020-01")).response["errors"]
    assert [each["errorCode"] for each in errors] == ["5", "8"]
    assert api.shop.last_entry()["explanation"].startswith("5: amount is zero")


def test_a_capture_and_a_void_repeat_the_original_id_and_code(api):
    held = api.sale(kind="authOnly").response
    for kind in ("priorAuthCapture", "void"):
        response = api.transact(kind, refTransId=held["transId"]).response
        assert response["transId"] == response["refTransID"] == held["transId"]
        assert (response["authCode"], response["avsResultCode"]) == (held["authCode"], "P")
    assert api.transact("void", refTransId=held["transId"]).outcome == "Ok 1/310"


def test_an_unknown_id_is_echoed_with_no_account_number(api):
    reply = api.transact("void", refTransId="77")
    assert reply.outcome == "Error 3/16 errors"
    assert [reply.response[key] for key in ("transId", "refTransID", "accountNumber")] == [
        "0",
        "77",
        "",
    ]


def test_a_charge_made_over_aim_is_refunded_by_its_last_four_digits(api):
    trans_id = api.shop.settled_sale("10.00").id
    reply = api.transact("refund", amount="4", payment=card("1111", "XXXX"), refTransId=trans_id)
    assert (reply.outcome, api.details(reply.id)["refTransId"]) == ("Ok 1/1", trans_id)


def test_a_capture_only_keeps_its_code(api):
    assert (
        api.transact("captureOnly", amount="4", payment=card(), authCode="AB12CD").response[
            "authCode"
        ]
        == "AB12CD"
    )


def test_settings_mean_what_their_twins_do(api):
    def twice(**values):
        same = {"order": {"invoiceNumber": str(len(values))}} | settings(**values)
        return [api.sale(**same) for _ in range(2)][1]

    assert (twice().outcome, twice(duplicateWindow=0).outcome) == ("Error 3/11 errors", "Ok 1/1")
    tested = api.sale(**settings(testRequest="true", colour="teal")).response
    assert (tested["transId"], tested["testRequest"]) == ("0", "1")
    assert 'The setting "colour" has no effect' in api.shop.remarks()
    api.sale(
        customer={"email": "a@b.test"}, **settings(emailCustomer=True, headerEmailReceipt="Hi")
    )
    assert api.shop.items("/emails")[0]["body"].startswith("Hi\n")


def test_a_user_field_cannot_pass_for_a_gateway_field(api):
    fields = [{"name": "x_amount", "value": "1"}, {"name": "zip", "value": "<&>"}]
    reply = api.sale("10", userFields={"userField": fields})
    assert reply.response["userFields"] == fields
    assert api.shop.remarks().startswith('"x_amount" was ignored')
    assert api.details(reply.id)["authAmount"] == "10.00"


def test_a_prepaid_card_with_enough_has_a_balance_and_no_split_tender(api):
    response = api.sale("5", **zip_code("46226")).response
    assert "splitTenderId" not in response
    assert list(response["prePaidCard"].values()) == ["5.00", "5.00", "1.23"]


def test_a_split_tender_lists_its_members_from_the_second_payment_on(api):
    first = api.open_group()
    group = first.response["splitTenderId"]
    assert (first.outcome, "splitTenderPayments" in first.response) == ("Ok 4/295", False)
    assert list(first.response["prePaidCard"].values()) == ["100.00", "30.00", "0.00"]

    def members(reply):
        listed = reply.response["splitTenderPayments"]
        return [
            (each["responseCode"], each["approvedAmount"], each["accountType"]) for each in listed
        ]

    assert members(api.sale("70", group=group, **zip_code("46282"))) == [("4", "30.00", "Visa")]
    last = api.sale("70", card(MASTERCARD), group=group)
    assert members(last) == [("1", "30.00", "Visa"), ("1", "70.00", "MasterCard")]
    assert api.sale(group=group).outcome == "Error 3/298 errors"
    assert api.sale(group="9").outcome == "Error 3/296 errors"


def test_a_group_opened_on_one_api_is_finished_on_the_other(api):
    over_aim = api.shop.open_group()[0].split_id
    over_xml = api.open_group().response["splitTenderId"]
    api.sale("70", group=over_aim)
    api.shop.sale("70", split_tender_id=over_xml)
    assert [api.shop.group(each)["status"] for each in (over_aim, over_xml)] == ["completed"] * 2


@pytest.mark.parametrize(
    ("kind", "status"), [("priorAuthCapture", "capturedPendingSettlement"), ("void", "voided")]
)
def test_a_split_tender_id_stands_in_for_the_transaction_id(api, kind, status):
    first = api.open_group("authOnly")
    reply = api.transact(kind, splitTenderId=first.response["splitTenderId"])
    assert (reply.response["splitTenderPayments"][0]["transId"], api.status(first.id)) == (
        first.id,
        status,
    )


@pytest.mark.parametrize(
    ("kind", "wanted", "status"),
    [
        ("authCapture", "completed", "capturedPendingSettlement"),
        ("authOnly", "completed", "authorizedPendingCapture"),
        ("authCapture", "voided", "voided"),
    ],
)
def test_a_group_is_released_or_voided_and_again_is_no_error(api, kind, wanted, status):
    first = api.open_group(kind)
    for _ in range(2):
        reply = api.update_group(first.response["splitTenderId"], wanted)
        assert (reply.code, list(reply), api.status(first.id)) == ("I00001", ["messages"], status)


def test_a_group_that_is_past_it_is_neither_released_nor_voided(api):
    voided, settled = (api.open_group().response["splitTenderId"] for _ in range(2))
    for group in (voided, settled):
        api.update_group(group, "completed")
    assert api.update_group(voided, "voided").code == "I00001"
    api.shop.settle()
    for reply in (api.update_group(voided, "completed"), api.update_group(settled, "voided")):
        assert (reply.code, reply.message[:36]) == (
            "E00027",
            "This order has already been released",
        )
    for unknown in ("9", "", "x"):
        assert (
            api.update_group(unknown, "voided").message == "The specified SplitTenderID is invalid."
        )
    assert api.update_group(settled, "held").code == "E00013"


@pytest.mark.parametrize(
    ("action", "outcome", "status"),
    [
        ("approve", "Ok 1/1", "capturedPendingSettlement"),
        ("decline", "Ok 1/1", "declined"),
    ],
)
def test_a_fraud_hold_is_decided_once_and_a_split_tender_member_is_no_such_hold(
    api, action, outcome, status
):
    def update(trans_id):
        held = {"action": action, "refTransId": trans_id}
        return api.call("updateHeldTransaction", heldTransactionRequest=held)

    member = api.open_group().id
    api.shop.configure(amount_filter="authorize_and_hold", amount_upper_limit="5")
    held = api.sale().id
    reply = update(held)
    assert (reply.outcome, reply.id, reply.response["refTransID"]) == (outcome, held, held)
    assert api.status(held) == status
    assert {update(each).outcome for each in (held, member, "7")} == {"Error 3/16 errors"}


def test_each_result_gets_a_silent_post_with_its_user_fields(api, receiver):
    api.shop.configure(silent_post_url=receiver.url)
    api.sale(userFields={"userField": {"name": "till", "value": "4"}})
    api.update_group(api.open_group().response["splitTenderId"], "completed")
    sale, _, release = wait_until(lambda: receiver.requests[2:] and receiver.requests, "the posts")
    assert sale.fields["till"] == "4"
    assert (release.fields["x_split_tender_status"], release.fields["x_amount"]) == (
        "completed",
        "30.00",
    )


def test_faults_apply_and_a_reason_waits_for_a_payment(api):
    api.shop.fault("reason", reason_code=19, match={"last_four": "1111"})
    assert (api.call("authenticateTest").code, api.sale().outcome) == (
        "I00001",
        "Error 3/19 errors",
    )
    for text in (
        api.text("authenticateTest"),
        api.text("updateSplitTenderGroup", splitTenderId=1, splitTenderStatus="voided"),
    ):
        api.shop.fault("http_error")
        assert api.shop.site.send("POST", "/xml/v1/request.api", text.encode()).status == 503


@pytest.mark.parametrize("ending", ["void", "capture", "pay"])
def test_a_member_that_was_voided_by_itself_is_left_out_of_the_groups_payments(api, ending):
    first = api.open_group()
    group, short = first.response["splitTenderId"], card(api.shop.card("20.00")["number"])
    second = api.sale("70", short, group=group, **settings(allowPartialAuth="true")).id
    api.transact("void", refTransId=first.id)
    if ending == "pay":
        reply = api.sale("80", group=group)
    else:
        reply = api.transact(ending.replace("capture", "priorAuthCapture"), splitTenderId=group)
    listed = [each["transId"] for each in reply.response["splitTenderPayments"]]
    assert listed == [second, *[reply.id] * (ending == "pay")]


def test_declining_a_hold_reads_as_an_approval_but_is_stored_and_posted_as_254(api, receiver):
    api.shop.configure(amount_filter="hold", amount_upper_limit="5")
    held = api.sale().id
    api.shop.configure(silent_post_url=receiver.url)
    decline = {"action": "decline", "refTransId": held}
    assert api.call("updateHeldTransaction", heldTransactionRequest=decline).outcome == "Ok 1/1"
    assert api.shop.last_entry()["reason_code"] == 254
    details = api.details(held)
    assert (details["responseCode"], details["responseReasonCode"]) == ("2", "254")
    assert wait_until(lambda: receiver.requests, "the post")[0].fields["x_response_code"] == "2"


@pytest.mark.parametrize(
    ("element", "user_field", "outcome"),
    [
        (None, "XYZ", "Error 3/39 errors"),
        ("USD", "XYZ", "Error 3/39 errors"),
        ("XYZ", "USD", "Error 3/39 errors"),
        ("USD", "usd", "Ok 1/1"),
        (None, "USD", "Ok 1/1"),
    ],
)
def test_a_user_field_named_for_the_currency_is_checked_as_one(api, element, user_field, outcome):
    fields = {"userField": {"name": "x_currency_code", "value": user_field}}
    content = {"amount": "5"} | ({"currencyCode": element} if element else {})
    reply = api.transact("authCapture", **content, payment=card(), userFields=fields)
    assert reply.outcome == outcome


def test_floating_point_noise_in_the_amount_is_reason_5(api):
    assert api.sale(59.970000000000006).outcome == "Error 3/5 errors"
    assert "amount has more than 15 digits, as floating" in api.shop.last_entry()["explanation"]


def test_a_capture_of_zero_is_in_full_and_a_masked_expiry_will_do_for_a_refund(api):
    hold = api.sale("10", kind="authOnly").id
    assert api.transact("priorAuthCapture", amount="0.00", refTransId=hold).outcome == "Ok 1/1"
    api.shop.settle()
    refund = api.transact("refund", amount="10", payment=card("1111", "XXXXXX"), refTransId=hold)
    assert refund.outcome == "Ok 1/1"


def test_a_declined_prepaid_card_has_its_amounts(api):
    reply = api.sale("100", card(api.shop.card("30")["number"]))
    assert reply.outcome == "Ok 2/2 errors"
    assert list(reply.response["prePaidCard"].values()) == ["100.00", "0.00", "30.00"]


def test_only_an_approved_card_charge_has_a_network_id_and_each_has_its_own(api):
    verified = api.sale("0", kind="authOnly", billTo={"address": "1 Main St", "zip": "98004"})
    charges = [api.sale(), verified, api.open_group()]
    ids = {each.response["networkTransId"] for each in charges}
    assert [bool(re.fullmatch("[A-Z0-9]{23}", each)) for each in ids] == [True] * 3
    others = [
        api.sale(billTo={"zip": "46282"}),
        api.sale(payment={"bankAccount": BANK_ACCOUNT}),
        api.transact("void", refTransId=charges[0].id),
    ]
    api.shop.configure(era="2015")
    assert not any("networkTransId" in each.response for each in [*others, api.sale()])


def test_the_journal_warns_of_a_network_id_that_the_merchant_was_never_given(site, api):
    def remarks_after(original):
        reply = api.sale(subsequentAuthInformation={"originalNetworkTransId": original})
        assert reply.outcome == "Ok 1/1"
        return api.shop.remarks()

    first, foreign = api.sale(), ApiShop(site.new_shop()).sale()
    assert remarks_after(first.response["networkTransId"]) == ""
    for wrong in (first.id, foreign.response["networkTransId"]):
        assert "which this merchant was never given" in remarks_after(wrong)


def test_a_receipt_is_sent_later_to_any_address_with_the_time_of_the_payment(api):
    def send(trans_id, address, **more):
        content = {"transId": trans_id, "customerEmail": address, **more}
        return api.call("sendCustomerTransactionReceipt", **content).code

    paid = api.sale("12.34").id
    api.shop.advance(3 * 24 * 3600)
    header = settings(headerEmailReceipt="Here it is again")["transactionSettings"]
    assert send(paid, "bo@example.test", emailSettings=header) == "I00001"
    assert (send("1", "bo@example.test"), send(paid, "nobody")) == ("E00040", "E00013")
    [email] = api.shop.items("/emails")
    assert email["to"] == "bo@example.test"
    assert all(part in email["body"] for part in ("Here it is again", "12.34", paid, "15-Jan-2030"))
