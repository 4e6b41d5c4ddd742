"""The journal speaks, once, where a request or a post does not do what its shop expects."""

import base64
from urllib.parse import quote

import pytest

from tests.support.accept_shop import AcceptShop
from tests.support.api_shop import card, settings
from tests.support.gift_shop import CARD
from tests.support.processes import wait_until
from tests.support.profile_shop import BILL_TO, paying_with
from tests.support.shop import BANK, DAY, MASTERCARD, TRANSACT, VISA
from tests.support.shopper import direct_post, hosted_form
from tests.support.soap import soap_call
from tests.support.webhook_shop import Listener, rest_call

LINK = {"receipt_link_url": "http://127.0.0.1/thanks"}
WRONG_DIGIT = "4111111111111112"


@pytest.fixture
def api(shop):
    return AcceptShop(shop, "json")


def said(shop):
    entry = shop.last_entry()
    return " ".join([entry["explanation"], *entry["remarks"]])


def assert_said_once(shop, text):
    everything = (
        " ".join([each["explanation"], *each["remarks"]]) for each in shop.items("/journal")
    )
    assert " ".join(everything).count(text) == 1, said(shop)


def answer_with(receiver, status):
    receiver.behave = lambda handler: handler.answer(b"", status)


# Something failed in the background.


def test_a_failing_webhook_is_noted_once_and_then_its_disabling(shop, receiver):
    listener, _ = Listener(shop, receiver), Listener(shop, receiver)
    answer_with(receiver, 500)
    shop.sale()
    listener.wait()
    shop.advance(DAY)
    listener.wait()
    assert_said_once(shop, "; the webhook failed: the answer had status 500")
    assert shop.last_entry()["remarks"] == [
        "It is tried again by the merchant's clock. Deliveries lists each attempt."
    ]
    shop.advance(10 * DAY)
    listener.wait()
    assert [each["summary"] for each in shop.items("/journal")[:2]] == [
        "A webhook was disabled"
    ] * 2
    assert f'all 11 attempts at one notification to "{receiver.url}" failed' in said(shop)


def test_a_retry_that_gets_through_is_noted(shop, receiver):
    listener = Listener(shop, receiver)
    answer_with(receiver, 500)
    shop.sale()
    listener.wait()
    answer_with(receiver, 200)
    shop.advance(180)
    listener.wait()
    assert_said_once(shop, "Attempt 2 got through.")


def test_a_failing_webhook_that_no_request_caused_gets_an_entry(shop, receiver):
    listener = Listener(shop, receiver)
    answer_with(receiver, 500)
    shop.control("POST", "/profiles", {"email": "ada@example.com"})
    listener.wait()
    assert_said_once(shop, "the webhook failed")


@pytest.mark.parametrize(("is_forged", "count"), [(False, 1), (True, 0)])
def test_a_good_webhook_that_is_turned_away_gets_advice_on_the_key(
    shop, receiver, is_forged, count
):
    listener = Listener(shop, receiver)
    answer_with(receiver, 401)
    if is_forged:
        shop.fault("bad_hash")
    shop.sale()
    listener.wait()
    assert said(shop).count("the signature key as text, not decoded") == count


def test_a_relay_that_is_turned_away_gets_advice_on_the_key(shop, receiver, relay):
    answer_with(receiver, 403)
    shop.send(shop.sale_form(**relay))
    assert_said_once(shop, "the signature key decoded from hex")


def test_the_other_vendors_webhooks_are_noted_until_given_up(shop, gift_shop, wallet, receiver):
    answer_with(receiver, 401)
    gift_shop.subscribe(receiver.url)
    shop.configure(wallet_webhook_url=receiver.url)
    gift_shop.pay(500)
    wallet.pay(wallet.card())
    gift_shop.ended_deliveries(2)
    for text in ("gift card webhook failed", "X-Gr4vy-Webhook-Signatures", "wallet_webhook_token"):
        assert_said_once(shop, text)

    def is_given_up():
        shop.advance(DAY)
        remarks = [remark for each in shop.items("/journal") for remark in each["remarks"]]
        return sum("so it was given up" in remark for remark in remarks) >= 2

    wait_until(is_given_up, "the last retries")


def test_an_authorization_that_expires_is_journalled_and_a_verification_is_not(shop):
    lost = shop.authorize("25.00").id
    shop.authorize("0.00", card_num=MASTERCARD)
    shop.advance(31 * DAY)
    assert_said_once(shop, "waited 30 days")
    assert f"transaction {lost} waited 30 days, so its 25.00 can no longer" in said(shop)


# An input was ignored, a default was assumed, the real gateway is harsher, or a quirk is copied.


def test_a_receipt_link_beside_a_relay_is_ignored(shop, relay):
    assert hosted_form(shop, **relay, **LINK).pay().kind == "relayed"
    assert_said_once(shop, "x_receipt_link_url was ignored: the relay's answer takes the place")


def test_x_delim_data_beside_a_servers_relay_is_ignored(shop, relay):
    shop.send(shop.sale_form(delim_data="TRUE", **relay))
    assert_said_once(shop, "x_delim_data was ignored")


def with_settings(act, **chosen):
    return lambda shop: (shop.configure(**chosen), act(shop))


def post(**fields):
    return lambda shop: shop.send(shop.sale_form(**fields))


@pytest.mark.parametrize(
    ("act", "text"),
    [
        (lambda shop: direct_post(shop, **LINK), "link carries no result"),
        (lambda shop: direct_post(shop, receipt_link_text="Back"), "x_receipt_link_text was ign"),
        (lambda shop: direct_post(shop, relay_always="TRUE"), "x_relay_always was ignored"),
        (with_settings(post(), delimited_response=False), "x_delim_data is absent"),
        (with_settings(post(), version="3.0"), "The reply stops at position 38"),
        (lambda shop: [shop.sale(invoice_num="1") for _ in "12"], "only if x_duplicate_window"),
        (post(extra=[("x_amount", "11.00")]), "x_amount came more than once"),
        (post(track2=f"{MASTERCARD}=3512101"), "x_card_num was ignored: the card was read from"),
        (post(email_customer="TRUE", email="ada at home"), "No receipt was e-mailed"),
        (post(**BANK, echeck_type="WEB", bank_check_number="7"), "may answer reason 246"),
        (
            lambda shop: shop.site.send("GET", f"{TRANSACT}?{shop.sale_form().decode()}"),
            "answers a GET with reason 66",
        ),
        (post(type="VOID", trans_id="2.200000001E+9"), "through a float or a 32-bit integer"),
        (post(type="VOID", trans_id="-2094967295"), "through a float or a 32-bit integer"),
        (post(type="VOID", trans_id="2147483647"), "the real id overflowed"),
        (lambda shop: direct_post(shop, fp_hash="A" * 86 + "=="), "looks like base64"),
    ],
)
def test_a_posted_form(shop, act, text):
    act(shop)
    assert_said_once(shop, text)


@pytest.mark.parametrize(
    ("act", "text"),
    [
        (post(zip="46282"), "a decline fires no payment webhook"),
        (post(test_request="TRUE"), "test mode sends no Silent Post and no webhook"),
        (lambda shop: shop.open_group(), "its webhook waits until the split tender"),
        (with_settings(post(zip="46205"), enhanced_avs_filter=True), "only webhooks are the fraud"),
    ],
)
def test_a_webhook_that_will_not_come_is_named_only_to_a_shop_with_one(site, receiver, act, text):
    without, listening = site.new_shop(), site.new_shop()
    Listener(listening, receiver)
    act(without), act(listening)
    assert text not in said(without)
    assert_said_once(listening, text)


def from_profile(api, stored):
    return api.subscribe(payment=None, billTo=None, profile=stored.ids)


def expiring_cards(api, count, **paging):
    for _ in range(count):
        api.store()
    api.call(
        "getCustomerPaymentProfileList",
        searchType="cardsExpiringInMonth",
        month="2035-12",
        **paging,
    )


def default_payment(api):
    stored = api.stored(api.create(paying_with() | {"defaultPaymentProfile": True}))
    api.transact("authCapture", amount="5", profile={"customerProfileId": stored.customer})


def mend_suspended(api):
    stored = api.store(zip="46282")
    from_profile(api, stored)
    api.go_to("2030-02-01")
    api.update_payment(stored, paying_with())


def paid_subscription(api):
    subscription = api.subscribe()
    api.go_to("2030-02-01")
    api.call("ARBGetSubscription", subscriptionId=subscription)


def user_field(name):
    return {"userFields": {"userField": {"name": name, "value": "true"}}}


@pytest.mark.parametrize(
    ("act", "text"),
    [
        (lambda api: from_profile(api, api.store()), "the real gateway often answers E00040"),
        (lambda api: api.subscribe(payment=card(cardCode="123")), "cardCode was ignored"),
        (lambda api: api.subscribe(customer={"taxId": "123456789"}), "taxId was ignored"),
        (lambda api: api.subscribe(amount="9.995"), "amount 9.995 was rounded"),
        (lambda api: (api.shop.configure(test_mode=True), api.subscribe()), "payments will fail"),
        (mend_suspended, "This made the suspended subscription"),
        (paid_subscription, "needs includeTransactions"),
        (lambda api: api.nonce(), "nothing is charged until a call sends it"),
        (lambda api: api.nonce(VISA, "0120"), "Card 1111 has expired. It was taken"),
        (lambda api: api.sale(payment=api.nonce(zip="10001"), billTo=BILL_TO), "nonce's ZIP was"),
        (lambda api: api.store(WRONG_DIGIT), "Card 1112 has a wrong digit"),
        (lambda api: api.create({"payment": card(cardCode="123")}), "cardCode was ignored"),
        (lambda api: api.create(mode="liveMode"), "validationMode was ignored"),
        (lambda api: api.create(paying_with(zip="46282"), mode="testMode"), "validate in liveMode"),
        (lambda api: api.get(api.store().customer), "XXXX without unmaskExpirationDate"),
        (lambda api: api.pay(api.store()), "its SHA-512 hash is empty"),
        (default_payment, "the default payment profile"),
        (lambda api: expiring_cards(api, 11), "Without paging, the reply has only 10 of the 11"),
        (lambda api: expiring_cards(api, 1, paging={"limit": 5, "offset": 6}), "counts pages"),
        (lambda api: api.call("getSettledBatchList"), "there is no firstSettlementDate"),
        (
            lambda api: (api.shop.settled_sale(), api.call("getSettledBatchList")),
            "need includeStatistics",
        ),
        (lambda api: api.call("getTransactionList"), "batchId is missing"),
        (lambda api: api.sale(tip={"amount": "1"}), "tip was ignored"),
        (lambda api: api.sale(**user_field("x_test_request")), '"x_test_request" was ignored'),
        (lambda api: api.form(settings(allowPartialAuth="true")), "allowPartialAuth was ignored"),
        (lambda api: api.form({"profile": {"createProfile": True}}), "createProfile was ignored"),
        (lambda api: api.form(user_field("cart")), "will not have the userFields"),
        (lambda api: api.form(SecurityOptions={"captcha": True}), "has no effect here"),
        (
            lambda api: soap_call(api.shop, "AuthenticateTest", refId2="7"),
            '"refId2" was ignored: the WSDL has no such element',
        ),
    ],
)
def test_a_call(shop, api, act, text):
    act(api)
    assert_said_once(shop, text)


@pytest.mark.parametrize(
    ("era", "text"), [("2017", "leaves the login out"), ("2019", "empty hash")]
)
def test_a_subscriptions_silent_post_says_how_it_is_hashed(shop, api, receiver, era, text):
    shop.configure(silent_post_url=receiver.url, era=era)
    api.subscribe()
    api.go_to("2030-02-01")
    assert_said_once(shop, text)


def test_an_offset_of_notifications_that_was_meant_as_a_row_is_pointed_out(shop, receiver):
    Listener(shop, receiver)
    shop.sale()
    for offset in (1, 100):
        rest_call(shop, "GET", f"/notifications?offset={offset}")
    assert_said_once(shop, "offset counts pages from 0")


def refund_of_gift_without_type(gifts):
    paid = gifts.pay(500, gifts.gift(100), intent="capture")
    gifts.act(paid, "refunds", {"target_id": paid["gift_card_redemptions"][0]["id"]})


@pytest.mark.parametrize(
    ("act", "text"),
    [
        (lambda g: g.pay(500, intnet="capture"), '"intnet" (did you mean intent?)'),
        (lambda g: g.pay(500, payment_method=CARD | {"cvv": "123"}), '"payment_method.cvv"'),
        (lambda g: g.pay(500, g.gift(1) | {"x": 1}, g.gift(1) | {"x": 1}), '"gift_cards.x"'),
        (lambda g: g.pay(500, allow_partial_authorization=True), "Gr4vy may refuse a key"),
        (lambda g: g.get("/transactions?buyer=7"), '"?buyer" (did you mean buyer_id?)'),
        (lambda g: g.act(g.pay(500), "void", {"amount": 100}), 'not emulated: "amount"'),
        (lambda g: g.pay(500), "there is no intent, so it still needs a capture"),
        (lambda g: g.post("/buyers", {}, {"Idempotency-Key": "1"}), "Idempotency-Key was ignored"),
        (refund_of_gift_without_type, "target_id was ignored"),
        (lambda g: g.call("GET", f"/transactions/{g.buyer()['id']}"), "that is the id of a buyer"),
        (
            lambda g: g.pay(500, external_identifier="A-1") and g.call("GET", "/transactions/A-1"),
            "that is the shop's own reference for",
        ),
        (
            lambda g: g.attempt(
                500, payment_method={"method": "id", "id": g.store(g.gift())["id"]}
            ),
            "that is the id of a gift card",
        ),
        (lambda g: g.attempt(500, buyer_id=g.pay(500)["id"]), "id of a whole transaction"),
        (
            lambda g: g.attempt(500, headers={"Authorization": "Bearer -----BEGIN PRIVATE KEY"}),
            "the token is a key, with which to sign a JWT",
        ),
    ],
)
def test_the_gift_card_api(shop, gift_shop, act, text):
    act(gift_shop)
    assert_said_once(shop, text)


def capture_by_method_id(wallet):
    method = wallet.card()
    wallet.capture(wallet.hold(method), paymentAllocations=[{"id": method["id"]}])


@pytest.mark.parametrize(
    ("act", "text"),
    [
        (lambda w: w.submit(w.card(), authorizedCard=True), "did you mean authorizeCard?"),
        (lambda w: w.submit(w.card(), paymentType="SALE"), "v2 has dropped it"),
        (lambda w: w.hold(w.card(), w.card(), partialAuthorization=True), "is all or nothing"),
        (lambda w: w.poll(w.pay(w.card())["paymentAllocations"][0]), "the id of a single tender"),
        (lambda w: w.poll_session({"sessionId": w.pay(w.card())["id"]}), "id of a whole trans"),
        (capture_by_method_id, "and not a payment method's id"),
    ],
)
def test_the_wallet_api(shop, wallet, act, text):
    act(wallet)
    assert_said_once(shop, text)


# An id or a key is of the wrong kind, or was decoded in the wrong way.


def test_every_look_up_names_the_kind_that_an_id_really_is(shop, api):
    sale, stored = shop.settled_sale(invoice_num="4711").id, api.store()
    ids = {
        "transaction": sale,
        "batch": shop.transaction(sale)["batch_id"],
        "split tender": shop.open_group()[0].split_id,
        "customer profile": stored.customer,
        "payment profile": stored.payment,
        "shipping address": api.add_address(stored.customer, BILL_TO)["customerAddressId"],
        "subscription": api.subscribe(),
    }
    look_ups = {
        "transaction": shop.void,
        "batch": lambda id: api.call("getBatchStatistics", batchId=id),
        "split tender": lambda id: shop.void(split_tender_id=id),
        "customer profile": lambda id: api.call("getCustomerProfile", customerProfileId=id),
        "subscription": api.cancel,
    }
    for wanted, look_up in look_ups.items():
        for kind in ids.keys() - {wanted}:
            look_up(ids[kind])
            assert f"; that is the id of a {kind}" in said(shop)
    shop.refund("4711", "1.00")
    assert f"that is the invoice number of transaction {sale}" in said(shop)


@pytest.mark.parametrize(
    ("key", "name"), [("signature_key", "signature key"), ("client_key", "public client key")]
)
def test_every_api_names_the_key_that_came_in_place_of_the_transaction_key(shop, api, key, name):
    sent = shop.account[key]
    for call in (
        lambda: shop.sale(tran_key=sent),
        lambda: rest_call(shop, "GET", "/webhooks", key=sent),
        lambda: api.call(
            "authenticateTest", merchantAuthentication={"name": shop.login, "transactionKey": sent}
        ),
    ):
        call()
        assert said(shop).endswith(f"; it is the {name}")
        assert sent not in str(shop.last_entry())


def test_a_transaction_key_is_known_as_a_client_key_and_in_quotes(shop, api):
    key = shop.account["transaction_key"]
    api.call("authenticateTest", merchantAuthentication={"name": shop.login, "clientKey": key})
    assert said(shop).endswith("; it is the transaction key")
    assert key not in str(shop.last_entry())
    shop.sale(tran_key=f'"{key}"')
    assert "but with quotes, spaces or another letter case" in said(shop)


@pytest.mark.parametrize(
    ("spoil", "text"),
    [
        (lambda value: "%65" + value[1:], "still percent-encoded"),
        (lambda value: base64.b64decode(value).decode(), "decoded from base64"),
    ],
)
def test_a_nonce_that_was_decoded_in_the_wrong_way(shop, api, spoil, text):
    payment = api.nonce()
    payment["opaqueData"]["dataValue"] = spoil(payment["opaqueData"]["dataValue"])
    assert api.sale(payment=payment).code == "E00117"
    assert_said_once(shop, text)


def test_a_token_that_was_encoded_twice_or_is_for_the_other_page(shop, api):
    token = api.ask_for_form()["token"]
    api.open(quote(token, safe=""))
    assert_said_once(shop, "percent-encoded twice")
    api.open(token, "/customer/manage")
    assert said(shop).endswith("it is for the other kind of page")
