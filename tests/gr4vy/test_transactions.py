"""Creating a transaction: what is refused, what goes first, and what is undone."""

import pytest

from tests.support.gift_shop import CARD, PAYPAL, buyer_with, complaint, pick, redemptions

AMOUNTS = "authorized_amount captured_amount refunded_amount"
APPLE_PAY = {
    "method": "applepay",
    "token": {"opaque": 1},
    "card_suffix": "4242",
    "card_scheme": "VISA",
}


def test_the_primary_pays_what_the_gift_cards_leave_and_top_level_fields_are_its_alone(gift_shop):
    gifts = gift_shop.gift(1800), gift_shop.gift(200)
    paid = gift_shop.pay(5000, *gifts)
    assert pick(paid, f"amount {AMOUNTS}") == (5000, 3000, 0, 0)
    assert pick(paid, "status intent_outcome") == ("authorization_succeeded", "succeeded")
    assert redemptions(paid, "status amount") == [("succeeded", 1800), ("succeeded", 200)]
    assert gift_shop.fetch(paid) == paid


def test_a_redemption_is_captured_at_once_whatever_the_intent(gift_shop):
    gift_shop.pay(5000, gift := gift_shop.gift(1800), intent="authorize")
    assert gift_shop.balance(gift) == 7200


def test_a_gift_card_is_shown_by_its_bin_and_last_four_only(gift_shop):
    gift = {"number": "6035 0010 0123 4560 017", "pin": "07531", "amount": 100}
    answer = gift_shop.attempt(500, gift)
    assert redemptions(answer.json, "gift_card") == [
        {"type": "gift-card", "id": None, "bin": "603500", "sub_bin": "100", "last4": "0017"}
    ]
    assert not any(secret in answer.text for secret in ("123456", '"07531"', CARD["number"]))


def test_stored_and_new_gift_cards_mix_and_keep_their_order(gift_shop):
    stored = gift_shop.store(gift_shop.gift())
    paid = gift_shop.pay(900, gift_shop.gift(100), {"id": stored["id"], "amount": 200})
    assert [card["id"] for card in redemptions(paid, "gift_card")] == [None, stored["id"]]


def test_a_device_wallet_can_be_the_primary(gift_shop):
    paid = gift_shop.pay(900, gift_shop.gift(100), payment_method=APPLE_PAY)
    assert pick(paid, "instrument_type authorized_amount") == ("applepay", 800)
    assert pick(paid["payment_method"], "mode label scheme") == ("applepay", "4242", "visa")


def test_intent_capture_ends_captured(gift_shop):
    paid = gift_shop.pay(900, gift_shop.gift(100), intent="capture")
    assert pick(paid, f"status {AMOUNTS}") == ("capture_succeeded", 800, 800, 0)


def test_a_card_can_be_verified_with_a_zero_amount(gift_shop):
    assert pick(gift_shop.pay(0), "status authorized_amount") == ("authorization_succeeded", 0)


@pytest.mark.parametrize(
    ("intent", "pin", "status"),
    [
        ("authorize", "09000", "authorization_succeeded"),
        ("capture", "09000", "capture_succeeded"),
        ("capture", "00001", "authorization_failed"),
    ],
)
def test_gift_cards_alone_have_no_method_and_no_primary_amounts(gift_shop, intent, pin, status):
    paid = gift_shop.pay(100, gift_shop.gift(100, pin), payment_method=None, intent=intent)
    assert pick(paid, f"status payment_method {AMOUNTS}") == (status, None, 0, 0, 0)


@pytest.mark.parametrize(
    ("primary", "gifts", "expected"),
    [(CARD, 0, False), (None, 1, False), (CARD, 1, True), (None, 2, True)],
)
@pytest.mark.parametrize("pin", ["09000", "10000"])
def test_multi_tender_means_two_or_more_even_after_a_failure(
    gift_shop, primary, gifts, expected, pin
):
    cards = [gift_shop.gift(100, pin) for _ in range(gifts)]
    paid = gift_shop.pay(100 * gifts + 50 * bool(primary), *cards, payment_method=primary)
    assert paid["multi_tender"] is expected
    assert (paid["gift_card_service"] is None) == (gifts == 0)


@pytest.mark.parametrize(
    ("share", "status", "code"),
    [
        (200001, "authorization_declined", "canceled_payment_method"),
        (200011, "authorization_declined", "insufficient_funds"),
        (200022, "authorization_declined", "cancelled_buyer_approval"),
        (300005, "authorization_failed", "invalid_service_credentials"),
        (300009, "authorization_failed", "missing_cvv"),
    ],
)
def test_a_refused_primary_skips_every_gift_card(gift_shop, share, status, code):
    paid = gift_shop.pay(share + 1800, gift := gift_shop.gift(1800))
    assert pick(paid, f"status error_code intent_outcome {AMOUNTS}") == (
        status,
        code,
        "failed",
        0,
        0,
        0,
    )
    assert redemptions(paid, "status amount gift_card_service_redemption_id error_code") == [
        ("skipped", 1800, None, None)
    ]
    assert gift_shop.balance(gift) == 9000


def test_an_expired_card_is_declined(gift_shop):
    paid = gift_shop.pay(900, payment_method=CARD | {"expiration_date": "12/29"})
    assert paid["error_code"] == "expired_payment_method"


def test_a_prepaid_card_has_the_same_balance_here_as_on_transact_dll(shop, gift_shop):
    card = shop.card("30.00")
    method = CARD | {"number": card["number"]}
    shop.sale("12.00", card_num=card["number"])
    order = {"payment_method": method, "currency": "USD"}
    assert gift_shop.pay(1801, **order)["error_code"] == "insufficient_funds"
    assert gift_shop.pay(1800, **order)["intent_outcome"] == "succeeded"
    assert shop.balance(card) == "0.00"


@pytest.mark.parametrize("intent", ["authorize", "capture"])
def test_a_failed_gift_card_voids_the_authorized_primary(gift_shop, intent):
    paid = gift_shop.pay(900, gift_shop.gift(100, "10002"), intent=intent)
    assert pick(paid, f"status intent_outcome {AMOUNTS}") == (
        "authorization_voided",
        "failed",
        800,
        0,
        0,
    )
    assert all(pick(paid, "authorized_at voided_at"))
    assert pick(paid, "error_code raw_response_code raw_response_description") == (None,) * 3


def test_without_delayed_capture_a_failed_gift_card_refunds_the_primary(shop, gift_shop):
    shop.configure(delayed_capture=False)
    paid = gift_shop.pay(900, gift_shop.gift(100, "10002"), intent="capture")
    assert pick(paid, f"status intent_outcome {AMOUNTS}") == (
        "capture_succeeded",
        "failed",
        800,
        800,
        800,
    )
    assert gift_shop.refunds(paid) == [("payment-method", 800)]
    assert complaint(gift_shop.attempt(900, intent="authorize")) == (400, "/intent")


def test_in_a_batch_one_bad_card_fails_them_all(gift_shop):
    paid = gift_shop.pay(900, good := gift_shop.gift(100), gift_shop.gift(100, "10001"))
    assert redemptions(paid, "status error_code raw_error_code raw_error_message") == [
        ("failed", "operation_canceled", "0", None),
        ("failed", "expired_card", "10001", "Card expired."),
    ]
    assert set(redemptions(paid, "gift_card_service_redemption_id refunded_amount")) == {(None, 0)}
    assert gift_shop.balance(good) == 9000


def test_in_sequence_earlier_cards_are_refunded_and_later_ones_skipped(shop, gift_shop):
    shop.configure(redemption_mode="sequential")
    gifts = gift_shop.gift(100), gift_shop.gift(9001), gift_shop.gift(300)
    paid = gift_shop.pay(20000, *gifts)
    assert redemptions(paid, "status error_code refunded_amount") == [
        ("succeeded", None, 100),
        ("failed", "insufficient_funds", 0),
        ("skipped", None, 0),
    ]
    assert gift_shop.refunds(paid) == [("gift-card-redemption", 100)]
    assert [gift_shop.balance(gift) for gift in gifts] == [9000] * 3


def test_the_journal_names_the_card_that_failed(shop, gift_shop):
    gift_shop.pay(900, gift_shop.gift(100), bad := gift_shop.gift(100, "00099"))
    assert shop.last_entry()["explanation"] == (
        f"201: the transaction for 9.00 AUD failed: gift card {bad['number'][-4:]} got "
        "insufficient_funds; nothing is taken"
    )


@pytest.mark.parametrize(
    ("pin", "code"),
    [
        ("10000", "invalid_gift_card"),
        ("20003", "invalid_service_credentials"),
        ("30010", "service_network_error"),
        ("10011", "unknown_error"),
        ("1234", "unknown_error"),
        ("abcd", "invalid_gift_card"),
        ("9" * 40, "invalid_gift_card"),
        ("0099", "insufficient_funds"),
        ("4000", None),
    ],
)
def test_a_pin_chooses_the_error_or_is_the_balance(gift_shop, pin, code):
    assert redemptions(gift_shop.pay(900, gift_shop.gift(100, pin)), "error_code") == [code]


def test_a_test_pin_creates_a_card_that_is_drawn_down(gift_shop):
    gift = gift_shop.gift(5000, "07500")
    outcomes = [gift_shop.pay(6000, gift)["intent_outcome"] for _ in range(2)]
    assert (outcomes, gift_shop.balance(gift)) == (["succeeded", "failed"], 2500)
    assert gift_shop.balance(gift | {"pin": "00800"}) == 800


def test_a_registered_card_has_its_own_pin_currency_and_expiry(shop, gift_shop):
    gift = gift_shop.gift(100, "10001")
    terms = {"balance": "5", "currency": "AUD", "expires_at": "2030-02-01"}
    shop.control("POST", "/gift-cards", {"number": gift["number"], "pin": "10001", **terms})

    def error(gift, **fields):
        return redemptions(gift_shop.pay(900, gift, **fields), "error_code")[0]

    assert (error(gift), gift_shop.balance(gift)) == (None, 400)
    assert error(gift | {"pin": "09000"}) == "invalid_gift_card"
    assert error(gift, currency="NZD") == "incorrect_currency"
    shop.set_clock("2030-02-01T00:00:00Z")
    assert error(gift) == "expired_card"


def test_store_keeps_an_approved_primary_and_never_a_gift_card(gift_shop):
    buyer = gift_shop.buyer()
    gift_shop.pay(200001, store=True, buyer_id=buyer["id"])
    paid = gift_shop.pay(900, gift_shop.gift(100), store=True, buyer_id=buyer["id"])
    stored_id = paid["payment_method"]["id"]
    assert gift_shop.ids(f"/payment-methods?buyer_id={buyer['id']}") == [stored_id]
    assert gift_shop.ids("/gift-cards") == []

    again = {"payment_method": {"method": "id", "id": stored_id}}
    assert gift_shop.pay(500, **again)["payment_method"]["label"] == "1111"
    assert complaint(gift_shop.attempt(500, store=True, **again)) == (400, "/store")


def test_a_buyer_is_named_one_way_must_exist_and_must_own_the_tenders(gift_shop):
    ann, bob = gift_shop.buyer(external_identifier="ann"), gift_shop.buyer()
    hers = {"id": gift_shop.store(gift_shop.gift(), ann)["id"], "amount": 100}
    method = {
        "method": "id",
        "id": gift_shop.post("/payment-methods", CARD | {"buyer_id": ann["id"]})["id"],
    }
    assert gift_shop.pay(900, hers, buyer_external_identifier="ann")["buyer"]["id"] == ann["id"]
    assert [
        complaint(gift_shop.attempt(900, *gifts, **fields))
        for gifts, fields in [
            ([], {"buyer_id": ann["id"], "buyer_external_identifier": "ann"}),
            ([], {"buyer_external_identifier": "nobody"}),
            ([hers], {"buyer_id": bob["id"]}),
            ([], {"buyer_id": bob["id"], "payment_method": method}),
        ]
    ] == [
        (400, "/buyer_external_identifier"),
        (400, "/buyer_external_identifier"),
        (400, "/gift_cards/0/id"),
        (400, "/payment_method/id"),
    ]


def test_one_number_may_not_come_twice_whether_stored_or_inline(gift_shop):
    gift = gift_shop.gift(100)
    stored = {"id": gift_shop.store(gift)["id"], "amount": 100}
    for twin in (gift | {"pin": "08000"}, stored):
        assert complaint(gift_shop.attempt(900, gift, twin)) == (400, "/gift_cards/1")


def test_a_transaction_takes_at_most_ten_gift_cards(gift_shop):
    gifts = [gift_shop.gift(1) for _ in range(11)]
    assert len(redemptions(gift_shop.pay(900, *gifts[:10]))) == 10
    assert pick(gift_shop.attempt(900, *gifts).json, "status message") == (
        400,
        "The buyer's gift card count has already reached the maximum limit of 10 gift cards",
    )


GIFT = {"number": "6035001000000000017", "pin": "09000", "amount": 100}


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"payment_method": None}, "/payment_method"),
        ({"payment_method": [CARD, CARD]}, "/payment_method"),
        ({"payment_method": None, "gift_cards": [GIFT]}, "/amount"),
        ({"amount": 100, "gift_cards": [GIFT]}, "/amount"),
        ({"amount": 0, "intent": "capture"}, "/amount"),
        ({"amount": 9.5}, "/amount"),
        ({"amount": True}, "/amount"),
        ({"amount": 100_000_000}, "/amount"),
        ({"currency": "aud"}, "/currency"),
        ({"intent": "sale"}, "/intent"),
        ({"gift_cards": [GIFT | {"amount": 0}]}, "/gift_cards/0/amount"),
        ({"gift_cards": [GIFT | {"pin": ""}]}, "/gift_cards/0/pin"),
        ({"gift_cards": [GIFT | {"pin": None}]}, "/gift_cards/0/pin"),
        ({"gift_cards": [GIFT | {"number": "123"}]}, "/gift_cards/0/number"),
        ({"gift_cards": [GIFT, {"id": "unknown", "amount": 1}]}, "/gift_cards/1/id"),
        ({"gift_cards": [GIFT], "gift-cards": [GIFT]}, "/gift_cards"),
        ({"gift_cards": "none"}, "/gift_cards"),
        ({"payment_method": CARD | {"number": "4111111111111112"}}, "/payment_method/number"),
        (
            {"payment_method": CARD | {"expiration_date": "13/35"}},
            "/payment_method/expiration_date",
        ),
        ({"payment_method": CARD | {"security_code": "12"}}, "/payment_method/security_code"),
        ({"payment_method": {"method": "cash"}}, "/payment_method/method"),
        ({"payment_method": PAYPAL | {"currency": "NZD"}}, "/payment_method/currency"),
        ({"payment_method": PAYPAL | {"redirect_url": "back"}}, "/payment_method/redirect_url"),
        ({"payment_method": PAYPAL, "approval_expires_at": "2001-01-01"}, "/approval_expires_at"),
        ({"approval_expires_at": "9999-12-31T23:59:59-12:00"}, "/approval_expires_at"),
        ({"external_identifier": "x" * 201}, "/external_identifier"),
        ({"external_identifier": "a\0b"}, "/external_identifier"),
        ({"metadata": {"a": "\ud800"}}, "/metadata/a"),
    ],
)
def test_bad_input_gets_a_pointer_to_its_field_and_stores_nothing(shop, gift_shop, fields, pointer):
    body = {"amount": 900, "currency": "AUD", "payment_method": CARD} | fields
    answer = gift_shop.call("POST", "/transactions", body)
    assert (complaint(answer), answer.json["code"]) == ((400, pointer), "bad_request")
    assert (shop.items("/transactions"), shop.items("/gift-cards")) == ([], [])


@pytest.mark.parametrize("key", ["Payment_method", "payment-methods"])
def test_wpays_spellings_are_read_and_unknown_keys_ignored(gift_shop, key):
    body = {"amount": 900, "currency": "AUD", key: CARD, "gift-cards": [GIFT], "cart_items": []}
    assert gift_shop.post("/transactions", body)["authorized_amount"] == 800


@pytest.mark.parametrize(
    ("postal_code", "code", "expected"),
    [
        ("2770", "333", ("no_match", "no_match")),
        ("2880", "222", ("partial_match_postcode", "not_provided")),
        ("9900", "123", ("partial_match_address", "match")),
        ("2000", None, ("match", "match")),
    ],
)
def test_avs_and_cvv_follow_their_test_values_and_never_decline(
    gift_shop, postal_code, code, expected
):
    method, buyer = CARD | {"security_code": code}, buyer_with(postal_code=postal_code)
    paid = gift_shop.pay(900, payment_method=method, buyer=buyer)
    assert pick(paid, "avs_response_code cvv_response_code intent_outcome") == (
        *expected,
        "succeeded",
    )


def test_these_payments_never_appear_in_transact_dll_or_its_batches(shop, console, gift_shop):
    gift = gift_shop.issued("50", 100)
    gift_shop.pay(900, gift)
    gift_shop.pay(900, intent="capture")
    for payment in shop.items("/transactions"):
        assert (shop.void(payment["id"]).code, shop.capture(payment["id"]).code) == ("3/16", "3/16")
    assert (shop.settle(), console.open("unsettled").ids(), console.open("transactions").ids()) == (
        [],
        [],
        [],
    )
