"""Telling what happened to a scenario's payments, one sentence for each step."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from gateway.check.judge import UNDER_REVIEW
from gateway.ledger.instruments import BRAND_NAMES, Brand
from gateway.testing.records import Transaction


def card_name(brand: str | None, last_four: str, *, is_prepaid: bool) -> str:
    return f"{'Prepaid ' * is_prepaid}{BRAND_NAMES[Brand(brand)] if brand else 'Card'} {last_four}"


def changes(
    before: Mapping[str, Transaction], now: Sequence[Transaction], price: Decimal
) -> Iterator[str]:
    """Describe each payment that is new or has changed. The sentences have no full stop yet."""
    for payment in now:
        name = card_name(
            payment.raw["brand"], payment.last_four, is_prepaid=bool(payment.raw["card_id"])
        )
        earlier = before.get(payment.id)
        if earlier is None:
            yield f"{name} {_first_outcome(payment, price, now)}"
        if payment.status == "voided" and (earlier is None or earlier.status != "voided"):
            yield f"The {payment.amount} on {name} was voided"
        elif earlier and earlier.status == "authorized" and payment.status == "captured":
            yield f"{payment.amount} was captured on {name}"


def _first_outcome(payment: Transaction, price: Decimal, payments: Sequence[Transaction]) -> str:
    amount, group = payment.amount, payment.split_tender_id
    if payment.kind == "refund":
        return f"was refunded {amount}"
    if payment.status == "declined":
        return f"was declined for {amount}"
    if payment.status in UNDER_REVIEW:
        return f"was held for review, for {amount}"
    verb = "was authorized for" if payment.kind == "authorization" else "paid"
    if amount < payment.requested:
        opens = next(each for each in payments if each.split_tender_id == group) is payment
        return (
            f"{verb} {amount} of {payment.requested}"
            + f", and split tender {group} was opened" * opens
        )
    return f"{verb} the other {amount}" if group and amount < price else f"{verb} {amount}"
