"""Each setting is changed on its page, and what a shop sees changes with it."""

import pytest

from tests.support.api_shop import ApiShop
from tests.support.catalog import DECLARATIONS, SETTINGS_PAGES
from tests.support.console import Console
from tests.support.gift_shop import PAYPAL, PUBLIC_KEY, GiftShop, reviewed, token
from tests.support.processes import wait_until
from tests.support.shop import AMEX, BANK, DAY, HOUR, VISA
from tests.support.shopper import direct_post, hosted_form
from tests.support.subscription_shop import SubscriptionShop
from tests.support.wallet_shop import WalletShop

RECEIVER = object()  # Stands for the receiver's URL.
LINK = {"receipt_link_url": "http://127.0.0.1/done"}
MAILED = {"email_customer": True}


def gets(code, **fields):
    return lambda shop, _: shop.sale(**fields).code == code


def third_gets(code, **fields):
    return lambda shop, _: [shop.sale(**fields).code for _ in range(3)][-1] == code


def reply_has(text, **fields):
    return lambda shop, _: text in shop.sale(**fields).line


def form_has(text, **fields):
    return lambda shop, _: text in hosted_form(shop, **fields).html


def receipt_has(text):
    return lambda shop, _: text in direct_post(shop).html


def mail_has(text):
    def probe(shop, _):
        shop.sale(email="ada@example.com")
        return any(text in mail["to"] + mail["body"] for mail in shop.items("/emails"))

    return probe


def is_silently_posted(shop, receiver):
    shop.sale()
    return bool(shop.items("/deliveries") and wait_until(lambda: receiver.requests, "the post"))


def accept_js_is_refused_on_http(shop, _):
    data = {"type": "TOKEN", "id": "1", "token": {"cardNumber": VISA, "expirationDate": "1235"}}
    reply = ApiShop(shop).call("securePaymentContainer", clientId="Accept.js on http:", data=data)
    return reply.code == "E_WC_02"


def slow_relay_fails(shop, receiver):
    receiver.behave = lambda handler: receiver.finished.wait(0.3) or handler.answer()
    return "An error occurred" in shop.sale(relay_response="1", relay_url=receiver.url).line


def enhanced(result, decline, **trigger):
    name = f"enhanced_{result}"
    allowing = {f"{name}_filter": True, f"{name}_hold": []}

    def is_reported(shop, _):
        return "FDSFilters" in ApiShop(shop).details(shop.sale(**trigger).id)

    return {
        f"{name}_filter": ("on", gets("4/253", **trigger)),
        f"{name}_report": (["N"], is_reported, allowing),
        f"{name}_hold": (["N"], gets("4/253", **trigger), allowing),
        f"{name}_decline": (["N"], gets(decline, **trigger), allowing),
    }


def a_voided_card_is_short(shop, _):
    number = shop.card("10.00")["number"]
    shop.void(shop.sale(card_num=number).id)
    return shop.sale(card_num=number).code == "2/2"


def settles_within_two_hours(shop, _):
    trans_id = shop.sale().id
    shop.advance(2 * HOUR)
    return shop.refund(trans_id, "1").code == "1/1"


def a_two_day_old_charge_is_too_old(shop, _):
    trans_id = shop.settled_sale().id
    shop.advance(2 * DAY)
    return shop.refund(trans_id, "1").code == "3/54"


def terminal_sale(shop, **fields):
    page = Console(shop.site, shop.login).open("terminal")
    return page, page.press("Submit", x_amount="5", x_card_num=VISA, x_exp_date="1235", **fields)


def velocity(name):
    on, limit = {f"{name}_filter": "decline"}, {name: 2}
    probe = third_gets("2/251", customer_ip="203.0.113.9")
    return {f"{name}_filter": ("decline", probe, limit), name: ("2", probe, on)}


def on_gift_shop(probe):
    return lambda shop, _: probe(GiftShop(shop))


def gift_call_gets(status, *arguments, **fields):
    return on_gift_shop(lambda gifts: gifts.attempt(*arguments, **fields).status == status)


@on_gift_shop
def a_later_gift_card_is_skipped(gifts):
    paid = gifts.pay(900, gifts.gift(100, pin="10000"), gifts.gift(100))
    return paid["gift_card_redemptions"][1]["status"] == "skipped"


@on_gift_shop
def a_rejected_review_refunds(gifts):
    return gifts.review(gifts.pay(900, gifts.gift(100), **reviewed()), "reject")["taken"] == "0.00"


@on_gift_shop
def an_approval_lapses_in_a_minute(gifts):
    paid = gifts.pay(900, payment_method=PAYPAL)
    gifts.shop.advance(60)
    return gifts.fetch(paid)["intent_outcome"] == "failed"


@on_gift_shop
def a_gift_refund_of_one_cent_is_declined(gifts):
    return gifts.refund_gift(gifts.pay(900, gifts.gift(100)), amount=1).json["status"] == "declined"


def bearer_gets(status, bearer):
    headers = {"Authorization": f"Bearer {bearer}"}
    return on_gift_shop(lambda gifts: gifts.call("GET", "/buyers", None, headers).status == status)


def on_wallet(probe):
    return lambda shop, _: probe(WalletShop(shop))


def split_is_refused(second="card", **fields):
    return on_wallet(lambda w: w.attempt(w.card(), getattr(w, second)(), **fields).status == 400)


def payment_is(status, after=0, **method):
    @on_wallet
    def probe(wallet):
        created = wallet.submit(wallet.card(**method))
        wallet.shop.advance(after)
        return wallet.fetch(created)["status"] == status

    return probe


@on_wallet
def a_reused_id_is_replayed(wallet):
    card = wallet.card()
    return [wallet.attempt(card, merchantTransactionId="same") for _ in range(2)][1].status == 202


def renew(shop, subscription):
    return shop.control("POST", f"/subscriptions/{subscription}/next-payment")


def subscribe(shop):
    body = {"amount": "1", "email": "a@b.test", "payment": {"card_number": "4111111111111111"}}
    return shop.control("POST", "/subscriptions", body)["id"]


def a_later_failure_suspends(shop, _):
    renew(shop, made := subscribe(shop))
    shop.fault("reason", reason_code=2, match={"amount": "1.00"}, times=None)
    status = renew(shop, made)["status"]
    shop.control("DELETE", "/faults")
    return status == "suspended"


def a_renewal_sends_mail(shop, _):
    renew(shop, subscribe(shop))
    return bool(shop.items("/emails"))


def the_status_is_given_once(shop, _):
    api = SubscriptionShop(shop)
    return "Status" not in api.call("ARBGetSubscriptionStatus", subscriptionId=api.subscribe())


@on_wallet
def a_session_expires_in_a_minute(wallet):
    session = wallet.session()
    wallet.shop.advance(60)
    return wallet.poll_session(session).status == 401


def webhook_has(header):
    def probe(shop, receiver):
        wallet, before = WalletShop(shop), len(receiver.requests)
        if header == "Authorization":
            shop.configure(wallet_webhook_url=receiver.url)
        wallet.pay(wallet.card())
        arrived = wallet.events() and wait_until(lambda: receiver.requests[before:], "the webhook")
        return arrived and header in arrived[0].headers

    return probe


# For each setting: what to type, a probe that must turn from false to true, and other settings.
CASES = {
    "allow_partial_auth": ("on", gets("4/295", zip="46225")),
    "test_mode": ("on", reply_has("(TESTMODE)")),
    "version": ("3.0", lambda shop, _: len(shop.sale().fields) == 39),
    "delimited_response": (False, reply_has("Thank you for your order!")),
    "delimiter": ("\\t", reply_has("1\t1\t1", delim_char=None)),
    "encapsulator": ('"', reply_has('"1"|"1"')),
    "relay_url": (RECEIVER, reply_has("Thanks!", relay_response="TRUE")),
    "response_urls": (
        "http://a.test/\r\n\r\nhttp://b.test/",
        reply_has("(14)", delim_data="N", **LINK),
    ),
    "silent_post_url": (RECEIVER, is_silently_posted),
    "require_password": (False, gets("1/1", tran_key=None, delim_data="TRUE")),
    "transaction_details_api": (
        False,
        lambda shop, _: ApiShop(shop).call("getSettledBatchList").code == "E00011",
    ),
    "stored_profiles": (
        False,
        lambda shop, _: ApiShop(shop).call("getCustomerProfileIds").code == "E00044",
    ),
    "recurring_billing": (
        False,
        lambda shop, _: SubscriptionShop(shop).try_to_subscribe().code == "E00025",
    ),
    "automatic_retry": (True, a_later_failure_suspends),
    "email_subscriber": (True, a_renewal_sends_mail),
    "subscription_notices": (["daily_summary"], a_renewal_sends_mail),
    "obsolete_status_element": (False, the_status_is_given_once),
    "avs_reject": (["A"], gets("2/27", zip="46201")),
    "card_code_reject": ([], gets("1/1", card_code="901")),
    "cutoff_time": ("1:00 pm", settles_within_two_hours),
    "time_zone": ("America/New_York", settles_within_two_hours),
    "business_name": ("Kettles & Co", receipt_has("Kettles &amp; Co")),
    "form_view": (["po_num"], form_has("PO-77", po_num="PO-77")),
    "form_edit": (["card_code"], form_has('name="x_card_code"')),
    "form_required": (["zip"], gets("3/33")),
    "terminal_fields": (["zip"], lambda shop, _: "x_city" not in terminal_sale(shop)[0].inputs),
    "terminal_required": (
        ["zip"],
        lambda shop, _: "x_zip-error" in terminal_sale(shop)[1].elements,
    ),
    "form_header": ("<b>Top</b>", form_has("<b>Top</b>")),
    "form_footer": ("<b>End</b>", form_has("<b>End</b>")),
    "color_text": ("navy", form_has("--text:navy")),
    "color_link": ("#c00", receipt_has("--link:#c00")),
    "color_background": ("FFFFEE", form_has("--background:#FFFFEE")),
    "font_family": ("Georgia, serif", form_has("--font:Georgia, serif")),
    "font_size": ("18px", form_has("--size:18px")),
    "receipt_link_url": (LINK["receipt_link_url"], receipt_has('href="http://127.0.0.1/done"')),
    "receipt_link_method": ("POST", receipt_has('method="POST"'), LINK),
    "receipt_link_text": ("Onwards", receipt_has(">Onwards</a>"), LINK),
    "receipt_header": ("<b>Top</b>", receipt_has("<b>Top</b>")),
    "receipt_footer": ("<b>End</b>", receipt_has("<b>End</b>")),
    "email_customer": ("on", mail_has("ada@example.com")),
    "email_header": ("Dear\r\nfriend", mail_has("Dear friend"), MAILED),
    "email_footer": ("Goodbye", mail_has("Goodbye"), MAILED),
    "email_merchant": ("on", mail_has("merchant@example.com")),
    "merchant_email": ("owner@shop.test", mail_has("owner@shop.test"), {"email_merchant": True}),
    "amount_filter": ("hold", gets("4/252"), {"amount_upper_limit": "5"}),
    "amount_lower_limit": ("20", gets("2/251"), {"amount_filter": "decline"}),
    "amount_upper_limit": ("$5.00", gets("2/251"), {"amount_filter": "decline"}),
    **velocity("daily_velocity"),
    **velocity("hourly_velocity"),
    "ip_velocity_filter": velocity("ip_velocity")["ip_velocity_filter"],
    "ip_velocity": velocity("ip_velocity")["ip_velocity"],
    "mismatch_filter": ("authorize_and_hold", gets("4/253", ship_to_zip="1")),
    "blocked_ips": ("203.0.113.0/24\r\n", gets("2/250", customer_ip="203.0.113.9")),
    **enhanced("avs", "2/27", zip="46205"),
    **enhanced("ccv", "2/65", card_code="901"),
    "issuer_hold_days": ("3", a_voided_card_is_short),
    "fraud_hold_text": (
        "Wait.",
        reply_has("|Wait.|", ship_to_zip="1"),
        {"mismatch_filter": "hold"},
    ),
    "active": (False, gets("3/13")),
    "currency": ("CAD", gets("1/1", currency_code="CAD")),
    "accepted_cards": (["visa"], gets("3/17", card_num=AMEX)),
    "max_amount": ("9.99", gets("3/49")),
    "zero_amount_auth": (False, gets("3/289", type="AUTH_ONLY", amount="0", card_num=AMEX)),
    "accept_echeck": (False, gets("3/18", **BANK)),
    "echeck_ceiling": ("", gets("1/1", amount="500", **BANK)),
    "echeck_monthly_ceiling": ("15", gets("2/2", **BANK)),
    "unlinked_credits": ("on", gets("1/1", type="CREDIT")),
    "refund_window_days": ("1", a_two_day_old_charge_is_too_old),
    "duplicate_window": ("0", third_gets("1/1", invoice_num="same")),
    "era": ("2019", gets("3/13", tran_key="wrong")),
    "repeat_split_tender_id": (
        False,
        lambda shop, _: shop.sale(split_tender_id="7").split_id == "",
    ),
    "ignore_test_request": ("on", lambda shop, _: shop.sale(test_request="TRUE").id != "0"),
    "accept_js_needs_https": ("on", accept_js_is_refused_on_http),
    "relay_timeout_seconds": ("0.05", slow_relay_fails),
    "redemption_mode": ("sequential", a_later_gift_card_is_skipped),
    "delayed_capture": (False, gift_call_gets(400, 900)),
    "refund_gift_cards_on_review_reject": ("on", a_rejected_review_refunds),
    "gift_card_limit": ("1", gift_call_gets(400, 900, GiftShop.gift(100), GiftShop.gift(100))),
    "approval_timeout_seconds": ("60", an_approval_lapses_in_a_minute),
    "gift_refund_triggers": ("on", a_gift_refund_of_one_cent_is_declined),
    "jwt_check": ("off", bearer_gets(200, "anything")),
    "jwt_public_keys": (PUBLIC_KEY, bearer_gets(200, token()), {"jwt_check": "signature"}),
    "split_tender_enabled": (False, split_is_refused()),
    "split_pre_auth": (False, split_is_refused(authorizeCard=True)),
    "split_bank_accounts": (False, split_is_refused("bank")),
    "enabled_method_types": (["BANK_ACCOUNT"], payment_is("FAILED")),
    "manufacturer_cards_enabled": ("on", payment_is("COMPLETED", manufacturer_card=True)),
    "duplicate_id": ("replay", a_reused_id_is_replayed),
    "processing_delay_seconds": ("5", payment_is("PENDING")),
    "ach_settlement_days": ("1", payment_is("COMPLETED", DAY, type="BANK_ACCOUNT")),
    "session_timeout_minutes": ("1", a_session_expires_in_a_minute),
    "wallet_customer_creation_fails": ("on", on_wallet(lambda w: w.session()["mode"] == "PAYMENT")),
    "wallet_tokens": ("one\r\ntwo user", on_wallet(lambda w: w.attempt(w.card()).status == 401)),
    "wallet_webhook_url": (RECEIVER, webhook_has("Content-Type")),
    "wallet_webhook_token": ("s3cret", webhook_has("Authorization")),
}


def page_of(name):
    return next(page for page in SETTINGS_PAGES if name in page.names)


@pytest.mark.parametrize("name", DECLARATIONS)
def test_a_setting_changed_on_its_page_changes_the_next_request(shop, console, receiver, name):
    typed, probe, *others = CASES[name]
    shop.configure(**dict(*others))
    assert not probe(shop, receiver)
    before = shop.control("GET", "/settings")

    page = console.open(f"settings/{page_of(name).slug}")
    saved = page.press("Submit", **{name: receiver.url if typed is RECEIVER else typed})

    assert "Your settings have been saved." in saved.content
    after = shop.control("GET", "/settings")
    assert [key for key in after if after[key] != before[key]] == [name]
    assert probe(shop, receiver)
    saved.press("Submit")
    assert shop.control("GET", "/settings") == after


def test_an_invalid_value_is_explained_beside_its_field_and_nothing_typed_is_lost(shop, console):
    before = shop.control("GET", "/settings")
    typed = {"amount_upper_limit": "10,50", "blocked_ips": "203.0.113.9\r\nnobody"}
    typed |= {"mismatch_filter": "hold", "fraud_hold_text": "<Wait>"}
    page = console.open("settings/fraud-detection-suite").press("Submit", **typed)
    assert (page.status, shop.control("GET", "/settings")) == (422, before)
    assert page.text("amount_upper_limit-error").startswith("Give an amount")
    assert page.text("blocked_ips-error").startswith("Line 2: Give an address")
    assert (page.inputs["amount_upper_limit"], page.text("blocked_ips")) == (
        "10,50",
        "203.0.113.9 nobody",
    )

    page.press("Submit", amount_upper_limit="10.50", blocked_ips="")
    after = shop.control("GET", "/settings")
    assert (after["mismatch_filter"], after["fraud_hold_text"]) == ("hold", "<Wait>")


@pytest.mark.parametrize(("tick", "old_key"), [(False, "1/1"), ("on", "3/103")])
def test_a_new_key_is_shown_and_the_old_one_lasts_unless_disabled(shop, console, tick, old_key):
    page = console.open("settings/api-credentials-keys").press(
        "New Transaction Key", disable_old=tick
    )
    new_key = page.text("transaction_key").removesuffix("Copy")
    assert new_key != shop.account["transaction_key"]
    assert (shop.sale(tran_key=new_key).code, shop.sale().code) == ("1/1", old_key)


def test_a_new_signature_key_signs_replies_at_once(shop, console):
    before = shop.sale("?")[69]
    console.open("settings/api-credentials-keys").press("New Signature Key")
    assert shop.sale("?")[69] != before


def test_the_md5_value_changes_only_when_it_is_typed_twice(shop, console):
    before, page = shop.sale("?")[38], console.open("settings/md5-hash")
    assert (
        "confirmation-error" in page.press("Submit", md5_secret="new", confirmation="nwe").elements
    )
    assert shop.sale("?")[38] == before
    page.press("Submit", md5_secret="new", confirmation="new")
    assert shop.sale("?")[38] != before


def test_test_mode_shows_its_banner_and_applies_to_console_actions_too(shop, console):
    trans_id = shop.sale().id
    shop.configure(test_mode=True)
    page = console.open(f"transactions/{trans_id}").press("Void")
    assert page.text("test-mode") == "Your account is in TEST MODE - To update click here"
    assert ("Test mode is on" in page.content, shop.status(trans_id)) == (True, "captured")


def test_the_keys_page_says_what_an_old_signature_key_is_still_good_for(shop, console):
    page = console.open("settings").follow("API Credentials").press("New Signature Key")
    assert "signs replies, relays, Silent Posts and webhooks from now on" in page.content
    assert "The old key is accepted in fingerprints until 16-Jan-2030" in page.content
    shop.control("PATCH", "", {"signature_key": ""})
    assert "is accepted" not in console.open(page.url).press("New Signature Key").content
