"""Tokens, errors, idempotency, paging, faults and what the journal keeps."""

import json
import time
from itertools import pairwise

import pytest
from cryptography.hazmat.primitives.asymmetric import ec

from gateway.gr4vy.responses import reconciliation_id
from gateway.store.logs import MAX_TEXT_LENGTH
from gateway.values.masking import mask_card_numbers
from tests.support.gift_shop import (
    CARD,
    PAYPAL,
    PRIVATE_KEY,
    PUBLIC_KEY,
    GiftShop,
    complaint,
    pick,
    reviewed,
    token,
)
from tests.support.shop import DAY, InProcess, Shop

OTHER_KEY = ec.derive_private_key(99, ec.SECP521R1())
KEYED = {"Idempotency-Key": "order-1"}


def status_with(gift_shop, bearer, method="GET", path="/transactions"):
    return gift_shop.call(
        method, path, None, {"Authorization": bearer and f"Bearer {bearer}"}
    ).status


@pytest.mark.parametrize(
    "bearer",
    [None, "a.b.c", token(exp=1), token(nbf=3_999_999_999), token(exp="never")],
    ids=range(5),
)
def test_a_missing_broken_expired_or_early_token_is_unauthorized(gift_shop, bearer):
    assert status_with(gift_shop, bearer) == 401


def test_a_tokens_times_are_checked_against_real_time_not_the_merchants_clock(gift_shop):
    assert status_with(gift_shop, token(exp=int(time.time()) + 60)) == 200
    assert status_with(gift_shop, token(nbf=int(time.time()) + 3)) == 200
    assert status_with(gift_shop, token(exp=int(time.time()) - 1)) == 401


@pytest.mark.parametrize(
    ("scope", "method", "path", "is_allowed"),
    [
        ("transactions.read", "GET", "/transactions", True),
        ("transactions.write", "GET", "/transactions", False),
        ("*.write", "GET", "/transactions", False),
        ("buyers.read", "GET", "/transactions", False),
        ("embed", "POST", "/transactions", True),
        ("embed", "POST", "/gift-cards/balances", True),
        ("embed", "GET", "/buyers/gift-cards", False),
        ("gift-cards.write", "POST", "/transactions/x/refunds/all", True),
        ("gift-cards.write", "POST", "/transactions/x/refunds", False),
    ],
)
def test_each_route_needs_its_scope_and_write_does_not_imply_read(
    gift_shop, scope, method, path, is_allowed
):
    assert (status_with(gift_shop, token(scope), method, path) != 403) is is_allowed


def test_signature_mode_takes_only_a_registered_key(shop, gift_shop):
    forged = token(key=OTHER_KEY)
    assert status_with(gift_shop, forged) == 200
    shop.configure(jwt_check="signature", jwt_public_keys=PUBLIC_KEY.replace("\n", "\r\n"))
    assert (status_with(gift_shop, token()), status_with(gift_shop, forged)) == (200, 401)


def test_a_caller_that_is_not_local_always_needs_a_registered_key(site, shop):
    remote = GiftShop(Shop(InProcess(site.app, "203.0.113.9"), shop.account))
    shop.configure(jwt_check="off")
    assert status_with(remote, token()) == 401
    assert "--trust-network 203.0.113.9" in shop.last_entry()["explanation"]
    shop.configure(jwt_public_keys=PUBLIC_KEY)
    assert status_with(remote, token()) == 200
    assert complaint(
        remote.call("POST", "/webhook-subscriptions", {"url": "http://127.0.0.1/"})
    ) == (400, "/url")


def test_a_private_key_is_never_taken_as_a_setting(shop):
    answer = shop.call("PATCH", "/settings", {"jwt_public_keys": PRIVATE_KEY})
    assert (answer.status, "-pubout" in answer.text) == (422, True)


def test_the_account_header_chooses_the_merchant_and_default_is_the_demo(site, gift_shop):
    paid = gift_shop.pay(900)

    def call(account, method="GET", path=f"/transactions/{paid['id']}"):
        return gift_shop.call(method, path, None, {"X-Gr4vy-Merchant-Account-Id": account})

    assert [call(each).status for each in (site.new_shop().login, None, "nobody")] == [
        404,
        404,
        401,
    ]
    assert "nobody" in site.control("GET", "/journal")["items"][0]["explanation"]
    assert call(None, "POST", "/buyers").json["merchant_account_id"] == "default"


def test_head_is_answered_as_get_is(gift_shop):
    paths = ("/transactions", "/transactions/none")
    assert [status_with(gift_shop, token(), "HEAD", path) for path in paths] == [200, 404]


@pytest.mark.parametrize(
    ("method", "path", "status", "code"),
    [
        ("GET", "/transactions/%00%ff", 404, "not_found"),
        ("POST", "/gift-cards/issuances/x", 404, "not_found"),
        ("GET", "", 404, "not_found"),
        ("PATCH", "/transactions", 405, "method_not_allowed"),
        ("GET", "/transactions?limit=101", 400, "bad_request"),
        ("GET", "/transactions?cursor=%ff", 400, "bad_request"),
    ],
)
def test_every_error_has_the_vendors_body(gift_shop, method, path, status, code):
    answer = gift_shop.call(method, path)
    assert (answer.status, *pick(answer.json, "type status code")) == (
        status,
        "error",
        status,
        code,
    )
    assert all(
        set(each) == {"location", "pointer", "message", "type"} for each in answer.json["details"]
    )


@pytest.mark.parametrize(
    "body",
    [
        b"{",
        b"[]",
        b'"text"',
        b'{"amount": NaN}',
        b'{"amount": 1e99999999999999999999}',
        b'{"amount": ' + b"9" * 5000 + b"}",
        b'{"a": "\xe9"}',
        b'{"a": ' + b"[" * 64 + b"]" * 64 + b"}",
        b"[" * 500_000,
        b'{"a": [' + b"0," * 20_000 + b"0]}",
        b'{"a": "' + b"x" * 1024 * 1024 + b'"}',
    ],
    ids=range(11),
)
def test_an_unreadable_deep_or_huge_body_is_a_bad_request(gift_shop, body):
    assert pick(gift_shop.call("POST", "/buyers", body).json, "status code") == (400, "bad_request")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_body_saved_on_windows_reads_the_same(gift_shop, encoding):
    body = '{\r\n"display_name": "Zoë", "deep": %s}\r\n' % ("[" * 63 + "]" * 63)
    assert gift_shop.post("/buyers", body.encode(encoding))["display_name"] == "Zoë"


@pytest.mark.parametrize("amount", [900, 200001], ids=["approved", "declined"])
def test_an_idempotency_key_replays_the_first_answer(gift_shop, amount):
    first, second = (gift_shop.attempt(amount, headers=KEYED) for _ in range(2))
    assert (second.status, second.json) == (201, first.json)
    assert len(gift_shop.ids("/transactions")) == 1


@pytest.mark.parametrize("verb", ["capture", "void", "refunds", "refunds/all"])
def test_follow_up_calls_take_an_idempotency_key_too(gift_shop, verb):
    paid = gift_shop.pay(900, intent="capture" if "refunds" in verb else "authorize")
    first, second = (gift_shop.act(paid, verb, None, KEYED) for _ in range(2))
    assert (first.status < 300, second.status, second.json) == (True, first.status, first.json)


def test_a_refusal_for_the_wrong_state_is_replayed_but_invalid_input_is_not_kept(gift_shop):
    assert gift_shop.attempt(900, payment_method=None, headers=KEYED).status == 400
    paid = gift_shop.pay(900, headers=KEYED)
    other = {"Idempotency-Key": "refund-1"}
    assert gift_shop.act(paid, "refunds", None, other).status == 400
    gift_shop.act(paid, "capture")
    assert gift_shop.act(paid, "refunds", None, other).status == 400


def test_a_key_fits_one_request_of_one_merchant_for_a_day(site, shop, gift_shop):
    first = gift_shop.pay(900, headers=KEYED)
    assert complaint(gift_shop.attempt(901, headers=KEYED)) == (400, "Idempotency-Key")
    assert gift_shop.act(first, "void", None, KEYED).status == 400
    assert gift_shop.attempt(900, headers={"Idempotency-Key": "k" * 256}).status == 400
    assert GiftShop(site.new_shop()).pay(900, headers=KEYED)["id"] != first["id"]
    shop.advance(DAY)
    assert gift_shop.pay(900, headers=KEYED)["id"] != first["id"]


def test_a_key_whose_request_is_still_running_is_a_conflict(new_site):
    site = new_site()
    gift_shop = GiftShop(site.new_shop())
    gift_shop.shop.fault("delay", seconds=0.01)  # This site's real time stands still meanwhile.
    first = gift_shop.pay(900, headers=KEYED)
    assert pick(gift_shop.attempt(900, headers=KEYED).json, "status code") == (
        409,
        "concurrent_request",
    )
    site.time.advance(1)
    assert gift_shop.pay(900, headers=KEYED) == first


@pytest.mark.parametrize("path", ["/buyers", "/transactions", "refunds"])
def test_cursors_lead_through_a_list_and_back(gift_shop, path):
    if path == "refunds":
        path = f"/transactions/{gift_shop.pay(900, intent='capture')['id']}/refunds"
    body = {"amount": 9, "currency": "AUD", "payment_method": CARD}
    made = [gift_shop.post(path, body)["id"] for _ in range(5)][::-1]
    pages = [gift_shop.get(f"{path}?limit=2")]
    while cursor := pages[-1]["next_cursor"]:
        pages.append(gift_shop.get(f"{path}?limit=2&cursor={cursor}"))
    assert [[item["id"] for item in page["items"]] for page in pages] == [
        made[:2],
        made[2:4],
        made[4:],
    ]
    for earlier, later in pairwise(pages):
        assert gift_shop.get(f"{path}?limit=2&cursor={later['previous_cursor']}") == earlier
    assert pages[0]["previous_cursor"] is None


def test_a_reply_too_long_for_the_journal_reaches_the_caller_whole(gift_shop):
    made = [gift_shop.buyer(display_name="n" * 200)["id"] for _ in range(60)]
    page = gift_shop.get("/buyers?limit=100")
    assert len(json.dumps(page, separators=(",", ":"))) > MAX_TEXT_LENGTH
    assert [item["id"] for item in page["items"]] == made[::-1]


def test_a_filter_finds_what_lies_beyond_many_others(gift_shop):
    wanted = gift_shop.buyer(display_name="Ann")
    for _ in range(105):
        gift_shop.buyer()
    assert gift_shop.ids("/buyers?search=Ann") == [wanted["id"]]


def test_transactions_sort_by_their_latest_update(shop, gift_shop):
    older, newer = gift_shop.pay(900), gift_shop.pay(900)
    shop.advance(1)
    gift_shop.act(older, "capture")
    assert gift_shop.ids("/transactions") == [older["id"], newer["id"]]


def test_every_filter_of_transactions_narrows_the_list(shop, gift_shop):
    buyer = gift_shop.buyer(external_identifier="ann")
    stored = gift_shop.store(gift_shop.gift())
    a = gift_shop.pay(
        100, {"id": stored["id"], "amount": 50}, buyer_id=buyer["id"], external_identifier="A"
    )
    gift_shop.refund_gift(a)
    shop.advance(DAY)
    b, c = (
        gift_shop.pay(200, currency="NZD", **reviewed()),
        gift_shop.pay(300, payment_method=PAYPAL),
    )
    expected = {
        f"id={b['id']}": [b],
        f"buyer_id={buyer['id']}": [a],
        "buyer_external_identifier=ann": [a],
        "external_identifier=A": [a],
        "status=buyer_approval_pending&status=capture_succeeded": [c],
        "currency=NZD": [b],
        "method=paypal": [c],
        "amount_eq=200": [b],
        "amount_lte=200": [b, a],
        "amount_gte=200&unknown=1": [c, b],
        "created_at_lte=2030-01-16T00:00:00Z": [a],
        "created_at_gte=2030-01-16T00:00:00Z": [c, b],
        "pending_review=true": [b],
        "has_refunds=false": [c, b],
        "has_gift_card_redemptions=true": [a],
        f"gift_card_id={stored['id']}": [a],
        f"gift_card_last4={stored['last4']}": [a],
    }
    assert {query: gift_shop.ids(f"/transactions?{query}") for query in expected} == {
        query: [each["id"] for each in found] for query, found in expected.items()
    }


def test_a_reconciliation_id_is_the_uuid_in_base_62():
    assert reconciliation_id("3f2b8c1e-6d4a-4e7b-9a55-0c1d2e3f4a5b") == "1vCPtz0wlmWUlBx2KRPuXL"


def test_an_http_error_fault_charges_nothing_and_a_broken_reply_does(shop, gift_shop):
    shop.fault("http_error", match={"type": "AUTH_ONLY", "amount": "9", "last_four": "1111"})
    shop.fault("broken_reply", match={"invoice": "A"})
    assert (gift_shop.ids("/transactions"), gift_shop.attempt(900).status) == ([], 503)
    assert gift_shop.attempt(900, external_identifier="A").text.startswith("<html>")
    assert "fired" in shop.remarks()
    assert len(gift_shop.ids("/transactions")) == 1


@pytest.mark.parametrize(
    ("reason", "status"), [(2, "authorization_declined"), (19, "authorization_failed")]
)
def test_a_reason_code_fault_waits_for_a_call_that_moves_money(shop, gift_shop, reason, status):
    shop.fault("reason", reason_code=reason)
    gift_shop.buyer()
    assert [gift_shop.pay(900)["status"] for _ in range(2)] == [status, "authorization_succeeded"]


def test_no_number_code_or_pin_is_kept_wherever_it_was_sent(shop, gift_shop):
    number, gift = (
        "4929123456789015",
        {"number": "6035001009876543210", "pin": "04871", "amount": 9},
    )
    strays = {"note": f"card {number} and {gift['number']}", "number": int(number)}
    method = CARD | {"number": number, "security_code": "7351", "cvv": "7351"}
    gift_shop.pay(900, gift | {"PIN": "04871"}, payment_method=method, metadata=strays)
    gift_shop.call("GET", f"/gift-cards/{gift['number']}?pin=04871&n={number}")
    kept = json.dumps([shop.items("/journal"), gift_shop.get("/transactions")])
    assert [
        secret for secret in (number, gift["number"], '"04871"', '"7351"') if secret in kept
    ] == []
    assert "XXXX3210" in kept


def test_an_id_that_happens_to_hold_a_card_number_is_left_alone():
    number = "4111-1111-1111-1111"
    assert mask_card_numbers(f"id abcdefab-{number}abcdefab") == f"id abcdefab-{number}abcdefab"
    assert mask_card_numbers(f"abcdefab-{number}") == "abcdefab-XXXX1111"
