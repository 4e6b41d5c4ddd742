import pytest

from tests.support.shop import DAY
from tests.support.wallet_shop import CUSTOMER, NOBODY, errors, refusal, statuses

FUNDS = {"balance": "100.00"}


def test_a_payment_is_initiated_and_its_first_poll_sees_the_outcome(wallet):
    cards = wallet.card(**FUNDS), wallet.card(**FUNDS)
    created = wallet.submit(*cards, description="Visit", metadata={"ward": "4"})
    assert statuses(created) == "INITIATED INITIATED INITIATED"
    answer = wallet.poll(created)
    paid = answer.json["data"]
    assert (answer.status, statuses(paid)) == (200, "COMPLETED COMPLETED COMPLETED")
    assert (paid["authorizedAmount"], paid["capturedAmount"]) == (9000, 9000)
    assert (paid["description"], paid["metadata"]) == ("Visit", {"ward": "4"})
    assert (paid["paymentDateUtc"], created["paymentDateUtc"]) == ("2030-01-15T18:00:00.000Z", None)
    assert paid["customer"] == {"id": cards[0]["customer_id"]}
    assert wallet.balances(*cards) == ["35.00", "75.00"]


def test_a_payment_is_pending_for_the_processing_delay(wallet):
    wallet.shop.configure(processing_delay_seconds=30)
    created = wallet.submit(wallet.card(), wallet.card())
    wallet.shop.advance(29)
    waiting = wallet.poll(created)
    assert (waiting.status, statuses(waiting.json["data"])) == (202, "PENDING PENDING PENDING")
    wallet.shop.advance(1)
    assert wallet.fetch(created)["status"] == "COMPLETED"


def test_a_payment_is_found_by_the_merchants_own_id(wallet):
    paid = wallet.pay(wallet.card(), merchantTransactionId="visit 7/7")
    assert wallet.call("GET", "/payments?merchantTransactionId=visit+7%2F7").json["data"] == paid
    assert refusal(wallet.call("GET", "/payments"))[2] == "merchantTransactionId is required"


def test_a_card_pays_from_the_balance_that_it_has_in_every_api(wallet):
    prepaid = wallet.shop.card("70.00")
    wallet.pay(wallet.card(number=prepaid["number"]))
    assert wallet.shop.sale("5.01", card_num=prepaid["number"]).code == "2/2"
    assert (wallet.shop.balance(prepaid), wallet.shop.settle()[0]["charge_count"]) == ("5.00", 0)


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"status": "EXPIRED"}, "payment_method_invalid"),
        ({"status": "INVALIDATED"}, "payment_method_invalid"),
        ({"expiry_month": 12, "expiry_year": 2029}, "payment_method_invalid"),
        ({"customer": {"enterpriseId": "another"}}, "payment_method_not_found"),
        ({"type": "BANK_ACCOUNT"}, "payment_method_not_enabled"),
        ({"manufacturer_card": True}, "payment_method_not_enabled"),
    ],
)
def test_one_bad_method_fails_the_payment_before_any_money_moves(wallet, options, code):
    wallet.shop.configure(enabled_method_types=["CARD"])
    answer = wallet.poll(wallet.submit(wallet.card(), wallet.card(**options)))
    failed = answer.json["data"]
    assert refusal(answer)[:2] == (406, "PAYMENT_METHOD_ERROR")
    assert (statuses(failed), errors(failed)) == ("FAILED CANCELLED FAILED", [None, code])
    assert {each["status"] for each in wallet.shop.items("/transactions")} == {"skipped"}


def test_an_unknown_method_or_customer_is_accepted_and_then_not_found(wallet):
    stranger = wallet.submit(wallet.card(), customer={"hsid": NOBODY})
    for created in (wallet.submit({"id": NOBODY}), stranger):
        assert refusal(wallet.poll(created))[::2] == (406, "payment method not found")
    assert "paymentMethodDetails" not in stranger["paymentAllocations"][0]["paymentMethod"]


def test_the_customer_is_found_by_enterprise_id_then_hsid_then_metadata(wallet):
    names = [{"enterpriseId": "E1"}, CUSTOMER, {"metadata": {"mrn": "7", "site": "a"}}]
    cards = [wallet.card(customer=each) for each in names]
    for index, card in enumerate(cards):
        named = {"enterpriseId": "nobody"} | {k: v for n in names[index:] for k, v in n.items()}
        assert wallet.pay(card, customer=named)["status"] == "COMPLETED"


def test_a_sale_and_a_pre_auth_do_not_mix(wallet):
    body = wallet.body(wallet.card(), wallet.card(), paymentType="SALE")
    body["paymentAllocations"][1]["authorizeCard"] = True
    failed = wallet.fetch(wallet.call("POST", "/payments", body).json["data"])
    assert errors(failed) == ["payment_type_not_allowed"] * 2


def test_the_old_payment_type_still_asks_for_a_pre_auth(wallet):
    assert wallet.pay(wallet.card(), paymentType="PRE_AUTH")["status"] == "AUTHORIZED"


def test_a_pre_auth_with_a_bank_account_is_accepted_and_then_fails(wallet):
    assert errors(wallet.hold(wallet.card(), wallet.bank())) == [None, "payment_type_not_allowed"]


def test_a_stored_account_skips_the_early_warning_check(wallet):
    assert wallet.pay(wallet.bank("early_warning_fails"))["status"] == "ACCEPTED"
    assert "Early Warning" in wallet.shop.items("/journal")[1]["remarks"][0]


def test_amounts_are_never_moved_between_methods(wallet):
    failed = wallet.hold(wallet.card(balance="60.00"), wallet.card(), partialAuthorization=True)
    assert (failed["partialAuthorization"], errors(failed)) == (True, ["insufficient_funds", None])


def test_a_single_pre_auth_may_be_partial_if_it_asks(wallet):
    held = wallet.hold(wallet.card(balance="60.00"), partialAuthorization=True)
    wallet.capture(held)
    assert (held["authorizedAmount"], wallet.fetch(held)["capturedAmount"]) == (6000, 6000)


def test_when_one_card_is_declined_the_other_is_rolled_back(wallet):
    good = wallet.card(**FUNDS)
    answer = wallet.poll(wallet.submit(good, wallet.card("decline")))
    failed = answer.json["data"]
    undone, declined = failed["paymentAllocations"]
    assert refusal(answer)[:2] == (422, "PAYMENT_ERROR")
    assert (statuses(failed), failed["authorizedAmount"]) == ("FAILED ROLLED_BACK FAILED", 0)
    assert (undone["remediation"]["type"], "error" in undone) == ("CANCELLATION", False)
    assert declined["error"] == {"code": "card_declined", "message": "Your card was declined."}
    assert wallet.balances(good) == ["100.00"]


def test_both_cards_are_always_tried(wallet):
    answer = wallet.poll(wallet.submit(wallet.card("decline"), wallet.card("decline")))
    assert statuses(answer.json["data"]) == "FAILED FAILED FAILED"
    assert answer.json["detail"].startswith("Payment processing failed for all records. Check")


def test_the_card_goes_first_and_if_it_fails_the_debit_never_starts(wallet):
    failed = wallet.pay(wallet.bank(), wallet.card("decline"))
    assert statuses(failed) == "FAILED CANCELLED FAILED"
    assert failed["paymentAllocations"][0]["vendorPaymentId"] is None


@pytest.mark.parametrize(
    ("behaviour", "ending", "left"),
    [
        ("approve", "COMPLETED COMPLETED COMPLETED", ["35.00", "75.00"]),
        ("ach_return", "FAILED ROLLED_BACK FAILED", ["100.00", "100.00"]),
    ],
)
def test_the_card_waits_for_the_debits_result(wallet, behaviour, ending, left):
    methods = wallet.card(**FUNDS), wallet.bank(behaviour, **FUNDS)
    sent = wallet.pay(*methods)
    wallet.shop.advance(3 * DAY - 1)
    assert statuses(wallet.fetch(sent)) == "ACCEPTED AUTHORIZED ACCEPTED"
    wallet.shop.advance(1)
    assert (statuses(wallet.fetch(sent)), wallet.balances(*methods)) == (ending, left)


def test_a_debit_has_no_funds_check_until_it_settles(wallet):
    sent = wallet.pay(wallet.bank(balance="1.00"))
    wallet.shop.advance(3 * DAY)
    assert (sent["status"], errors(wallet.fetch(sent))) == ("ACCEPTED", ["insufficient_funds"])


def test_two_debits_resolve_each_on_its_own_day_and_only_then_is_the_parent_failed(wallet):
    good = wallet.bank(settlement_days=2, **FUNDS)
    sent = wallet.pay(wallet.bank("ach_return", settlement_days=1), good)
    seen = [statuses(sent)]
    for _ in range(2):
        wallet.shop.advance(DAY)
        seen.append(statuses(sent := wallet.fetch(sent)))
    assert seen == [
        "ACCEPTED ACCEPTED ACCEPTED",
        "ACCEPTED FAILED ACCEPTED",
        "FAILED FAILED ROLLED_BACK",
    ]
    assert sent["paymentAllocations"][1]["remediation"]["type"] == "REFUND"
    assert wallet.balances(good) == ["100.00"]


def test_a_return_for_a_closed_account_invalidates_it(wallet):
    closed = wallet.bank("ach_closed")
    sent = wallet.pay(closed)
    wallet.shop.advance(3 * DAY)
    assert errors(wallet.fetch(sent)) + errors(wallet.pay(closed)) == [
        "account_closed",
        "payment_method_invalid",
    ]


def test_a_return_after_completion_refunds_the_other_share(wallet):
    methods = wallet.card(**FUNDS), wallet.bank(**FUNDS)
    paid = wallet.event(wallet.pay(*methods), 1, "settle")
    assert paid["status"] == "COMPLETED"
    assert statuses(wallet.event(paid, 1, "return")) == "FAILED ROLLED_BACK FAILED"
    assert wallet.balances(*methods) == ["100.00", "100.00"]


def test_an_event_that_cannot_happen_is_refused_with_those_that_can(wallet):
    allocation_id = wallet.pay(wallet.card())["paymentAllocations"][0]["id"]
    body = {"allocation_id": allocation_id, "event": "settle"}
    answer = wallet.shop.call("POST", "/wallet-events", body)
    assert (answer.status, "only dispute, refund_outside can" in answer.text) == (409, True)


@pytest.mark.parametrize(
    ("counts", "ending", "left"),
    [
        ((0, 5), "COMPLETED COMPLETED COMPLETED", "35.00"),
        ((2, 3), "COMPLETED COMPLETED COMPLETED", "35.00"),
        ((0, 6), "CANCELLED CANCELLED CANCELLED", "100.00"),
        ((3, 3), "CANCELLED CANCELLED CANCELLED", "100.00"),
    ],
)
def test_transient_errors_are_retried_five_times_for_the_whole_payment(
    wallet, counts, ending, left
):
    cards = [wallet.card("transient", count=count, **FUNDS) for count in counts]
    assert (statuses(wallet.pay(*cards)), wallet.balances(*cards)[0]) == (ending, left)


def test_each_retry_waits_for_the_processing_delay(wallet):
    wallet.shop.configure(processing_delay_seconds=10)
    created = wallet.submit(wallet.card(), wallet.card("transient"))
    wallet.shop.advance(10)
    assert statuses(wallet.fetch(created)) == "PROCESSING AUTHORIZED PENDING"
    wallet.shop.advance(10)
    assert errors(wallet.fetch(created)) == [None, None]


def test_a_rollback_that_fails_leaves_its_allocation_with_an_error_until_the_hold_expires(wallet):
    stuck = wallet.card("cancel_fails", **FUNDS)
    failed = wallet.pay(stuck, wallet.card("decline"))
    assert statuses(failed) == "FAILED AUTHORIZED FAILED"
    assert (errors(failed)[0], wallet.balances(stuck)) == ("processing_error", ["35.00"])
    assert "65.00 could not be given back" in wallet.shop.last_entry()["explanation"]
    wallet.shop.advance(7 * DAY)
    assert (wallet.fetch(failed)["status"], wallet.balances(stuck)) == ("FAILED", ["100.00"])


def test_a_sale_whose_capture_fails_on_one_card_is_wholly_undone(wallet):
    cards = wallet.card(**FUNDS), wallet.card("capture_fails", **FUNDS)
    assert statuses(wallet.pay(*cards)) == "FAILED ROLLED_BACK FAILED"
    assert wallet.balances(*cards) == ["100.00", "100.00"]


@pytest.mark.parametrize("ending", ["COMPLETED", "CANCELLED", "PENDING"])
def test_a_transaction_id_is_forbidden_unless_its_payment_failed(wallet, ending):
    wallet.shop.configure(processing_delay_seconds=int(ending == "PENDING"))
    card = wallet.card("transient", count=6 if ending == "CANCELLED" else 0)
    assert wallet.pay(card, merchantTransactionId="same")["status"] == ending
    assert refusal(wallet.attempt(card, merchantTransactionId="same"))[:2] == (403, "FORBIDDEN")


def test_a_failed_split_is_tried_again_with_a_single_method_under_the_same_id(wallet):
    good, same = wallet.card(), {"merchantTransactionId": "same"}
    failed = wallet.pay(good, wallet.card("decline"), **same)
    paid = wallet.pay(good, amounts=[9000], description="Again", **same)
    assert (paid["id"], statuses(paid)) == (failed["id"], "COMPLETED COMPLETED")
    assert paid["paymentAllocations"][0]["id"] != failed["paymentAllocations"][0]["id"]


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("amount", {"amounts": [1]}),
        ("customer", {"customer": {"enterpriseId": "another"}}),
        ("authorizeCard", {"authorizeCard": True}),
    ],
)
def test_a_retry_keeps_the_amount_the_customer_and_the_type(wallet, name, change):
    card, same = wallet.card("decline"), {"merchantTransactionId": "same"}
    wallet.pay(card, **same)
    assert refusal(wallet.attempt(card, **same, **change))[2].startswith(f"{name} cannot change")


@pytest.mark.parametrize(("mode", "stored"), [("forbid", 5), ("replay", 1)])
def test_one_id_allows_five_submissions_and_refused_ones_do_not_count(wallet, mode, stored):
    wallet.shop.configure(duplicate_id=mode)
    card, same = wallet.card("decline"), {"merchantTransactionId": "same"}
    for _ in range(5):
        assert wallet.attempt(card, amount=1, **same).status == 400
        assert wallet.attempt(card, **same).status == 202
    status, title, detail = refusal(wallet.attempt(card, **same))
    assert (status, title, detail[:20]) == (422, "UNPROCESSABLE_ENTITY", "Retry limit exceeded")
    assert len(wallet.shop.items("/wallet-payments")) == stored


def test_a_replay_answers_with_the_payment_as_it_stands_and_charges_nothing(wallet):
    wallet.shop.configure(duplicate_id="replay")
    card, same = wallet.card(balance="200.00"), {"merchantTransactionId": "same"}
    assert wallet.pay(card, **same) == wallet.submit(card, **same)
    assert wallet.balances(card) == ["135.00"]


def test_a_search_lists_the_enabled_types_and_creates_an_unknown_customer(wallet):
    card, _ = wallet.card(last_four="4242", brand="american_express"), wallet.bank()
    wallet.shop.configure(enabled_method_types=["CARD"])

    def search(**body):
        return wallet.call("POST", "/payment-methods/search", body)

    [found] = search(customer=CUSTOMER).json["data"]
    details = found["paymentMethodDetails"]
    assert (found["id"], found["default"], found["isDefault"]) == (card["id"], True, True)
    assert (details["last4"], details["cardBrand"], details["status"]) == ("4242", "AMEX", "ACTIVE")
    assert search(customer={"hsid": NOBODY}).json["data"] == []
    assert wallet.submit(card, customer={"hsid": NOBODY})["customer"] is not None
    assert refusal(search())[2] == "customer is required"


@pytest.mark.parametrize(("reason", "code"), [(2, "card_declined"), (19, "processing_error")])
def test_a_reason_code_fault_makes_the_processor_refuse_the_payment(wallet, reason, code):
    card = wallet.card()
    wallet.shop.fault("reason", reason_code=reason, match={"last_four": card["last_four"]})
    assert (errors(wallet.pay(card)), errors(wallet.pay(card))) == ([code], [None])


def test_an_http_error_fault_has_the_vendors_body_and_stores_nothing(wallet):
    card = wallet.card()
    wallet.shop.fault("http_error", status=500)
    assert refusal(wallet.attempt(card))[:2] == (500, "INTERNAL_ERROR")
    assert wallet.shop.items("/wallet-payments") == []


@pytest.mark.parametrize(
    "options",
    [
        {"behaviour": "ach_return"},
        {"settlement_days": 1},
        {"type": "bank account", "brand": "visa"},
    ],
)
def test_a_method_cannot_have_what_belongs_to_the_other_type(wallet, options):
    wanted = {"customer": CUSTOMER, "type": "card"} | options
    answer = wallet.shop.call("POST", "/wallet-methods", wanted)
    assert (answer.status, answer.json["errors"][0]["field"]) == (422, list(options)[-1])
