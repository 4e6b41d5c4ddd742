"""One amount paid by several tenders, all or nothing.

A split tender waits for the merchant to fill it. An order names all of its tenders at the start,
and when one fails the others are undone.
"""

from collections.abc import Container
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import ClassVar
from uuid import uuid4

from gateway.ledger.instruments import Instrument
from gateway.ledger.money import decimals_of, format_amount
from gateway.ledger.payments import Kind, Payment, Status


class OrderOutcome(StrEnum):
    PENDING = "pending"
    PAID = "paid"
    FAILED = "failed"


def new_public_id() -> str:
    return str(uuid4())


@dataclass(kw_only=True)
class Order:
    """An all-or-nothing order. Each vendor subclasses it to add its own fields."""

    KIND: ClassVar[str]  # This names the vendor, and is its payments' family.

    id: int = 0
    public_id: str = field(default_factory=new_public_id)
    currency: str
    total: int
    outcome: OrderOutcome = OrderOutcome.PENDING
    reference: str | None = None  # The merchant knows the order by this.
    owner: str | None = None  # This is its customer's public id.
    created_at: datetime
    updated_at: datetime
    due_at: datetime | None = None  # Its next timed step falls due then.
    tenders: list[Payment] = field(default_factory=list)
    refunds: list[Payment] = field(default_factory=list)

    @property
    def decimals(self) -> int:
        return decimals_of(self.currency)

    @property
    def amount_text(self) -> str:
        return f"{format_amount(self.total, self.decimals)} {self.currency}"

    @property
    def total_captured(self) -> int:
        return sum(tender.captured for tender in self.tenders if tender.is_live)

    @property
    def total_refunded(self) -> int:
        return sum(map(self.refunded, self.tenders))

    @property
    def taken(self) -> int:
        """The amount of the customer's money that the order keeps, holds included."""
        return sum(payment.drawn for payment in (*self.tenders, *self.refunds))

    @property
    def adds_up(self) -> bool:
        return sum(tender.requested for tender in self.tenders) == self.total

    def add_tender(self, amount: int, instrument: Instrument, card_id: int | None) -> Payment:
        tender = self._payment(Kind.AUTHORIZATION, amount, instrument, card_id, self.created_at)
        self.tenders.append(tender)
        return tender

    def provider_of(self, tender: Payment) -> str | None:
        """Name the service behind a tender, such as PayPal, for a vendor that has such methods."""
        return None

    def refunded(self, tender: Payment) -> int:
        return sum(refund.captured for refund in self.refunds if refund.original_id == tender.id)

    def refundable(self, tender: Payment) -> int:
        return tender.left_to_refund(self.refunded(tender))

    def add_refund(self, tender: Payment, amount: int, now: datetime) -> Payment:
        """Add a pending refund of a tender. It moves no money until it is paid out."""
        assert 0 < amount <= self.refundable(tender), "each API checks this, with its own error"
        refund = self._payment(Kind.REFUND, amount, tender.instrument, tender.card_id, now)
        refund.original_id = tender.id
        self.refunds.append(refund)
        return refund

    def succeed(self) -> None:
        assert self.adds_up
        assert all(tender.is_live for tender in self.tenders), "an order never succeeds in part"
        self.outcome = OrderOutcome.PAID

    def fail(self, now: datetime, *, keeping: Container[Payment] = ()) -> list[Payment]:
        """Fail the order and undo each tender not in `keeping`. Return the refunds made."""
        self.outcome = OrderOutcome.FAILED
        undone = (self.undo(tender, now) for tender in self.tenders if tender not in keeping)
        return [refund for refund in undone if refund]

    def undo(self, tender: Payment, now: datetime) -> Payment | None:
        """Reverse a tender: skip it if untried, void it if held, and refund it if captured."""
        if tender.status is Status.PENDING:
            tender.skip(now)
        elif left := self.refundable(tender):
            refund = self.add_refund(tender, left, now)
            refund.pay_out(now)
            return refund
        elif tender.is_voidable:
            tender.void(now)
        return None

    def _payment(
        self, kind: Kind, amount: int, instrument: Instrument, card_id: int | None, now: datetime
    ) -> Payment:
        return Payment(
            public_id=new_public_id(),
            family=self.KIND,
            kind=kind,
            status=Status.PENDING,
            currency=self.currency,
            decimals=self.decimals,
            requested=amount,
            instrument=instrument,
            card_id=card_id,
            created_at=now,
        )
