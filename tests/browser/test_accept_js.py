"""Accept.js and AcceptUI.js, on a shop's page in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.support.accept_shop import serve_pages
from tests.support.api_shop import BANK_ACCOUNT, ApiShop
from tests.support.shop import MASTERCARD, VISA

CARD = {"cardNumber": VISA, "month": "4", "year": "2045"}
BANK = BANK_ACCOUNT | {"accountType": "checking"}


@pytest.fixture
def keys(live_shop):
    return {"apiLoginID": live_shop.login, "clientKey": live_shop.account["client_key"]}


@pytest.fixture
def dispatch(page, server, receiver, keys):
    serve_pages(receiver, f'<script src="{server.url}/v1/Accept.js"></script>')
    page.goto(receiver.url)
    call = "(data) => new Promise((done) => Accept.dispatchData(data, done))"
    return lambda **data: page.evaluate(call, {"authData": keys} | data)


def codes(response):
    return " ".join(each["code"].removeprefix("E_WC_") for each in response["messages"]["message"])


def pay(shop, response):
    return ApiShop(shop).sale(payment={"opaqueData": response["opaqueData"]})


def test_a_card_and_a_bank_account_get_nonces_that_pay(live_shop, dispatch):
    response = dispatch(cardData=CARD | {"cardCode": "", "zip": "46201", "fullName": "Zoë"})
    assert response["messages"] == {
        "resultCode": "Ok",
        "message": [{"code": "I_WC_01", "text": "Successful."}],
    }
    assert "real Accept.js refuses" in live_shop.remarks()
    assert pay(live_shop, response).response["avsResultCode"] == "A"
    assert pay(live_shop, dispatch(bankData=BANK)).response["accountType"] == "eCheck"


def test_every_local_check_runs_in_the_vendors_order_and_makes_no_request(live_shop, dispatch):
    wrong = {"cardNumber": "4111111111111112", "month": "13", "year": "203", "cardCode": "12"}
    wrong |= {"zip": "1" * 21, "fullName": "x" * 65}
    bank = {"accountNumber": "", "routingNumber": "1", "nameOnAccount": "x" * 23}
    assert [
        codes(dispatch(cardData=wrong, authData={})),
        codes(dispatch(cardData=CARD | {"year": "20"})),
        codes(dispatch(bankData=bank)),
        codes(dispatch(cardData=CARD, bankData=BANK)),
        codes(dispatch()),
    ] == ["05 07 06 10 18 15 16 17", "08", "24 25 26 27", "23", "04"]
    assert live_shop.items("/journal") == []


def test_a_local_error_reaches_a_callback_named_by_a_string_before_the_call_returns(page, dispatch):
    script = "window.told = (r) => window.seen = r; Accept.dispatchData({}, 'told'); window.seen"
    assert codes(page.evaluate(script)) == "04"


def test_the_gateways_errors_get_the_scripts_codes(live_shop, dispatch, keys):
    assert codes(dispatch(cardData=CARD | {"cardNumber": "4111 1111 1111 1111"})) == "20"
    assert codes(dispatch(cardData=CARD, authData=keys | {"clientKey": "wrong"})) == "21"
    live_shop.fault("broken_reply")
    assert codes(dispatch(cardData=CARD)) == "14"
    live_shop.configure(accept_js_needs_https=True)
    assert codes(dispatch(cardData=CARD)) == "02"


def test_the_dialog_keeps_field_errors_and_gives_its_result_to_the_handler(
    page, server, receiver, live_shop, keys
):
    serve_pages(
        receiver,
        f"""<form action="/posted"><button class="AcceptUI" data-responseHandler="handle"
          data-apiLoginID="{keys["apiLoginID"]}" data-clientKey="{keys["clientKey"]}"
          data-acceptUIFormBtnTxt="Buy" data-billingAddressOptions='{{"required": true}}'
          >Open</button></form><script src="{server.url}/v3/AcceptUI.js"></script>""",
    )
    page.goto(receiver.url)
    page.evaluate("window.results = []; window.handle = (r) => results.push(r); 0")
    dialog = page.frame_locator("#AcceptUIContainer.show iframe")
    page.get_by_text("Open").click()
    dialog.get_by_role("button", name="Close").click()
    expect(page.locator("#AcceptUIBackground")).to_be_hidden()

    page.get_by_text("Open").click()
    dialog.get_by_role("button", name="Buy").click()
    expect(dialog.get_by_text("Please fill this in.")).to_have_count(3)
    typed = {"First Name": "Ada", "Last Name": "Tester", "Zip": "98004", "Exp. Date": "4/45"}
    for label, text in typed.items():
        dialog.get_by_label(label).fill(text)
    dialog.get_by_role("button", name="Buy").click()
    expect(dialog.get_by_text("valid credit card number")).to_be_visible()
    dialog.get_by_label("Card Number").fill("5424 0000 0000 0015")
    dialog.get_by_label("Card Number").press("Enter")

    expect(page.locator("#AcceptUIContainer")).to_be_hidden()
    [result] = page.evaluate("results")
    masked = {"cardNumber": "XXXXXXXXXXXX0015", "expDate": "04/45", "bin": MASTERCARD[:6]}
    assert result["encryptedCardData"] == masked
    assert result["customerInformation"] == {"firstName": "Ada", "lastName": "Tester"}
    assert pay(live_shop, result).outcome == "Ok 1/1"


def test_the_example_shop_takes_a_split_tender_by_the_new_way_and_the_old(
    page, live_shop, kettle_shop
):
    page.locator("#cardNumber").fill(live_shop.card("30.00")["number"])
    page.locator("#accept-js button").click()
    expect(page.locator("#due")).to_have_text("70.00")
    page.locator("#aim button").click()
    expect(page.locator("#status")).to_have_text("paid")
    assert [each["status"] for each in live_shop.items("/split-tenders")] == ["completed"]
