"""Each state of a split tender of 100.00 against each action."""

from copy import deepcopy

import pytest

from gateway.ledger.payments import Kind, Status
from gateway.ledger.rules import Rule, RuleViolation
from gateway.ledger.split_tenders import SplitTender
from tests.support.ledger import NOW, approved, payment_in

ACTIONS = {
    "pay some": lambda group: group.admit(approved(20_00), NOW),
    "pay the rest": lambda group: group.admit(approved(70_00), NOW),
    "pay too much": lambda group: group.admit(approved(80_00), NOW),
    "pay in euros": lambda group: group.admit(approved(70_00, currency="EUR"), NOW),
    "release": lambda group: group.release(NOW),
    "capture": lambda group: group.capture(NOW),
    "void": lambda group: group.void(NOW),
    "void the first": lambda group: group.void_member(group.members[0], NOW),
    "expire the first": lambda group: group.expire_member(group.members[0], NOW),
    "settle the first": lambda group: group.members[0].settle(1, NOW),
}
# The actions that lead to each state, after a first authorization of 30.00.
STATES = {
    "held": [],
    "held with two": ["pay some"],
    "covered": ["pay the rest"],
    "captured": ["pay the rest", "capture"],
    "partly settled": ["pay the rest", "capture", "settle the first"],
    "voided": ["void"],
}
CLOSED = ("covered", "captured", "partly settled", "voided")
NEED_IT_OPEN = ("pay some", "pay the rest", "pay too much", "pay in euros", "release")


def group_in(state, kind=Kind.AUTHORIZATION):
    group = SplitTender(id=1, total=100_00, created_at=NOW)
    group.admit(approved(30_00, kind), NOW)
    for action in STATES[state]:
        ACTIONS[action](group)
    return group


@pytest.mark.parametrize(
    ("state", "action", "status", "members", "drawn"),
    [
        ("held", "pay some", "held", "held held", 50_00),
        ("held", "pay the rest", "completed", "authorized authorized", 100_00),
        ("held", "pay too much", "completed", "authorized authorized", 110_00),
        ("held", "release", "completed", "authorized", 30_00),
        ("held", "capture", "completed", "captured", 30_00),
        ("held", "void", "voided", "voided", 0),
        ("held", "void the first", "voided", "voided", 0),
        ("held", "expire the first", "voided", "expired", 0),
        ("held with two", "void", "voided", "voided voided", 0),
        ("held with two", "void the first", "held", "voided held", 20_00),
        ("held with two", "expire the first", "voided", "expired expired", 0),
        ("covered", "capture", "completed", "captured captured", 100_00),
        ("covered", "void", "voided", "voided voided", 0),
        ("covered", "void the first", "completed", "voided authorized", 70_00),
        ("covered", "expire the first", "completed", "expired authorized", 70_00),
        ("captured", "void", "voided", "voided voided", 0),
        ("captured", "void the first", "completed", "voided captured", 70_00),
    ],
)
def test_an_action_moves_the_group_and_its_members_together(state, action, status, members, drawn):
    ACTIONS[action](group := group_in(state))
    assert (group.status, [each.status for each in group.members]) == (status, members.split())
    assert group.taken == sum(each.drawn for each in group.members) == drawn
    assert group.remaining == max(100_00 - drawn, 0)


@pytest.mark.parametrize(
    ("state", "action", "rule"),
    [
        *((state, action, Rule.SPLIT_TENDER_CLOSED) for state in CLOSED for action in NEED_IT_OPEN),
        ("held", "pay in euros", Rule.OTHER_CURRENCY),
        ("captured", "capture", Rule.ALREADY_CAPTURED),
        ("partly settled", "capture", Rule.ALREADY_CAPTURED),
        ("partly settled", "void", Rule.NOT_VOIDABLE),
        ("partly settled", "void the first", Rule.NOT_VOIDABLE),
        ("voided", "capture", Rule.NOT_CAPTURABLE),
        ("voided", "void", Rule.ALREADY_VOIDED),
        ("voided", "void the first", Rule.ALREADY_VOIDED),
    ],
)
def test_a_refused_action_names_its_rule_and_changes_nothing(state, action, rule):
    before = deepcopy(group := group_in(state))
    with pytest.raises(RuleViolation) as refusal:
        ACTIONS[action](group)
    assert (refusal.value.rule, group) == (rule, before)


def test_a_sale_is_captured_only_when_its_group_closes():
    assert group_in("held", Kind.SALE).captured == 0
    assert group_in("covered", Kind.SALE).captured == 30_00


def test_a_capture_returns_only_what_was_still_uncaptured():
    assert group_in("covered", Kind.SALE).capture(NOW) == 70_00


@pytest.mark.parametrize(("action", "status"), [("void", "voided"), ("release", "pending_review")])
def test_a_payment_on_a_fraud_hold_is_voided_with_its_group(action, status):
    group, waiting = group_in("held"), payment_in(Status.PENDING_REVIEW)
    group.awaiting_review.append(waiting)
    ACTIONS[action](group)
    assert waiting.status == status
