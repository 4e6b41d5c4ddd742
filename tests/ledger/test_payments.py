"""Each status of a payment against each action, and what the payment draws from its card."""

from copy import copy
from datetime import timedelta

import pytest

from gateway.ledger.instruments import Instrument, Method
from gateway.ledger.issuer import Decision
from gateway.ledger.payments import Kind, Status
from gateway.ledger.rules import Rule, RuleViolation
from tests.support.ledger import NOW, approved, new_payment, payment_in

WINDOW = timedelta(days=120)


def refund_of(charge, amount=10_00, refunded=0, **fields):
    refund = new_payment(amount, Kind.REFUND, **fields)
    charge.approve_refund(refund, refunded=refunded, window=WINDOW)
    return refund


ACTIONS = {
    "capture": lambda payment: payment.capture(None, NOW),
    "void": lambda payment: payment.void(NOW),
    "refund": refund_of,
    "withdraw": lambda payment: payment.withdraw_from_review(NOW),
}
# For an authorization of 10.00: the status and the draw after each action that its status allows.
ALLOWED = {
    (Status.AUTHORIZED, "capture"): (Status.CAPTURED, 10_00),
    (Status.AUTHORIZED_PENDING_REVIEW, "capture"): (Status.AUTHORIZED_PENDING_REVIEW, 10_00),
    (Status.SUBMITTED, "void"): (Status.VOIDED, 0),
    (Status.AUTHORIZED, "void"): (Status.VOIDED, 0),
    (Status.HELD, "void"): (Status.VOIDED, 0),
    (Status.AUTHORIZED_PENDING_REVIEW, "void"): (Status.VOIDED, 0),
    (Status.CAPTURED, "void"): (Status.VOIDED, 0),
    (Status.SETTLED, "refund"): (Status.SETTLED, 10_00),
    (Status.PENDING_REVIEW, "withdraw"): (Status.VOIDED, 0),
    (Status.AUTHORIZED_PENDING_REVIEW, "withdraw"): (Status.VOIDED, 0),
}
USUAL_RULES = {
    "capture": Rule.NOT_CAPTURABLE,
    "void": Rule.NOT_VOIDABLE,
    "refund": Rule.NOT_REFUNDABLE,
    "withdraw": Rule.NOT_UNDER_REVIEW,
}
REPEATS = {
    (Status.CAPTURED, "capture"): Rule.ALREADY_CAPTURED,
    (Status.SETTLEMENT_ERROR, "capture"): Rule.ALREADY_CAPTURED,
    (Status.SETTLED, "capture"): Rule.ALREADY_CAPTURED,
    (Status.VOIDED, "void"): Rule.ALREADY_VOIDED,
}
REFUSED = [(s, action) for s in Status for action in ACTIONS if (s, action) not in ALLOWED]


def rule_broken_by(action, payment):
    """Apply an action that must be refused, and must leave the payment as it was."""
    before = copy(payment)
    with pytest.raises(RuleViolation) as refusal:
        action(payment)
    assert payment == before
    return refusal.value.rule


@pytest.mark.parametrize(("status", "action"), ALLOWED)
def test_an_allowed_action_gives_the_next_status_and_draw(status, action):
    ACTIONS[action](payment := payment_in(status))
    assert (payment.status, payment.drawn) == ALLOWED[status, action]


@pytest.mark.parametrize(("status", "action"), REFUSED)
def test_any_other_action_names_its_rule_and_changes_nothing(status, action):
    rule = REPEATS.get((status, action), USUAL_RULES[action])
    assert rule_broken_by(ACTIONS[action], payment_in(status)) is rule


@pytest.mark.parametrize("status", Status)
def test_a_payment_tells_in_advance_whether_it_can_be_captured_or_voided(status):
    payment = payment_in(status)
    assert payment.is_capturable == ((status, "capture") in ALLOWED)
    assert payment.is_voidable == ((status, "void") in ALLOWED)


def test_only_an_approved_payment_that_has_not_been_undone_draws_on_the_card():
    drawing = ["authorized", "held", "authorized_pending_review", "captured", "settled"]
    drawing += ["settlement_error"]
    draws = {status: payment_in(status).drawn for status in Status}
    assert draws == {status: 10_00 if status in drawing else 0 for status in Status}


def test_only_a_payment_that_waits_for_the_merchant_expires():
    expiries = {status: payment_in(status).expires_at for status in Status}
    assert {status: (end - NOW).days for status, end in expiries.items() if end} == {
        Status.AUTHORIZED: 30,
        Status.HELD: 30,
        Status.AUTHORIZED_PENDING_REVIEW: 30,
        Status.PENDING_REVIEW: 5,
    }


@pytest.mark.parametrize(
    ("kind", "decision", "status", "drawn", "is_partial"),
    [
        (Kind.SALE, Decision(10_00), Status.CAPTURED, 10_00, False),
        (Kind.SALE, Decision(3_00, 0), Status.CAPTURED, 3_00, True),
        (Kind.SALE, Decision(None), Status.DECLINED, 0, False),
        (Kind.FORCED_SALE, Decision(10_00), Status.CAPTURED, 10_00, False),
        (Kind.AUTHORIZATION, Decision(10_00), Status.AUTHORIZED, 10_00, False),
        (Kind.AUTHORIZATION, Decision(3_00, 0), Status.AUTHORIZED, 3_00, True),
    ],
)
def test_the_issuers_decision_sets_the_status_and_draw(kind, decision, status, drawn, is_partial):
    payment = new_payment(10_00, kind)
    payment.apply_decision(decision)
    assert (payment.status, payment.drawn, payment.is_partial) == (status, drawn, is_partial)


def test_a_smaller_capture_gives_the_rest_back_and_a_larger_one_is_refused():
    payment = approved(10_00)
    rule = rule_broken_by(lambda each: each.capture(10_01, NOW), payment)
    assert rule is Rule.CAPTURE_EXCEEDS_AUTHORIZATION
    payment.capture(4_00, NOW)
    assert (payment.authorized, payment.drawn) == (10_00, 4_00)


def test_a_capture_during_a_review_takes_effect_when_the_review_approves():
    payment = payment_in(Status.AUTHORIZED_PENDING_REVIEW)
    payment.capture(4_00, NOW)
    assert rule_broken_by(ACTIONS["capture"], payment) is Rule.ALREADY_CAPTURED
    payment.release(NOW)
    assert (payment.status, payment.drawn) == (Status.CAPTURED, 4_00)


def test_a_decline_after_approval_gives_everything_back():
    payment = approved(10_00, Kind.SALE)
    payment.decline()
    assert (payment.status, payment.drawn, payment.captured_at) == (Status.DECLINED, 0, None)


@pytest.mark.parametrize(
    ("refund", "rule"),
    [
        ({"amount": 10_01}, Rule.REFUNDS_EXCEED_CHARGE),
        ({"amount": 4_01, "refunded": 6_00}, Rule.REFUNDS_EXCEED_CHARGE),
        ({"created_at": NOW + WINDOW + timedelta(seconds=1)}, Rule.TOO_OLD_TO_REFUND),
        ({"instrument": Instrument(Method.CARD, "0015")}, Rule.NOT_REFUNDABLE),
        ({"instrument": Instrument(Method.BANK_ACCOUNT, "1111")}, Rule.NOT_REFUNDABLE),
    ],
)
def test_a_refund_must_fit_its_charge(refund, rule):
    charge = payment_in(Status.SETTLED)
    assert rule_broken_by(lambda each: refund_of(each, **refund), charge) is rule


def test_a_refund_reaches_the_card_only_when_it_settles():
    refund = refund_of(payment_in(Status.SETTLED), 4_00, 6_00, created_at=NOW + WINDOW)
    assert (refund.status, refund.drawn) == (Status.CAPTURED, 0)
    refund.settle(1, NOW + WINDOW)
    assert refund.drawn == -4_00


@pytest.mark.parametrize("action", ["capture", "void", "refund"])
def test_a_settled_refund_is_final(action):
    refund = refund_of(payment_in(Status.SETTLED))
    refund.settle(1, NOW)
    assert rule_broken_by(ACTIONS[action], refund) is USUAL_RULES[action]
