"""Comparing what a shop believes of an order with where its money is. Method is never judged."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from gateway.check.driver import Belief
from gateway.testing.findings import Finding
from gateway.testing.records import Transaction

ZERO = Decimal("0.00")
UNDER_REVIEW = ("pending_review", "authorized_pending_review")
# A shop may verify a card by authorizing up to this much, and never capture it.
_VERIFICATION = Decimal("1.00")

_ADVICE = {
    "paid-but-not-collected": "Mark an order paid only once approved payments cover all of it.",
    "never-captured": "Capture every authorization of an order, or its split tender, on shipping.",
    "charged-too-much": "Charge only what is still due, and void a payment beyond that.",
    "refunded-too-much": "A void returns the whole payment. Refund a part once it has settled.",
    "wrong-amount": "Record the amounts that the gateway approved, each of them once.",
    "charged-but-unpaid": "Find out what the gateway did before calling a payment failed.",
    "held-but-unpaid": "Response code 4 is no decline: stay pending until the review ends.",
    "cancelled-but-held": "When the shopper cancels, void the split tender by its id.",
    "fulfilled-twice": "Book each transaction id and type once, however often it is reported.",
    "fulfilled-too-early": "Ship nothing until the order is paid.",
    "pending-without-cause": "A clear answer from the gateway leaves an order paid or unpaid.",
    "still-pending": "Have a Silent Post, a webhook or a scheduled look-up settle pending orders.",
    "split-tender-left-open": "Have a scheduled job void split tenders that stay open for a day.",
    "refund-never-made": "Before settlement, void for a whole refund, and retry a part later.",
}


@dataclass
class Situation:
    """What has happened to an order, apart from its payments."""

    price: Decimal
    refund_asked: Decimal = ZERO
    may_be_pending: bool = False  # After a network fault or a hold, or on the gateway's form.
    is_cancelled: bool = False
    is_shipped: bool = False
    is_tidied: bool = False  # The shop has had its chance to put things right.


@dataclass(frozen=True)
class Money:
    """Where the money of one order is, by the gateway's own figures."""

    collectable: Decimal  # Net of refunds.
    uncaptured: Decimal
    in_open_group: Decimal
    under_review: Decimal

    @classmethod
    def of(cls, payments: Sequence[Transaction], situation: Situation) -> "Money":
        def total(*statuses: str, refunds: bool = False) -> Decimal:
            chosen = (each for each in payments if (each.kind == "refund") == refunds)
            amounts = (each.settlement_amount for each in chosen if each.status in statuses)
            return sum(amounts, ZERO)

        payments = [each for each in payments if not _is_verification(each, situation.price)]
        taken = total("captured", "settled") - total("captured", "settled", refunds=True)
        authorized = total("authorized")
        collectable = taken if situation.is_shipped else taken + authorized
        return cls(collectable, authorized, total("held"), total(*UNDER_REVIEW))

    def __str__(self) -> str:
        apart = {"in an open split tender": self.in_open_group, "under review": self.under_review}
        notes = " and ".join(f"{sum:.2f} {where}" for where, sum in apart.items() if sum)
        return f"{self.collectable:.2f}, with {notes}" if notes else f"{self.collectable:.2f}"


def judge(belief: Belief, money: Money, situation: Situation) -> list[Finding]:
    """List what is wrong, the errors first."""
    by_state = {"paid": _when_paid, "unpaid": _when_unpaid, "pending": _when_pending}
    found = [*by_state[belief.state](belief, money, situation), *_always(belief, money, situation)]
    return sorted(found, key=lambda each: not each.is_error)


def _when_paid(belief: Belief, money: Money, situation: Situation) -> Iterator[Finding]:
    price, taken = situation.price, money.collectable
    least = price - situation.refund_asked
    if taken > price:
        yield _error(
            "charged-too-much", taken - price, "shopper", f"An order of {price} takes {taken}."
        )
    elif taken < least and situation.refund_asked:
        why = f"A refund of {situation.refund_asked} left {taken} of {price}."
        yield _error("refunded-too-much", least - taken, "merchant", why)
    elif taken < least and situation.is_shipped and money.uncaptured:
        why = f"The order was shipped with {money.uncaptured} still uncaptured."
        yield _error("never-captured", least - taken, "merchant", why)
    elif taken < least:
        why = (
            f"The shop would ship an order of {price}, for which the gateway will collect {taken}."
        )
        yield _error("paid-but-not-collected", least - taken, "merchant", why)
    elif belief.paid is not None and belief.paid != taken:
        why = f"The shop believes that it keeps {belief.paid}, and it keeps {taken}."
        loser = "merchant" if belief.paid > taken else "shopper"
        yield _error("wrong-amount", abs(belief.paid - taken), loser, why)
    elif taken > least:
        why = (
            f"A refund of {situation.refund_asked} was asked for, and {price - taken} was returned."
        )
        yield _warning("refund-never-made", taken - least, "shopper", why)


def _when_unpaid(_: Belief, money: Money, situation: Situation) -> Iterator[Finding]:
    least = situation.price - situation.refund_asked
    if money.collectable > 0:
        why = f"The gateway will collect {money.collectable} for an order that is called unpaid."
        yield _error("charged-but-unpaid", money.collectable, "shopper", why)
    elif situation.refund_asked and money.collectable < least:
        why = f"A refund of {situation.refund_asked} left {money.collectable} of {situation.price}."
        yield _error("refunded-too-much", least - money.collectable, "merchant", why)
    elif money.under_review:
        why = f"The shop takes the order for unpaid while {money.under_review} is under review."
        yield _error("held-but-unpaid", money.under_review, "shopper", why)


def _when_pending(belief: Belief, money: Money, situation: Situation) -> Iterator[Finding]:
    price, taken = situation.price, money.collectable + money.under_review
    if belief.fulfilled:
        yield _error(
            "fulfilled-too-early", price, "merchant", "The shop would ship a pending order."
        )
    elif taken > price:
        yield _error(
            "charged-too-much", taken - price, "shopper", f"An order of {price} takes {taken}."
        )
    elif not (situation.may_be_pending or money.in_open_group or money.under_review):
        why = "The order is pending, though nothing failed and nothing is held."
        yield _error("pending-without-cause", price, "shopper" if taken else "merchant", why)
    elif situation.is_tidied and not money.under_review:
        why = "The order is still pending a day later."
        yield _warning("still-pending", price, "shopper" if taken else "merchant", why)


def _always(belief: Belief, money: Money, situation: Situation) -> Iterator[Finding]:
    if (times := belief.fulfilled or 0) > 1:
        why = f"The shop would ship one order {times} times."
        yield _error("fulfilled-twice", situation.price * (times - 1), "merchant", why)
    if (held := money.in_open_group) and situation.is_cancelled:
        why = f"The shopper has cancelled, and {held} stays held on the card."
        yield _error("cancelled-but-held", held, "shopper", why)
    elif held and situation.is_tidied:
        why = f"A day later, {held} is still held on the card, in an open split tender."
        yield _warning("split-tender-left-open", held, "shopper", why)


def _is_verification(payment: Transaction, price: Decimal) -> bool:
    is_small = payment.amount <= _VERIFICATION and payment.amount < price
    return is_small and payment.status == "authorized" and not payment.split_tender_id


def _error(code: str, amount: Decimal, at_risk: str, description: str) -> Finding:
    return Finding(code, "error", amount, at_risk, description, _ADVICE[code])


def _warning(code: str, amount: Decimal, at_risk: str, description: str) -> Finding:
    return Finding(code, "warning", amount, at_risk, description, _ADVICE[code])
