import hmac
import json
from datetime import timedelta

import pytest

from gateway.services.webhooks import RETRY_DELAYS
from tests.support.gift_shop import CARD, PAYPAL, GiftShop, complaint, pick, reviewed
from tests.support.processes import wait_until
from tests.support.shop import HOUR


@pytest.fixture
def subscription(gift_shop, receiver):
    return gift_shop.subscribe(receiver.url)


def signatures(request, *secrets):
    signed = f"{request.headers['X-Gr4vy-Webhook-Timestamp']}.".encode() + request.body
    return ",".join(hmac.new(secret.encode(), signed, "sha256").hexdigest() for secret in secrets)


def test_an_event_carries_its_resource_and_is_signed_with_real_time(
    site, gift_shop, receiver, subscription
):
    paid = gift_shop.pay(900, gift_shop.gift(100))
    gift_shop.ended_deliveries(1)
    event, headers = json.loads(receiver.last.body), receiver.last.headers
    assert pick(event, "type name environment target") == (
        "event",
        "transaction.authorized",
        "sandbox",
        paid,
    )
    assert headers["X-Gr4vy-Webhook-Timestamp"] == str(int(site.time().timestamp()))
    assert headers["X-Gr4vy-Webhook-Signatures"] == signatures(
        receiver.last, subscription["secret"]
    )


@pytest.mark.parametrize(
    ("amount", "pin", "fields", "names"),
    [
        (900, "09000", {"intent": "capture"}, "authorized captured"),
        (900, "10000", {}, "authorized voided"),
        (200101, "09000", {}, "declined"),
        (300101, "09000", {}, "failed"),
        (100, "10000", {"payment_method": None}, "failed"),
        (900, "09000", {"payment_method": PAYPAL}, ""),
    ],
)
def test_each_status_that_is_reached_sends_one_event_in_order(
    gift_shop, receiver, subscription, amount, pin, fields, names
):
    gift_shop.pay(amount, gift_shop.gift(100, pin), **fields)
    expected = [f"transaction.{name}" for name in names.split()]
    assert gift_shop.events() == expected
    wait_until(lambda: len(receiver.requests) == len(expected), "the events")
    assert [json.loads(request.body)["name"] for request in receiver.requests] == expected


def test_reviews_refunds_and_refused_follow_up_calls_send_events(shop, gift_shop, subscription):
    gift_shop.review(paid := gift_shop.pay(900, **reviewed()), "accept")
    for verb, reason in [
        ("capture", 2),
        ("void", 2),
        ("void", 19),
        ("capture", 1),
        *(("refunds", r) for r in (2, 19, 1)),
    ]:
        shop.fault("reason", reason_code=reason)
        gift_shop.act(paid, verb)
    names = "authorized review-accepted capture-failed void-declined void-failed captured"
    assert gift_shop.events() == [f"transaction.{name}" for name in names.split()] + [
        "refund.declined",
        "refund.failed",
        "refund.succeeded",
    ]


def test_buyers_and_stored_tenders_send_events(gift_shop, subscription):
    path = f"/buyers/{(buyer := gift_shop.buyer())['id']}"
    gift_shop.call("PUT", path, {})
    gift_shop.post("/payment-methods", CARD)
    gift_shop.store(gift_shop.gift(pin="0"), buyer)
    gift_shop.get(f"/buyers/gift-cards?buyer_id={buyer['id']}")
    gift_shop.call("DELETE", path)
    assert gift_shop.events() == [
        "buyer.created",
        "buyer.updated",
        "payment-method.updated",
        "gift-card.deleted",
        "buyer.deleted",
    ]


def test_an_expired_approval_sends_a_webhook_without_a_request(new_site, receiver):
    site = new_site()
    gift_shop = GiftShop(site.new_shop())
    gift_shop.subscribe(receiver.url)
    gift_shop.pay(900, payment_method=PAYPAL)
    site.time.advance(HOUR)
    wait_until(lambda: receiver.requests, "the event")
    assert json.loads(receiver.last.body)["target"]["error_code"] == "incomplete_buyer_approval"


def test_a_failed_delivery_is_retried_with_the_same_id_until_any_2xx(
    shop, gift_shop, receiver, subscription
):
    statuses = iter([500, 302, 204])
    receiver.behave = lambda handler: handler.answer(b"", next(statuses))
    gift_shop.buyer()
    for attempts, wait in ((1, 5), (2, 10)):
        gift_shop.ended_deliveries(attempts)
        shop.advance(wait - 1)
        assert shop.last_delivery()["status"] == "queued"
        shop.advance(1)
    ended = gift_shop.ended_deliveries(3)
    assert [pick(each, "attempt status") for each in ended] == [
        (1, "failed"),
        (2, "failed"),
        (3, "delivered"),
    ]
    assert len({request.headers["X-Gr4vy-Webhook-ID"] for request in receiver.requests}) == 1
    assert len(shop.items("/deliveries")) == 3


def test_retries_grow_and_end_within_seven_days(shop, gift_shop, receiver, subscription):
    assert list(RETRY_DELAYS) == sorted(RETRY_DELAYS)
    assert timedelta(days=6) < sum(RETRY_DELAYS, timedelta()) <= timedelta(days=7)
    receiver.behave = lambda handler: handler.answer(b"", 500)
    gift_shop.buyer()
    for attempts in range(1, len(RETRY_DELAYS) + 2):
        gift_shop.ended_deliveries(attempts)
        shop.advance(24 * HOUR)
    assert {each["status"] for each in shop.items("/deliveries")} == {"failed"}


def test_a_rotated_secret_signs_beside_the_new_one_while_it_lasts(
    shop, gift_shop, receiver, subscription
):
    path = f"/webhook-subscriptions/{subscription['id']}"
    rotated = gift_shop.post(f"{path}/rotate-secret", {"delta": 60})
    for count, secrets in (
        (1, [rotated["secret"], subscription["secret"]]),
        (2, [rotated["secret"]]),
    ):
        assert gift_shop.get(path)["rotating"] is (count == 1)
        gift_shop.buyer()
        gift_shop.ended_deliveries(count)
        assert receiver.last.headers["X-Gr4vy-Webhook-Signatures"] == signatures(
            receiver.last, *secrets
        )
        shop.advance(HOUR)


@pytest.mark.parametrize(("method", "body"), [("PUT", {"active": False}), ("DELETE", None)])
def test_an_inactive_or_deleted_subscription_gets_nothing(gift_shop, subscription, method, body):
    gift_shop.call(method, f"/webhook-subscriptions/{subscription['id']}", body)
    gift_shop.buyer()
    assert gift_shop.events() == []


def test_a_subscription_needs_an_http_url(gift_shop):
    for url in ("", "ftp://127.0.0.1/", None):
        assert complaint(gift_shop.call("POST", "/webhook-subscriptions", {"url": url})) == (
            400,
            "/url",
        )


def test_delivery_faults_and_sending_again_work_on_webhooks(
    shop, gift_shop, receiver, subscription
):
    shop.fault("drop_delivery", match={"invoice": "A"})
    gift_shop.pay(900, external_identifier="A")
    assert (shop.last_delivery()["failure"], receiver.requests) == ("a fault dropped it", [])
    shop.control("POST", f"/deliveries/{shop.last_delivery()['id']}/resend")
    assert receiver.last.headers["X-Gr4vy-Webhook-Signatures"] == signatures(
        receiver.last, subscription["secret"]
    )


def test_a_bad_hash_is_mended_by_a_resend_to_todays_url(shop, gift_shop, receiver, subscription):
    shop.fault("bad_hash")
    gift_shop.pay(900, gift_shop.gift(100))
    [forged] = shop.items("/deliveries?status=delivered&wait=30")
    assert receiver.last.headers["X-Gr4vy-Webhook-Signatures"] == "bad0" * 16
    gift_shop.call(
        "PUT", f"/webhook-subscriptions/{subscription['id']}", {"url": f"{receiver.url}/new"}
    )
    shop.control("POST", f"/deliveries/{forged['id']}/resend", {"refresh": True})
    sent = receiver.last
    assert sent.path == "/relay/new"
    assert sent.headers["X-Gr4vy-Webhook-Signatures"] == signatures(sent, subscription["secret"])
