"""What the issuer approves of a request for 100.00."""

import pytest

from gateway.ledger.cards import PrepaidCard
from gateway.ledger.instruments import Brand
from gateway.ledger.issuer import Trigger, decide
from tests.support.ledger import NOW


def card_with(balance, brand=Brand.VISA):
    return PrepaidCard(
        brand=brand, last_four="3000", digest="", number=None, balance=balance, created_at=NOW
    )


@pytest.mark.parametrize(
    ("balance", "brand", "allow_partial", "approved", "left", "cause"),
    [
        (100_01, Brand.VISA, True, 100_00, 1, "has 0.01 left"),
        (100_00, Brand.VISA, False, 100_00, 0, "has 0.00 left"),
        (99_99, Brand.VISA, True, 99_99, 0, "had only 99.99"),
        (1, Brand.VISA, True, 1, 0, "had only 0.01"),
        (99_99, Brand.VISA, False, None, None, "a partial approval was not allowed"),
        (0, Brand.VISA, True, None, None, "is empty"),
        (100_00, Brand.AMERICAN_EXPRESS, True, 100_00, 0, "has 0.00 left"),
        (99_99, Brand.AMERICAN_EXPRESS, True, None, None, "approves all or nothing"),
    ],
)
def test_a_prepaid_cards_balance_decides(balance, brand, allow_partial, approved, left, cause):
    card = card_with(balance, brand)
    decision = decide(100_00, card, allow_partial=allow_partial)
    assert (decision.approved, decision.balance) == (approved, left)
    assert decision.cause.endswith(cause)
    assert card.balance == balance, "only a saved payment moves money"


@pytest.mark.parametrize(
    ("trigger", "card", "allow_partial", "approved", "left"),
    [
        (Trigger(), None, True, 100_00, None),
        (Trigger(decline=True), None, True, None, None),
        (Trigger(decline=True), card_with(500_00), True, None, None),
        (Trigger(partial_amount=1_23), None, True, 1_23, None),
        (Trigger(partial_amount=1_23), None, False, 100_00, None),
        (Trigger(partial_amount=200_00), None, True, 100_00, None),
        (Trigger(partial_amount=1_23), card_with(30_00), True, 30_00, 0),
        (Trigger(balance=1_23), None, True, 100_00, 1_23),
        (Trigger(balance=1_23), card_with(500_00), True, 100_00, 400_00),
    ],
)
def test_a_real_balance_overrides_any_trigger_but_a_decline(
    trigger, card, allow_partial, approved, left
):
    decision = decide(100_00, card, allow_partial=allow_partial, trigger=trigger)
    assert (decision.approved, decision.balance) == (approved, left)


def test_an_empty_card_can_be_verified():
    assert decide(0, card_with(0), allow_partial=False).approved == 0
