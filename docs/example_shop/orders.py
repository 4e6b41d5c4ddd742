"""The shop's orders, each for one kettle. Status and sums follow from an order's transactions."""

import secrets
import time
from dataclasses import dataclass, field
from decimal import Decimal
from threading import RLock

from flask import abort, redirect, url_for
from flask.typing import ResponseReturnValue

PRICE = Decimal("100.00")
ZERO = Decimal("0.00")

# The gateway's statuses in which a payment holds a shopper's money, in the order that it goes back.
STATES = {
    "authorizedPendingCapture": "authorized",  # A shopper can change a form's x_type to this.
    "authorizedPendingRelease": "held",  # It is part of a split tender that is still open.
    "FDSPendingReview": "under review",
    "FDSAuthorizedPendingReview": "under review",
    "capturedPendingSettlement": "captured",
    "settledSuccessfully": "settled",
}
REFUND_STATES = {"refundPendingSettlement": "refunded", "refundSettledSuccessfully": "refunded"}


@dataclass(frozen=True)
class Transaction:
    id: str
    state: str  # One of those above, or else the gateway's own word, such as "voided".
    amount: Decimal
    paid_by: dict[str, object]  # The masked card or bank account, which a refund must name.
    split_tender_id: str
    refund_of: str


@dataclass
class Order:
    number: str = field(default_factory=lambda: secrets.token_hex(8))
    placed_at: float = field(default_factory=time.time)
    total: Decimal = PRICE  # What the shop means to keep. A refund or a cancellation lowers it.
    transactions: dict[str, Transaction] = field(default_factory=dict)
    is_in_doubt: bool = False  # The gateway could not be asked, so there may be more of those.
    message: str = ""
    events: dict[str, str] = field(default_factory=dict)  # What webhooks told, by notification.
    lock: RLock = field(default_factory=RLock)  # A real shop locks the order's row.

    @property
    def status(self) -> str:
        if self.total == 0 or (self.having("refunded") and self.kept == 0):
            return "cancelled"
        if amount_of(self.having("captured", "settled")) >= self.total:
            return "paid"
        return "pending" if self.is_in_doubt or self.having("under review") else "open"

    @property
    def kept(self) -> Decimal:
        """What the shop will collect, after refunds."""
        return amount_of(self.having("captured", "settled")) - amount_of(self.having("refunded"))

    @property
    def taken(self) -> Decimal:
        """What the shopper is out of pocket, which includes money that is only held."""
        return amount_of(self.having(*STATES.values())) - amount_of(self.having("refunded"))

    @property
    def split_tender_id(self) -> str:
        """The open split tender that the next card joins. Two tabs can each open one."""
        return next((each.split_tender_id for each in self.having("held")), "")

    @property
    def due(self) -> Decimal:
        held = [t for t in self.having("held") if t.split_tender_id == self.split_tender_id]
        return self.total - self.kept - amount_of(held)

    @property
    def is_unfinished(self) -> bool:
        """True while money is on its way: a part is paid, a result is awaited, or some is owed."""
        is_part_paid = self.status == "open" and self.taken > 0
        return is_part_paid or self.status == "pending" or self.taken > self.total

    def having(self, *states: str) -> list[Transaction]:
        """List the transactions in these states: state by state, and the newest first."""
        newest_first = sorted(self.transactions.values(), key=lambda each: -int(each.id))
        return [t for state in dict.fromkeys(states) for t in newest_first if t.state == state]


orders: dict[str, Order] = {}  # A real shop has a database.


def state_of(status: str) -> str:
    return (STATES | REFUND_STATES).get(status, status)


def amount_of(transactions: list[Transaction]) -> Decimal:
    return sum((each.amount for each in transactions), ZERO)


def find_order(number: str) -> Order:
    return orders.get(number) or abort(404)


def back_to(order: Order) -> ResponseReturnValue:
    return redirect(url_for("show_order", number=order.number), 303)
