import json

import pytest

from tests.support.receiver import has_valid_hashes
from tests.support.shop import VISA
from tests.support.webhook_shop import is_signed

SALE = "auth_capture 1/1 100.00"


@pytest.fixture
def trigger(shop, receiver):
    def send(case, **options):
        body = {"case": case, "url": receiver.url, **options}
        return shop.control("POST", "/trigger", body)["deliveries"]

    return send


def heard(receiver):
    layout = "{x_type} {x_response_code}/{x_response_reason_code} {x_amount}"
    return [layout.format_map(each.fields) for each in receiver.requests]


def statuses(shop):
    return [each["status"] for each in shop.items("/transactions")[::-1]]


@pytest.mark.parametrize("kind", ["relay", "silent_post"])
@pytest.mark.parametrize(
    ("case", "posts", "stored"),
    [
        ("test_mode", ["auth_capture 1/1 1.00"], []),
        ("approved", [SALE], ["captured"]),
        ("declined", ["auth_capture 2/2 100.00"], ["declined"]),
        ("held", ["auth_capture 4/253 100.00"], ["authorized_pending_review"]),
        ("split_tender", ["auth_capture 4/295 30.00", "auth_capture 1/1 70.00"], ["captured"] * 2),
        ("voided", [SALE, "void 1/1 0.00"], ["voided"]),
        ("refunded", [SALE, "credit 1/1 100.00"], ["settled", "captured"]),
        ("repeated", [SALE, SALE], ["captured"]),
        ("bad_hash", [SALE], ["captured"]),
    ],
)
def test_each_case_makes_its_payments_and_posts_each_result(
    shop, receiver, trigger, kind, case, posts, stored
):
    sent = trigger(case, kind=kind, fields={"cart": "7"})
    assert (heard(receiver), statuses(shop)) == (posts, stored)
    assert [(each["kind"], each["answer"]) for each in sent] == [(kind, "Thanks!")] * len(posts)
    for post in receiver.requests:
        assert has_valid_hashes(post.fields, shop.account) == (case != "bad_hash")
        assert post.fields["cart"] == "7"


@pytest.mark.parametrize(
    ("case", "events"),
    [
        ("approved", ["authcapture.created"]),
        ("held", ["fraud.held"]),
        ("split_tender", ["authcapture.created"] * 2),
        ("voided", ["authcapture.created", "void.created"]),
        ("refunded", ["authcapture.created", "refund.created"]),
        ("repeated", ["authcapture.created"] * 2),
        ("bad_hash", ["authcapture.created"]),
    ],
)
def test_a_webhook_gets_the_cases_events_without_being_registered(
    shop, receiver, trigger, case, events
):
    trigger(case, kind="webhook")
    names = [json.loads(each.body)["eventType"] for each in receiver.requests]
    assert names == [f"net.authorize.payment.{event}" for event in events]
    assert {is_signed(each, shop.account) for each in receiver.requests} == {case != "bad_hash"}
    assert shop.items("/webhooks") == []


def test_the_order_is_the_callers_own_and_is_masked(shop, receiver, trigger):
    fields = {"X_Cust_ID": "Zoë", "note": f"card {VISA}", "cvv": "123"}
    trigger("split_tender", amount="$1,000.01", invoice_number="A-17", fields=fields)
    first, second = (each.fields for each in receiver.requests)
    assert (first["x_amount"], second["x_amount"]) == ("300.00", "700.01")
    assert (first["x_split_tender_status"], second["x_split_tender_status"]) == (
        "held",
        "completed",
    )
    assert (second["note"], second["cvv"]) == ("card XXXX1111", "(hidden)")
    assert [each["customer_id"] for each in shop.items("/transactions?invoice_number=A-17")] == [
        "Zoë"
    ] * 2


def test_it_leaves_other_payments_faults_and_listeners_alone(shop, receiver, trigger):
    other = shop.sale().id
    shop.configure(silent_post_url=f"{receiver.url}/silent")
    shop.control("POST", "/webhooks", {"url": f"{receiver.url}/webhook"})
    shop.fault("reason", reason_code=2)
    shop.fault("drop_delivery")
    for _ in range(2):
        trigger("refunded", invoice_number="A-17")
    assert [each["kind"] for each in shop.items("/deliveries")] == ["relay"] * 4
    assert (shop.status(other), len(shop.items("/faults"))) == ("captured", 2)


def test_a_handler_finds_the_split_tender_as_each_post_describes_it(shop, receiver, trigger):
    def look_up(handler):
        handler.answer(shop.group(handler.received.fields["x_split_tender_id"])["status"].encode())

    receiver.behave = look_up
    assert [each["answer"] for each in trigger("split_tender")] == ["held", "completed"]


def test_a_handler_that_voids_the_sale_ends_the_case_with_the_cause(shop, receiver):
    receiver.behave = lambda handler: (
        shop.void(handler.received.fields["x_trans_id"]) and handler.answer()
    )
    refusal = shop.call("POST", "/trigger", {"case": "refunded", "url": receiver.url})
    assert (refusal.status, statuses(shop)) == (409, ["voided"])
    assert refusal.json["detail"].startswith("Only the first result was sent: the CREDIT")


@pytest.mark.parametrize(
    ("settings", "body", "cause"),
    [
        ({}, {"url": ""}, "Give a URL"),
        ({}, {"case": "aproved"}, "Did you mean approved?"),
        ({}, {"case": "split_tender", "amount": "0.01"}, "at least 0.02"),
        ({}, {"case": "declined", "kind": "webhook"}, "no webhook"),
        ({}, {"fields": {"x_card_num": VISA}}, "cannot be chosen"),
        ({"test_mode": True}, {}, "test_mode setting"),
        ({"max_amount": "50"}, {"case": "split_tender"}, "reason 49 instead of 295"),
    ],
)
def test_a_case_that_cannot_happen_says_why_and_leaves_nothing(
    shop, receiver, settings, body, cause
):
    shop.configure(**settings)
    refusal = shop.call("POST", "/trigger", {"case": "approved", "url": receiver.url} | body)
    assert cause in refusal.json["detail"]
    assert (receiver.requests, statuses(shop), shop.items("/cards")) == ([], [], [])


@pytest.mark.parametrize(
    ("slug", "setting"), [("relay-response", "relay_url"), ("silent-post-url", "silent_post_url")]
)
def test_the_page_posts_a_case_to_the_typed_url_without_saving_it(
    shop, console, receiver, slug, setting
):
    typed = {setting: receiver.url, "case": "split_tender", "amount": "10", "fields": "cart=7\r\n"}
    page = console.open(f"settings/{slug}").press("Send a test post", **typed)
    assert "Test post 2 of 2 was answered" in page.content
    assert heard(receiver) == ["auth_capture 4/295 3.00", "auth_capture 1/1 7.00"]
    assert (receiver.last.fields["cart"], shop.control("GET", "/settings")[setting]) == ("7", "")


@pytest.mark.parametrize(
    ("fields", "error"), [("cart", "one name=value"), ("x_amount=1", "cannot be chosen")]
)
def test_after_a_mistake_the_page_keeps_the_url_and_can_save_it(
    shop, console, receiver, fields, error
):
    typed = {"relay_url": receiver.url, "fields": fields}
    page = console.open("settings/relay-response").press("Send a test post", **typed)
    assert error in page.content
    page.press("Submit")
    assert (shop.control("GET", "/settings")["relay_url"], receiver.requests) == (receiver.url, [])
