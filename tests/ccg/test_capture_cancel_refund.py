"""Capture, cancel and refund."""

import pytest

from tests.support.shop import DAY
from tests.support.wallet_shop import CUSTOMER, NOBODY, errors, refusal, statuses

TOO_MUCH = "Refund amount cannot be more than the un-refunded amount of the original payment"


def cards(wallet, *behaviours):
    return [wallet.card(each, balance="100.00") for each in behaviours or ("approve", "approve")]


def ids(payment):
    return [each["id"] for each in payment["paymentAllocations"]]


def shares_of(refund):
    return statuses(refund, "refundAllocations")


def test_a_pre_auth_stops_at_authorized_and_is_captured_once(wallet):
    held = wallet.hold(*cards(wallet))
    assert (statuses(held), held["capturedAmount"]) == ("AUTHORIZED AUTHORIZED AUTHORIZED", 0)
    answer = wallet.capture(held, metadata={"box": "2"})
    assert (answer.status, answer.json["data"]["status"]) == (202, "CAPTURE_INITIALIZED")
    paid = wallet.fetch(held)
    assert (paid["status"], paid["capturedAmount"], paid["metadata"]) == (
        "COMPLETED",
        9000,
        {"box": "2"},
    )
    assert refusal(wallet.capture(held))[:2] == (422, "UNPROCESSABLE_ENTITY")


def test_a_merchant_cannot_capture_a_sale(wallet):
    assert wallet.capture(wallet.pay(wallet.card(), wallet.bank())).status == 422


def test_a_card_left_out_of_a_capture_is_cancelled_and_the_rest_of_the_other_released(wallet):
    both = cards(wallet)
    held = wallet.hold(*both)
    wallet.capture(held, paymentAllocations=[{"id": ids(held)[0], "amount": 4000}])
    paid = wallet.fetch(held)
    assert statuses(paid) == "COMPLETED COMPLETED CANCELLED"
    assert paid["paymentAllocations"][1]["paymentCancellationReason"] == "CCG_AUTOMATED_CANCEL"
    assert wallet.balances(*both) == ["60.00", "100.00"]


def test_an_excess_a_foreign_id_or_a_bare_amount_does_not_capture_a_split(wallet):
    held = wallet.hold(*cards(wallet))
    for body in (
        {"paymentAllocations": [{"id": ids(held)[1], "amount": 2501}]},
        {"paymentAllocations": [{"id": NOBODY}]},
        {"paymentAllocations": [{"id": ids(held)[0]}] * 2},
        {"amount": 100},
    ):
        assert wallet.capture(held, **body).status == 400
    assert wallet.fetch(held) == held


def test_a_single_payment_is_captured_by_a_bare_amount_and_by_post_too(wallet):
    held = wallet.hold(wallet.card())
    wallet.call("POST", f"/payments/{held['id']}/capture", {"amount": 100})
    assert wallet.fetch(held)["capturedAmount"] == 100


def test_a_hold_is_cancelled_after_seven_days(wallet):
    both = cards(wallet)
    held = wallet.hold(*both)
    wallet.shop.advance(7 * DAY - 1)
    assert wallet.fetch(held)["status"] == "AUTHORIZED"
    wallet.shop.advance(1)
    assert statuses(wallet.fetch(held)) == "CANCELLED CANCELLED CANCELLED"
    assert (wallet.capture(held).status, wallet.balances(*both)) == (422, ["100.00", "100.00"])


@pytest.mark.parametrize(
    ("verb", "first", "ending", "left"),
    [
        ("capture", "approve", "PARTIAL_SUCCESS COMPLETED FAILED", ["35.00", "100.00"]),
        ("capture", "capture_fails", "FAILED FAILED FAILED", ["100.00", "100.00"]),
        ("cancel", "approve", "PARTIAL_SUCCESS CANCELLED CANCEL_FAILED", ["100.00", "75.00"]),
        ("cancel", "cancel_fails", "CANCEL_FAILED CANCEL_FAILED CANCEL_FAILED", ["35.00", "75.00"]),
    ],
)
def test_a_capture_or_cancel_may_succeed_in_part(wallet, verb, first, ending, left):
    both = cards(wallet, first, f"{verb}_fails")
    held = wallet.hold(*both)
    getattr(wallet, verb)(held)
    assert (statuses(wallet.fetch(held)), wallet.balances(*both)) == (ending, left)


def test_a_cancel_covers_both_cards_of_a_pre_auth(wallet):
    both = cards(wallet)
    held = wallet.hold(*both)
    answer = wallet.cancel(held)
    assert (answer.status, answer.json["data"]["status"]) == (202, "CANCEL_INITIALIZED")
    assert statuses(wallet.fetch(held)) == "CANCELLED CANCELLED CANCELLED"
    assert wallet.balances(*both) == ["100.00", "100.00"]


@pytest.mark.parametrize("reason", [None, "BORED"])
def test_a_cancel_needs_a_known_reason(wallet, reason):
    assert wallet.cancel(wallet.hold(wallet.card()), paymentCancellationReason=reason).status == 400


def test_a_split_sale_that_includes_a_card_cannot_be_cancelled(wallet):
    completed, accepted = wallet.pay(*cards(wallet)), wallet.pay(wallet.card(), wallet.bank())
    assert refusal(wallet.cancel(completed))[2] == "Payment cannot be cancelled in COMPLETED state"
    assert wallet.cancel(accepted).status == 422


def test_two_debits_can_be_cancelled_only_while_both_are_accepted(wallet):
    banks = wallet.bank(balance="100.00"), wallet.bank()
    half_settled = wallet.event(wallet.pay(wallet.bank(), wallet.bank()), 0, "settle")
    wallet.shop.configure(processing_delay_seconds=5)
    pending = wallet.pay(*banks)
    assert (wallet.cancel(pending).status, wallet.cancel(half_settled).status) == (422, 422)
    wallet.shop.advance(3 * DAY + 4)  # The banks' answer must wait for the cancel.
    assert wallet.cancel(pending).status == 202
    wallet.shop.advance(DAY)
    assert statuses(wallet.fetch(pending)) == "CANCELLED CANCELLED CANCELLED"
    assert wallet.balances(banks[0]) == ["100.00"]


def test_a_debit_that_could_not_be_cancelled_still_settles(wallet):
    sent = wallet.pay(wallet.bank("cancel_fails"))
    wallet.cancel(sent)
    assert wallet.fetch(sent)["status"] == "CANCEL_FAILED"
    wallet.shop.advance(3 * DAY)
    assert (wallet.fetch(sent)["status"], errors(wallet.fetch(sent))) == ("COMPLETED", [None])


def test_a_single_payment_can_be_cancelled_while_it_is_pending(wallet):
    wallet.shop.configure(processing_delay_seconds=5)
    pending = wallet.pay(wallet.card("cancel_fails"))
    wallet.cancel(pending)
    wallet.shop.advance(5)
    assert statuses(wallet.fetch(pending)) == "CANCELLED CANCELLED"


def test_only_a_completed_payment_is_refunded(wallet):
    refused = (400, "PAYMENT_ERROR", "Cannot issue refund for this payment")
    assert refusal(wallet.ask_refund(wallet.pay(wallet.card(), wallet.bank()))) == refused
    assert refusal(wallet.ask_refund(wallet.pay(wallet.card("decline")))) == refused
    assert refusal(wallet.ask_refund(wallet.hold(wallet.card())))[1:] == (
        "INVALID_REQUEST",
        "Refunds can only be processed for captured payments",
    )


def test_the_captured_share_of_a_partial_success_can_be_refunded(wallet):
    both = cards(wallet, "approve", "capture_fails")
    held = wallet.hold(*both)
    wallet.capture(held)
    assert shares_of(wallet.refund(held)) == "COMPLETED COMPLETED"
    assert wallet.balances(*both) == ["100.00", "100.00"]


def test_a_refund_names_a_payment_or_a_method_but_not_both(wallet):
    paid = wallet.pay(wallet.card())
    neither = wallet.ask_refund(paid, paymentId=None)
    assert refusal(neither)[2] == "paymentId or paymentMethodId is required"
    assert wallet.ask_refund(paid, paymentMethodId=NOBODY).status == 400


def test_refunds_repeat_until_each_allocation_is_spent(wallet):
    both = cards(wallet)
    paid = wallet.pay(*both)
    asked = wallet.ask_refund(paid, 1000, 2500, reason="Overpaid")
    assert shares_of(asked.json["data"]) == "INITIATED INITIATED INITIATED"
    first = wallet.poll_refund(asked).json["data"]
    assert (first["reason"], first["payment"]["capturedAmount"]) == ("Overpaid", 9000)
    assert [each["paymentAllocation"]["id"] for each in first["refundAllocations"]] == ids(paid)
    assert refusal(wallet.ask_refund(paid, 5501))[2] == TOO_MUCH
    assert [each["amount"] for each in wallet.refund(paid)["refundAllocations"]] == [5500]
    assert refusal(wallet.ask_refund(paid))[2] == TOO_MUCH
    assert (wallet.fetch(paid), wallet.balances(*both)) == (paid, ["100.00", "100.00"])


def test_a_refund_in_flight_counts_against_the_balance(wallet):
    paid = wallet.pay(wallet.card())
    wallet.shop.configure(processing_delay_seconds=5)
    assert wallet.poll_refund(wallet.ask_refund(paid, 6000)).status == 202
    assert refusal(wallet.ask_refund(paid, 501))[2] == TOO_MUCH


def test_a_refund_in_flight_fails_if_a_return_undoes_the_payment_first(wallet):
    card = wallet.card(balance="100.00")
    paid = wallet.event(wallet.pay(card, wallet.bank()), 1, "settle")
    wallet.shop.configure(processing_delay_seconds=5)
    asked = wallet.ask_refund(paid, 100)
    wallet.event(paid, 1, "return")
    wallet.shop.advance(5)
    assert "payment_failed" in wallet.poll_refund(asked).text
    assert wallet.balances(card) == ["100.00"]


def test_a_debit_with_a_refund_on_the_way_cannot_be_returned(wallet):
    paid = wallet.event(wallet.pay(wallet.bank()), 0, "settle")
    wallet.shop.configure(processing_delay_seconds=5)
    wallet.ask_refund(paid)
    event = {"allocation_id": ids(paid)[0], "event": "return"}
    assert wallet.shop.call("POST", "/wallet-events", event).status == 409


def test_a_refund_needs_its_own_id_its_own_allocations_and_to_be_in_time(wallet):
    paid, other = wallet.pay(wallet.card()), wallet.pay(wallet.card())
    for used in (paid, wallet.refund(paid, 1)):
        same = {"merchantTransactionId": used["merchantTransactionId"]}
        assert refusal(wallet.ask_refund(paid, 1, **same))[:2] == (403, "FORBIDDEN")
    assert wallet.ask_refund(paid, refundAllocations=[{"id": ids(other)[0]}]).status == 400
    wallet.shop.advance(180 * DAY)
    assert (
        wallet.ask_refund(paid, refundAllocations=[{"id": ids(paid)[0], "amount": 1}]).status == 202
    )
    wallet.shop.advance(1)
    assert "180 days" in refusal(wallet.ask_refund(paid))[2]


@pytest.mark.parametrize(
    ("first", "status", "ending"),
    [
        ("approve", 200, "PARTIAL_SUCCESS COMPLETED FAILED"),
        ("refund_fails", 422, "FAILED FAILED FAILED"),
    ],
)
def test_refund_allocations_run_independently(wallet, first, status, ending):
    both = cards(wallet, first, "refund_fails")
    paid = wallet.pay(*both)
    answer = wallet.poll_refund(wallet.ask_refund(paid))
    assert (answer.status, shares_of(answer.json["data"])) == (status, ending)
    wallet.shop.control("PATCH", f"/wallet-methods/{both[1]['id']}", {"behaviour": "approve"})
    assert wallet.refund(paid, None, 2500)["status"] == "COMPLETED"


@pytest.mark.parametrize(
    ("event", "code", "left"),
    [
        ("dispute", "charge_disputed", "35.00"),
        ("refund_outside", "charge_already_refunded", "100.00"),
    ],
)
def test_a_disputed_or_changed_charge_fails_its_share_of_a_refund(wallet, event, code, left):
    both = cards(wallet)
    paid = wallet.pay(*both)
    assert wallet.event(paid, 0, event) == paid
    refund = wallet.refund(paid)
    assert shares_of(refund) == "PARTIAL_SUCCESS FAILED COMPLETED"
    assert refund["refundAllocations"][0]["error"]["errorDetails"][0]["code"] == code
    assert wallet.balances(*both) == [left, "100.00"]


def test_a_hold_cancelled_at_the_processor_fails_its_capture(wallet):
    both = cards(wallet)
    held = wallet.hold(*both)
    assert wallet.event(held, 1, "cancel_outside") == held
    assert wallet.balances(*both) == ["35.00", "100.00"]
    wallet.capture(held)
    assert statuses(wallet.fetch(held)) == "PARTIAL_SUCCESS COMPLETED FAILED"


def test_an_unlinked_refund_credits_a_card_and_needs_a_customer_and_an_amount(wallet):
    card = wallet.card(balance="1.00")

    def credit(**changes):
        body = {"merchantTransactionId": wallet.reference(), "paymentMethodId": card["id"]}
        body |= {"customer": CUSTOMER, "refundAllocations": [{"amount": 500}]}
        return wallet.call("POST", "/refunds", body | changes)

    assert [
        refusal(credit(refundAllocations=None, amount=500))[2],
        refusal(credit(customer=None))[2],
        refusal(credit(customer={"hsid": NOBODY}))[2],
        refusal(credit(paymentMethodId=wallet.bank()["id"]))[2],
    ] == [
        "When paymentMethodId is present, amount is required",
        "customer is required",
        "payment method not found",
        "An unlinked refund can only be made to a card",
    ]
    refund = wallet.poll_refund(credit()).json["data"]
    assert (refund["status"], refund["payment"]) == ("COMPLETED", None)
    assert wallet.balances(card) == ["6.00"]


def test_a_reason_code_fault_fails_one_call_and_no_later_one(wallet):
    sent = wallet.pay(wallet.bank(), wallet.bank())
    wallet.shop.fault("reason", reason_code=19, match={"type": "VOID"})
    wallet.cancel(sent)
    assert wallet.fetch(sent)["status"] == "CANCEL_FAILED"
    wallet.shop.advance(3 * DAY)
    assert wallet.refund(sent)["status"] == "COMPLETED"
