"""The simulated issuing bank: how much of a request it approves."""

import random
import string
from dataclasses import dataclass

from gateway.ledger.cards import PrepaidCard
from gateway.ledger.money import format_amount

_CODE_CHARACTERS = string.ascii_uppercase + string.digits


@dataclass(frozen=True, slots=True)
class Cue:
    """An outcome that a face's test values ask for. A card's real balance outranks its amounts."""

    cause: str = ""
    decline: bool = False
    partial_amount: int | None = None
    balance: int | None = None


NO_CUE = Cue()


@dataclass(frozen=True, slots=True)
class Decision:
    approved: int | None  # None is a decline; zero is a verified card.
    balance: int | None = None  # What is left on the card, when the issuer reports it.
    cause: str = ""


def decide(
    amount: int, card: PrepaidCard | None, *, allow_partial: bool, cue: Cue = NO_CUE
) -> Decision:
    if cue.decline:
        return Decision(None, cause=cue.cause)
    if card is not None:
        return _decide_by_balance(amount, card, allow_partial)
    if cue.partial_amount is not None and allow_partial and cue.partial_amount < amount:
        return Decision(cue.partial_amount, cause=cue.cause)
    if cue.balance is not None:
        return Decision(amount, cue.balance, cue.cause)
    return Decision(amount)


def new_authorization_code() -> str:
    return "".join(random.choices(_CODE_CHARACTERS, k=6))


def _decide_by_balance(amount: int, card: PrepaidCard, allow_partial: bool) -> Decision:
    name = f"prepaid card {card.last_four}"
    if amount <= card.balance:
        left = card.balance - amount
        return Decision(amount, left, f"{name} has {format_amount(left)} left")
    if card.balance == 0:
        return Decision(None, cause=f"{name} is empty")
    shortfall = f"{name} holds only {format_amount(card.balance)}"
    if not allow_partial:
        return Decision(None, cause=f"{shortfall} and a partial approval was not allowed")
    if not card.allows_partial_approval:
        return Decision(None, cause=f"{shortfall} and American Express approves all or nothing")
    return Decision(card.balance, 0, f"{name} held no more")
