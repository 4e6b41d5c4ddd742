"""The simulated issuing bank: how much of a request it approves."""

import random
import string
from dataclasses import dataclass

from gateway.ledger.cards import PrepaidCard
from gateway.ledger.money import format_amount

_CODE_CHARACTERS = string.ascii_uppercase + string.digits


@dataclass(frozen=True, slots=True)
class Trigger:
    """An outcome that a vendor's test values ask for. A real balance overrides its amounts."""

    cause: str = ""
    decline: bool = False
    partial_amount: int | None = None
    balance: int | None = None


NO_TRIGGER = Trigger()


@dataclass(frozen=True, slots=True)
class Decision:
    approved: int | None  # None is a decline; zero is a verified card.
    balance: int | None = None  # The issuer may report what is left on the card.
    cause: str = ""
    is_other_currency: bool = False  # If so, the card's currency caused the decline.


def decide(
    amount: int, card: PrepaidCard | None, *, allow_partial: bool, trigger: Trigger = NO_TRIGGER
) -> Decision:
    if trigger.decline:
        return Decision(None, cause=trigger.cause)
    if card is not None:
        return _decide_by_balance(amount, card, allow_partial)
    if trigger.partial_amount is not None and allow_partial and trigger.partial_amount < amount:
        return Decision(trigger.partial_amount, cause=trigger.cause)
    if trigger.balance is not None:
        return Decision(amount, trigger.balance, trigger.cause)
    return Decision(amount)


def new_authorization_code() -> str:
    return "".join(random.choices(_CODE_CHARACTERS, k=6))


def _decide_by_balance(amount: int, card: PrepaidCard, allow_partial: bool) -> Decision:
    name = f"prepaid card {card.last_four}"
    if amount <= card.balance:
        left = card.balance - amount
        return Decision(amount, left, f"{name} has {format_amount(left, card.decimals)} left")
    if card.balance == 0:
        return Decision(None, cause=f"{name} is empty")
    shortfall = f"{name} has only {card.balance_text}"
    if not allow_partial:
        return Decision(None, cause=f"{shortfall} and a partial approval was not allowed")
    if not card.allows_partial_approval:
        return Decision(None, cause=f"{shortfall} and American Express approves all or nothing")
    return Decision(card.balance, 0, f"{name} had only {card.balance_text}")
