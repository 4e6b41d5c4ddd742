"""What the search box looks for, and what it finds."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from flask import url_for

from gateway.ledger.instruments import parse_card_number
from gateway.ledger.money import parse_amount
from gateway.ledger.orders import Order
from gateway.store.repository import Paging, parse_id
from gateway.store.unit_of_work import UnitOfWork

FEW = Paging(10)  # Each query gives at most this many hits.


@dataclass(frozen=True, slots=True)
class Hit:
    group: str
    title: str
    detail: str
    url: str


@dataclass(frozen=True, slots=True)
class Wanted:
    """The search text, which can also be read as an id, an amount or a card's last four digits."""

    text: str

    @classmethod
    def of(cls, typed: str) -> "Wanted":
        """Tidy what was pasted. A whole card number is cut to its last four digits."""
        with suppress(ValueError):
            return cls(parse_card_number(typed, 19)[-4:])
        return cls(typed.strip().strip("\"'").removeprefix("#"))

    @property
    def number(self) -> int:
        return parse_id(self.text)

    @property
    def last_four(self) -> str:
        digits = self.text.lstrip("Xx*•. ")
        return digits if len(digits) == 4 and digits.isdigit() else ""

    @property
    def amounts(self) -> set[int]:
        """List the amounts that the text may mean in any currency."""
        return {amount for decimals in (0, 2, 3) for amount in self.amounts_with(decimals)}

    def amounts_with(self, decimals: int) -> set[int]:
        """List the amounts that the text may mean in one currency. 1800 may be 18.00 in cents."""
        found = {self.number} if self.number < 10**15 else set()
        with suppress(ValueError):
            found.add(parse_amount(self.text, decimals))
        return found - {0}


def hit(group: str, title: str, detail: str, endpoint: str, **values: Any) -> Hit:
    return Hit(group, title, detail, url_for(f"console.{endpoint}", **values))


def order_hits(work: UnitOfWork, kind: type[Order], wanted: Wanted, group: str) -> Iterator[Hit]:
    """Find a vendor's orders by id, reference, customer, total or any text that they hold."""
    orders = work.orders(kind)
    found = [orders.find(wanted.text), orders.with_reference(wanted.text)]
    found += orders.page(FEW, owner=wanted.text.lower()).items
    found += orders.recent_with_text(wanted.text, FEW)
    by_total = orders.recent_with_total(wanted.amounts, FEW) if wanted.amounts else []
    found += [each for each in by_total if each.total in wanted.amounts_with(each.decimals)]
    for order in filter(None, found):
        title, detail = order.reference or order.public_id, f"{order.amount_text}, {order.outcome}"
        yield hit(group, title, detail, "payments.order", id=order.id)
