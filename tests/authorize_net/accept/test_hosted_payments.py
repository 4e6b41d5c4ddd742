import json
import re

import pytest

from tests.support.accept_shop import ADDRESS, FORM, PAYMENT_PAGE, AcceptShop, hosted_settings
from tests.support.api_shop import card, settings
from tests.support.console import MARKUP
from tests.support.profile_shop import paying_with
from tests.support.shop import DAY, MASTERCARD, VISA
from tests.support.webhook_shop import Listener

INVALID = "Missing or invalid token."
FRAMED = {
    "ReturnOptions": {"showReceipt": False},
    "IFrameCommunicatorUrl": {"url": "https://shop.test/communicator"},
}


def response_in(page):
    return json.loads(page.message.removeprefix("action=transactResponse&response="))


def statuses(shop):
    return [each["status"] for each in shop.items("/transactions")[::-1]]


def test_the_form_pays_the_order_and_its_receipt_leads_back_with_nothing_added(shop, api, receiver):
    shop.configure(silent_post_url=receiver.url, relay_url=receiver.url)
    back = {"url": "https://shop.test/done?a=1%26b", "urlText": "Back", "showReceipt": False}
    order = {"order": {"invoiceNumber": "A-1"}, "billTo": {"firstName": "Ada"}}
    form = api.form(order, ReturnOptions=back, ButtonOptions={"text": "Buy"})
    assert (form.inputs["x_first_name"], form.text("btnSubmit")) == ("Ada", "Buy")
    receipt = form.pay(x_amount="0.01", x_invoice_num="B-2", x_type="AUTH_ONLY")
    assert (receipt.elements["linkContinue"]["href"], receipt.text("linkContinue")) == (
        back["url"],
        "Back",
    )
    [paid] = shop.items("/transactions")
    assert (paid["amount"], paid["invoice_number"], paid["status"]) == ("20.00", "A-1", "captured")
    assert [each["kind"] for each in shop.items("/deliveries")] == ["silent_post"]


def test_the_shop_is_told_strings_and_no_blanks_but_the_addresses(shop, api, receiver):
    listener = Listener(shop, receiver)
    order = {"order": {"invoiceNumber": "A-1"}, "tax": {"amount": "2"}, "customer": {"id": "C1"}}
    page = api.form(order, **FRAMED).pay(x_first_name="Zoë")
    [paid] = shop.items("/transactions")
    assert page.message == "action=transactResponse&response=" + (
        f'{{"accountType":"Visa","accountNumber":"XXXX1111","transId":"{paid["id"]}",'
        f'"responseCode":"1","authorization":"{paid["authorization_code"]}",'
        '"billTo":{"firstName":"Zoë"},"shipTo":{},"taxAmount":"2.00","customerId":"C1",'
        '"totalAmount":"20.00","orderInvoiceNumber":"A-1","dateTime":"1/15/2030 6:00:00 PM",'
        '"refId":"R1"}'
    )
    assert listener.heard()[0][1]["merchantReferenceId"] == "R1"


def test_a_decline_stays_on_the_form_and_a_fraud_hold_looks_like_success(shop, api):
    form = api.form(**FRAMED).pay(x_zip="46282", x_city="Oslo")
    assert (form.text("divErrorMsgs"), form.message) == ("This transaction has been declined.", "")
    assert form.inputs["x_city"] == "Oslo"
    shop.configure(amount_filter="hold", amount_upper_limit="5")
    assert response_in(form.pay(x_zip=""))["responseCode"] == "4"


def test_a_short_card_is_declined_whatever_allows_a_partial_approval(shop, api):
    shop.configure(allow_partial_auth=True)
    api.form(settings(allowPartialAuth="true")).pay(shop.card("5.00")["number"])
    assert statuses(shop) == ["declined"]
    assert "Accept Hosted never approves a part" in shop.last_entry()["explanation"]


def test_a_repeated_submission_gets_the_same_page_and_charges_nothing(shop, api):
    shop.configure(duplicate_window=0)
    token = api.ask_for_form()["token"]
    form, other_tab = api.open(token), api.open(token)
    declines = [form.pay(x_zip="46282").text("divErrorMsgs") for _ in range(2)]
    receipts = [form.pay().content for _ in range(2)]  # As after the Back button.
    assert (declines[0], receipts[0]) == (declines[1], receipts[1])
    assert other_tab.pay().content == api.open(token).content == INVALID
    assert statuses(shop) == ["declined", "captured"]


def test_a_token_opens_for_fifteen_minutes_and_an_open_form_does_not_expire(shop, api):
    token, unopened = api.ask_for_form()["token"], api.ask_for_form()["token"]
    shop.advance(900)
    form = api.open(token)
    shop.advance(DAY)
    assert api.open(token).content == form.pay(token=unopened).content == INVALID
    assert "minutes old" in shop.last_entry()["explanation"]
    assert form.pay().kind == "receipt"


def test_a_bad_token_gets_a_200_and_the_journal_has_the_cause(site, shop, api):
    token = api.ask_for_form()["token"]
    assert re.fullmatch(r"(?=.*\+)(?=.*/)[\w+/]{200,}==\.\w{8}", token)
    unescaped = site.send("POST", PAYMENT_PAGE, f"token={token}".encode(), FORM)
    assert (unescaped.status, INVALID in unescaped.text) == (200, True)
    assert "posted unescaped" in shop.last_entry()["explanation"]
    for wrong in ("", "undefined", token[:-1], api.profile_token(api.store().customer)):
        assert api.open(wrong).content == INVALID
    assert INVALID in site.send("GET", PAYMENT_PAGE).text


def test_a_bare_ampersand_gets_a_token_and_then_only_a_heading(shop, api):
    reply = api.ask_for_form(ReturnOptions={"cancelUrl": "https://shop.test/?a=1&b=2"})
    assert "bare &" in shop.remarks()
    assert api.open(reply["token"]).content == "Order Summary"
    assert "%26" in shop.last_entry()["explanation"]


@pytest.mark.parametrize(
    ("order", "options", "code"),
    [
        ({"payment": card()}, {}, "E00119"),
        ({"transactionType": "refundTransaction"}, {}, "E00013"),
        ({"amount": None}, {}, "E00013"),
        ({"amount": "-1"}, {}, "E00013"),
        ({"profile": {"customerProfileId": "1"}}, {}, "E00040"),
        ({}, {"ButtonOptions": "{text: Pay}"}, "E00013"),
        ({}, {"ButtonOptions": ["Pay"]}, "E00013"),
        ({}, {"OrderOptions": {"show": "perhaps"}}, "E00013"),
        ({}, {"IFrameCommunicatorUrl": {"url": "javascript:alert(1)"}}, "E00013"),
    ],
)
def test_a_bad_request_gets_no_token(api, order, options, code):
    reply = api.ask_for_form(order, **options)
    assert (reply.code, "token" in reply) == (code, False)


def test_a_bad_url_is_refused_in_the_vendors_words(api):
    assert api.ask_for_form(ReturnOptions={"url": "/done"}).message == (
        "Invalid Setting Value. hostedPaymentReturnOptionsurl must begin with http:// or https://."
    )


@pytest.mark.parametrize(
    ("options", "remark"),
    [
        ({"ReturnOptions": {"url": "http://localhost:3000"}}, "refuses localhost"),
        ({"ReturnOptions": {"url": "https://shop.example"}}, "over six letters"),
        ({"IFrameCommunicatorUrl": {"url": "http://127.0.0.1/"}}, "to be HTTPS"),
        ({"IFrameCommunicatorUrl": {"url": "https://shop.test/"}}, "showReceipt is true"),
    ],
)
def test_the_journal_says_what_the_real_gateway_would_not_take(shop, api, options, remark):
    assert api.ask_for_form(**options).code == "I00001"
    assert remark in shop.remarks()


def test_the_options_choose_the_inputs(api):
    form = api.form(
        PaymentOptions={"showCreditCard": False},
        BillingAddressOptions={"show": "false"},
        ShippingAddressOptions={"show": True},
        CustomerOptions={"showEmail": True},
        OrderOptions={"show": False, "merchantName": "Kettles"},
        StyleOptions={"bgColor": "teal"},
    )
    assert {"x_bank_acct_num", "x_ship_to_city", "x_email"} <= set(form.inputs)
    assert not {"x_card_num", "x_city"} & set(form.inputs)
    assert form.content.startswith("Kettles Payment Information")
    assert "--accent:teal;" in form.html
    account = {"x_bank_aba_code": "121042882", "x_bank_acct_num": "123456789"}
    assert "eCheck XXXX6789" in form.submit(**account).content


def test_the_options_and_the_account_both_require_fields(shop, api):
    shop.configure(form_required=["phone"])
    form = api.form(
        PaymentOptions={"cardCodeRequired": True},
        BillingAddressOptions={"required": True},
        CustomerOptions={"showEmail": True, "requiredEmail": True},
    ).pay(**ADDRESS)
    missing = " ".join(re.findall(r'id="error_x_(\w+)', form.html))
    assert missing == "card_code first_name last_name city state country phone email"


def test_the_four_newest_stored_payments_are_offered_and_pay(shop, api):
    numbers = [shop.card("50.00")["number"] for _ in range(5)]
    customer = api.stored(api.create(*map(paying_with, numbers))).customer
    form = api.form({"profile": {"customerProfileId": customer}}, **FRAMED)
    assert re.findall(r"\*(\d{4})", form.text("storedPayments")) == [n[-4:] for n in numbers[:0:-1]]
    assert form.submit(tenderbox_stored_payment=api.store().payment).kind == "form"
    assert response_in(form.submit())["accountNumber"] == f"XXXX{numbers[-1][-4:]}"
    assert shop.items("/transactions")[0]["profile_id"] == customer


def test_a_new_card_is_saved_to_the_profile_if_the_shopper_asks(shop, api):
    shop.configure(duplicate_window=0)
    order = {"profile": {"customerProfileId": api.store().customer}}
    new = {"tenderbox_stored_payment": "", "tenderbox_save": "true"}
    saved, duplicate = (
        response_in(api.form(order, **FRAMED).pay(MASTERCARD, **new))[
            "createPaymentProfileResponse"
        ]
        for _ in range(2)
    )
    assert (saved, duplicate["success"]) == ({"success": "true", "message": "null"}, "false")
    api.form(order, CustomerOptions={"addPaymentProfile": False}).pay(**new, x_zip="1")
    assert len(shop.items("/profiles")[0]["payment_profiles"]) == 2


def test_the_picker_fills_a_test_card_in_and_charges_nothing(shop, api):
    form = api.form().submit(tenderbox_test_card=VISA, x_city="Oslo")
    assert (form.inputs["x_card_num"], form.inputs["x_city"], statuses(shop)) == (VISA, "Oslo", [])
    assert form.submit().kind == "receipt"


def test_a_fault_applies_to_the_payment_and_a_reload_then_pays(shop, api):
    form = api.form()
    shop.fault("http_error")
    assert [form.pay().answer.status for _ in range(2)] == [503, 200]
    assert statuses(shop) == ["captured"]


def test_the_pages_may_be_framed_and_hold_no_merchants_html(api):
    texts = {"urlText": MARKUP, "cancelUrlText": MARKUP, "url": f"https://shop.test/{MARKUP}"}
    form = api.form(
        {"order": {"description": MARKUP}, "billTo": {"city": MARKUP}},
        **FRAMED | {"ReturnOptions": texts | {"showReceipt": False}},
        ButtonOptions={"text": MARKUP},
        StyleOptions={"bgColor": "</style><img src=x>"},
        OrderOptions={"merchantName": MARKUP},
    )
    for page in (form, form.pay()):
        assert MARKUP in page.content
        assert page.all("img") == []
        assert page.answer.headers["Referrer-Policy"] == "unsafe-url"
        assert not {"Content-Security-Policy", "X-Frame-Options"} & set(page.answer.headers.keys())


@pytest.mark.parametrize(
    ("order", "settings", "remark"),
    [
        ({"amount": "0"}, {}, "a sale needs an amount above zero"),
        ({"currencyCode": "EUR"}, {}, "the order is in EUR, and the account in USD"),
        ({}, {"BillingAddressOptions": {"show": False}}, "form_required lists company"),
        ({}, {"ReturnOptions": {"showreceipt": False}}, '"showreceipt" in hostedPaymentReturn'),
    ],
)
def test_the_journal_warns_of_a_form_that_will_not_work_as_meant(shop, order, settings, remark):
    shop.configure(form_required=["company"])
    assert AcceptShop(shop).ask_for_form(order, **settings)["token"]
    assert remark in shop.remarks()


def test_a_misspelt_setting_is_refused_by_name_and_an_unused_one_is_taken(api, shop):
    reply = api.ask_for_form(ReturnOption={})
    text = "Setting Name 'hostedPaymentReturnOption' is invalid for this method."
    assert (reply.code, reply.message) == ("E00013", text)
    assert "did you mean hostedPaymentReturnOptions?" in shop.last_entry()["explanation"]
    assert api.ask_for_form(SecurityOptions={"captcha": False}).code == "I00001"


def test_a_profile_page_refuses_a_misspelt_setting_too(api):
    def ask(**chosen):
        sent = hosted_settings("hostedProfile", chosen)
        return api.call("getHostedProfilePage", customerProfileId=api.store().customer, **sent).code

    assert (ask(ReturnURL="https://shop.test"), ask(SaveButtonText="OK")) == ("E00013", "I00001")


def test_an_order_with_a_purchase_order_date_gets_a_form_that_cannot_be_paid(api, shop):
    token = api.ask_for_form({"order": {"purchaseOrderDateUTC": "0001-01-01"}})["token"]
    assert "Nobody can pay this form: the order has purchaseOrderDateUTC" in shop.remarks()
    page = api.open(token).submit(x_card_num=VISA, x_exp_date="12/35")
    assert ("Unexpected error" in page.content, statuses(shop)) == (True, [])
    assert "purchaseOrderDateUTC" in shop.last_entry()["explanation"]


def test_the_orders_discount_reaches_the_transactions_details(api, shop):
    api.form({"order": {"discountAmount": "2"}}).submit(x_card_num=VISA, x_exp_date="12/35")
    [paid] = shop.items("/transactions")
    assert api.details(paid["id"])["order"]["discountAmount"] == "2.00"
