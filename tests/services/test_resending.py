"""Wrong signatures, and sending a delivery again with today's key and URL."""

import re

import pytest

from tests.support.receiver import Receiver, has_valid_hashes
from tests.support.shop import VISA
from tests.support.webhook_shop import is_signed

HASHES = ("x_MD5_Hash", "x_SHA2_Hash")
NEW_KEYS = {"signature_key": "AB" * 64, "md5_secret": "new secret"}
KINDS = ["relay", "silent_post", "webhook"]


def listen(shop, kind, url):
    if kind != "webhook":
        shop.configure(**{f"{kind}_url": url})
    elif webhooks := shop.items("/webhooks"):
        shop.control("PATCH", f"/webhooks/{webhooks[0]['id']}", {"url": url})
    else:
        shop.control("POST", "/webhooks", {"url": url})


def pay(shop, kind, **fields):
    """Make a sale, and return its delivery once that has ended."""
    shop.sale(relay_response=str(kind == "relay"), **fields)
    assert shop.items("/deliveries/pending?wait=30") == []
    return shop.items(f"/deliveries?kind={kind}")[0]


def resend(shop, delivery, **options):
    return shop.control("POST", f"/deliveries/{delivery['id']}/resend", options)


def verifies(request, account):
    if "X-ANET-Signature" in request.headers:
        return is_signed(request, account)
    return has_valid_hashes(request.fields, account)


@pytest.mark.parametrize("kind", KINDS)
def test_a_bad_hash_fault_spoils_one_delivery(shop, receiver, kind):
    listen(shop, kind, receiver.url)
    shop.fault("bad_hash")
    bad, good = pay(shop, kind), pay(shop, kind)
    assert [verifies(each, shop.account) for each in receiver.requests] == [False, True]
    assert (bad["bad_hash"], good["bad_hash"]) == (True, False)
    assert bad["body"] == receiver.requests[0].body.decode()


def test_a_relay_that_repeats_a_card_number_is_spoiled_too(shop, receiver, relay):
    shop.fault("bad_hash")
    shop.sale(description=VISA, **relay)
    sent = receiver.last.fields
    assert [sent["x_description"], *map(sent.get, HASHES)] == [VISA, "BAD0" * 8, "BAD0" * 32]


@pytest.mark.parametrize("kind", KINDS)
def test_a_dropped_delivery_can_be_sent_with_a_bad_hash_and_then_as_it_was(shop, receiver, kind):
    listen(shop, kind, receiver.url)
    shop.fault("drop_delivery")
    dropped = pay(shop, kind)
    forged = resend(shop, dropped, bad_hash=True)
    resend(shop, forged, bad_hash=True)
    resend(shop, forged)
    resend(shop, forged, refresh=True)
    shop.control("POST", f"/deliveries/{dropped['id']}/resend")
    assert [verifies(each, shop.account) for each in receiver.requests] == [False] * 3 + [True] * 2
    assert receiver.requests[3].body == receiver.requests[4].body == dropped["body"].encode()


@pytest.mark.parametrize(
    ("era", "changed"), [("2015", HASHES[:1]), ("2017", HASHES), ("2019", HASHES[1:])]
)
def test_a_bad_hash_changes_each_hash_of_the_era_and_nothing_else(shop, receiver, era, changed):
    shop.configure(era=era, relay_url=receiver.url)
    resend(shop, pay(shop, "relay"), bad_hash=True)
    good, bad = (each.fields for each in receiver.requests)
    assert tuple(name for name in good if good[name] != bad[name]) == changed
    assert all(re.fullmatch(f"[0-9A-F]{{{len(good[name])}}}", bad[name]) for name in changed)


def test_the_retry_of_a_refused_bad_hash_is_signed_rightly(shop, receiver):
    receiver.behave = lambda handler: handler.answer(status=401)
    listen(shop, "webhook", receiver.url)
    shop.fault("bad_hash")
    pay(shop, "webhook")
    shop.advance(200)
    shop.items("/deliveries?status=failed&at_least=2&wait=30")
    assert [is_signed(each, shop.account) for each in receiver.requests] == [False, True]


@pytest.mark.parametrize("kind", KINDS)
def test_a_refreshed_delivery_has_todays_key_and_url(shop, receiver, kind):
    listen(shop, kind, receiver.url)
    first = pay(shop, kind, first_name=b"Zo\xeb", last_name="Zoë & Co")
    account = shop.control("PATCH", "", NEW_KEYS)
    with Receiver() as mended:
        listen(shop, kind, mended.url)
        assert resend(shop, first, refresh=True)["url"] == mended.url
        assert verifies(mended.last, account)


def test_a_refreshed_relay_keeps_the_url_that_its_request_named(shop, receiver, relay):
    shop.sale(**relay)
    shop.configure(relay_url=f"{receiver.url}/default", era="2015")
    assert resend(shop, shop.last_delivery(), refresh=True)["url"] == receiver.url
    assert "x_SHA2_Hash" not in receiver.last.fields


def test_a_subscriptions_post_is_refreshed_by_its_own_rules(shop, receiver):
    listen(shop, "silent_post", receiver.url)
    terms = {"amount": "5.00", "payment": {"card_number": VISA}}
    created = shop.control("POST", "/subscriptions", terms)
    shop.control("POST", f"/subscriptions/{created['id']}/next-payment")
    [first] = shop.items("/deliveries?status=delivered&wait=30")
    assert resend(shop, first, refresh=True)["body"] == first["body"]


def test_the_deliverys_page_offers_both_options(shop, console, receiver):
    listen(shop, "relay", receiver.url)
    page = f"deliveries/{pay(shop, 'relay')['id']}"
    account = shop.control("PATCH", "", NEW_KEYS)
    console.open(page).press("Send with today's key and URL")
    assert verifies(receiver.last, account)
    assert "Wrong, on purpose" in console.open(page).press("Send with a wrong signature").content
    assert receiver.last.fields["x_MD5_Hash"] == "BAD0" * 8
