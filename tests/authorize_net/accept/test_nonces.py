import base64
import re

import pytest

from tests.support.accept_shop import AcceptShop
from tests.support.api_shop import API, BANK_ACCOUNT, settings
from tests.support.profile_shop import BILL_TO
from tests.support.shop import MASTERCARD, VISA


@pytest.mark.parametrize("format", ["xml", "json"])
def test_a_nonce_has_the_vendors_form_and_pays_once(shop, format):
    api = AcceptShop(shop, format)
    nonce = api.nonce()
    value = nonce["opaqueData"]["dataValue"]
    content = rb'\{"code":"50_2_06000[0-9A-F]{98}","token":"\d{22}","v":"1\.1"\}'
    assert len(value) == 216
    assert re.fullmatch(content, base64.b64decode(value))
    paid = api.sale(payment=nonce)
    assert (paid.outcome, paid.response["accountNumber"]) == ("Ok 1/1", "XXXX1111")

    again = api.sale(payment=nonce)
    assert (again.code, again.message) == ("E00114", "Invalid OTS Token.")
    assert {"json": '"transactionResponse":{}', "xml": "<transactionResponse />"}[
        format
    ] in again.text
    assert len(shop.items("/transactions")) == 1


def test_a_decline_and_an_error_use_a_nonce_up_but_wrong_credentials_do_not(shop, api):
    declined, in_error, unused = api.nonce(zip="46282"), api.nonce(), api.nonce()
    assert api.sale(payment=declined).outcome == "Ok 2/2 errors"
    assert api.sale("0", in_error).outcome == "Error 3/5 errors"
    key, shop.account["transaction_key"] = shop.account["transaction_key"], "wrong"
    assert api.sale(payment=unused).code == "E00007"
    shop.account["transaction_key"] = key
    codes = [api.sale(payment=each).code for each in (declined, in_error, unused)]
    assert codes == ["E00114", "E00114", "I00001"]


def test_a_nonce_lasts_fifteen_minutes_by_the_merchants_clock(shop, api):
    first, second = api.nonce(), api.nonce()
    shop.advance(900)
    assert api.sale(payment=first).code == "I00001"
    shop.advance(1)
    assert api.sale(payment=second).code == "E00115"


def test_each_kind_of_wrong_nonce_has_its_own_code(site, shop, api):
    others, forgotten = AcceptShop(site.new_shop()).nonce(), api.nonce()
    shop.control("POST", "/reset")
    good = api.nonce()["opaqueData"]
    garbled = {"opaqueData": good | {"dataValue": "undefined"}}
    apple = {"opaqueData": good | {"dataDescriptor": "COMMON.APPLE.INAPP.PAYMENT"}}
    codes = [api.sale(payment=each).code for each in (others, forgotten, garbled, apple)]
    assert codes == ["E00116", "E00114", "E00117", "E00076"]


def test_nonces_of_prepaid_cards_pay_a_split_tender(shop, api):
    prepaid = shop.card("30.00")
    first = api.sale("100", api.nonce(prepaid["number"]), **settings(allowPartialAuth="true"))
    assert (first.outcome, shop.balance(prepaid)) == ("Ok 4/295", "0.00")
    group = first.response["splitTenderId"]
    assert api.sale("70", api.nonce(MASTERCARD), group=group).outcome == "Ok 1/1"
    assert shop.group(group)["status"] == "completed"


def test_its_zip_and_card_code_trigger_as_a_cards_do_and_bill_to_outranks_the_zip(api):
    assert api.sale(payment=api.nonce(zip="46282"), billTo={"zip": "1"}).outcome == "Ok 1/1"
    assert api.sale(payment=api.nonce(cardCode="901")).outcome == "Error 2/65 errors"
    assert api.sale(payment=api.nonce(cardCode="900")).response["cvvResultCode"] == "M"


@pytest.mark.parametrize(
    ("card", "reason"), [((VISA, "012020"), "3/8"), (("4111111111111112",), "3/6")]
)
def test_a_bad_card_gets_a_nonce_and_fails_when_it_is_charged(api, card, reason):
    assert api.sale(payment=api.nonce(*card)).outcome == f"Error {reason} errors"


def test_a_bank_account_gets_a_nonce(api):
    paid = api.sale(payment=api.nonce(data={"bankToken": BANK_ACCOUNT}))
    assert (paid.outcome, paid.response["accountType"]) == ("Ok 1/1", "eCheck")
    assert api.tokenize(data={}).code == "E00117"


def test_a_nonce_goes_into_a_profile_and_a_subscription_with_its_balance(shop, api):
    prepaid = shop.card("25.00")
    paying = {"billTo": BILL_TO, "payment": api.nonce(prepaid["number"])}
    stored = api.stored(api.create(paying, mode="liveMode"))
    api.charge(stored, "5.00")
    api.subscribe(payment=api.nonce(prepaid["number"]))
    api.go_to("2030-02-01")
    assert shop.balance(prepaid) == "10.00"
    assert api.update_payment(stored, paying).code == "E00114"
    api.update_payment(stored, {"payment": api.nonce(MASTERCARD, zip="10001")})
    [changed] = api.get(stored.customer)["paymentProfiles"]
    assert (changed["payment"]["creditCard"]["cardNumber"], changed["billTo"]) == (
        "XXXX0015",
        {"zip": "10001"},
    )


def test_the_client_key_gets_nonces_and_nothing_else(shop, api):
    keys = {"name": shop.login, "clientKey": shop.account["client_key"]}
    assert api.call("authenticateTest", merchantAuthentication=keys).code == "E00059"
    data = {"type": "TOKEN", "id": "1", "token": {"cardNumber": VISA, "expirationDate": "1235"}}
    assert api.call("securePaymentContainer", data=data).code == "I00001"  # By transaction key.


def test_the_credentials_page_shows_and_replaces_the_client_key(shop, api, console):
    page = console.open("settings").follow("API Credentials")
    assert re.fullmatch(r"[A-Za-z0-9]{64}", shop.account["client_key"])
    assert shop.account["client_key"] in page.text("client_key")
    page = page.press("New Public Client Key")
    assert api.tokenize().code == "E00007"
    assert api.call("getMerchantDetails")["publicClientKey"] in page.text("client_key")


def test_only_the_api_answers_a_browsers_preflight(site, shop):
    asking = {"Origin": "http://127.0.0.1:3000", "Access-Control-Request-Method": "POST"}
    answer = site.send("OPTIONS", API, headers=asking)
    assert (answer.status, answer.headers["Access-Control-Allow-Origin"]) == (200, "*")
    assert "content-type" in answer.headers["Access-Control-Allow-Headers"]
    for path in (f"/control/v1/merchants/{shop.login}/nonces", "/rest/v1/webhooks", "/merchant/"):
        assert "Access-Control-Allow-Origin" not in site.send("OPTIONS", path, None, asking).headers


def test_merchant_details_follow_the_settings(shop, api):
    shop.configure(accepted_cards=["visa", "jcb"], currency="CAD", test_mode=True)
    reply = api.call("getMerchantDetails")
    assert reply.text.startswith(
        '{"isTestMode":true,"processors":[{"name":"First Data Nashville","id":2,'
        '"cardTypes":["J","V"]}],'
    )
    assert (reply["paymentMethods"], reply["currencies"]) == (["Echeck", "JCB", "Visa"], ["CAD"])
    assert re.search(r'"gatewayId":"\d{6}"', reply.text)
    assert api.call("updateMerchantDetails", isTestMode=False).code == "E00059"
