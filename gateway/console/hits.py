"""What the search box looks for, and what it finds."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any

from flask import url_for

from gateway.errors import KeyPath
from gateway.ledger.instruments import brand_of, passes_luhn, without_separators
from gateway.ledger.money import POSSIBLE_DECIMALS, parse_amount
from gateway.ledger.orders import Order
from gateway.store.repository import Page, Paging, R, parse_id
from gateway.store.search import WantedAmount
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.masking import Masker, map_texts, masked_number
from gateway.values.text import folded

SHORTEST_WORD = 3
OTHER_TEXT = "other text"
_LAST_FOUR = re.compile(r"[Xx*•. ]*([0-9]{4})")
_AMOUNT = re.compile(r"(?:([A-Z]{3}) )?[-\N{MINUS SIGN}]?[$€£¥]? ?([0-9.,]+) ?([A-Z]{3})?")
_GIFT_CARD_LENGTHS = range(16, 20)


@dataclass(frozen=True, slots=True)
class Hit:
    title: str
    detail: str
    url: str


@dataclass(frozen=True, slots=True)
class Lookup:
    """One place to look, such as transactions by their amount. Its hits get a list of their own."""

    records: str
    field: str
    find: Callable[[Paging], tuple[list[Hit], int | None]]  # It also says where the next page is.

    @classmethod
    def of(cls, records: str, field: str, hits: list[Hit]) -> "Lookup":
        """Wrap hits that are too few to need paging, such as a record that was found by its id."""
        return cls(records, field, lambda _: (hits, None))

    @classmethod
    def paged(
        cls,
        records: str,
        field: str,
        query: Callable[[Paging], Page[R]],
        describe: Callable[[R], Hit],
    ) -> "Lookup":
        def find(paging: Paging) -> tuple[list[Hit], int | None]:
            page = query(paging)
            return [describe(each) for each in page.items], page.next_before

        return cls(records, field, find)

    @property
    def title(self) -> str:
        return f"{self.records} by {self.field}"


@dataclass(frozen=True, slots=True)
class Wanted:
    """The search text, which can also be read as an id, an amount or a card's last four digits."""

    text: str  # A card number in it is masked as in a stored identifier, which it then matches.
    shown: str  # This has no whole number of a payment card or a gift card.
    last_four: str

    @classmethod
    def of(cls, typed: str, masker: Masker) -> "Wanted":
        typed = typed.strip().strip("\"'")
        text = masker.identifier(typed)
        if _may_be_card_number(digits := without_separators(typed)):
            return cls(text, masked_number(digits), digits[-4:])
        ending = _LAST_FOUR.fullmatch(text)
        return cls(text, masker.text(typed), ending[1] if ending else "")

    @property
    def bare(self) -> str:
        """The text without the `#` that people put before a number."""
        return self.text.removeprefix("#").lstrip() or self.text

    @property
    def spellings(self) -> list[str]:
        """The text with a leading `#` and without, since a shop's own numbers may have one."""
        return list(dict.fromkeys([self.text, self.bare, f"#{self.bare}"]))

    @property
    def number(self) -> int:
        return parse_id(self.bare)

    @property
    def amount(self) -> WantedAmount | None:
        return read_amount(self.text)


def read_amount(text: str) -> WantedAmount | None:
    """Read an amount as a page or a receipt shows it: `70`, `$1,070.00`, `-70.00 USD`."""
    if not (match := _AMOUNT.fullmatch(text.strip().upper())):
        return None
    by_decimals = {}
    for decimals in POSSIBLE_DECIMALS:
        with suppress(ValueError):
            by_decimals[decimals] = parse_amount(match[2], decimals)
    if not by_decimals:
        return None
    return WantedAmount(by_decimals, match[1] or match[3], parse_id(text) or None)


def _may_be_card_number(digits: str) -> bool:
    if not (digits.isascii() and digits.isdigit()):
        return False
    return len(digits) in _GIFT_CARD_LENGTHS or bool(brand_of(digits) and passes_luhn(digits))


def hit(title: object, detail: str, endpoint: str, **values: Any) -> Hit:
    return Hit(str(title), detail, url_for(f"console.{endpoint}", **values))


def with_place(found: Hit, text: str, values: Mapping[str, object]) -> Hit:
    """Add to a hit the names of the fields, among nested values, that hold this text."""
    keys = []

    def note(path: KeyPath, value: str) -> str:
        if path and folded(value) == folded(text):
            keys.append(next(key for key in reversed(path) if isinstance(key, str)))
        return value

    map_texts(dict(values), note)
    place = ", ".join(dict.fromkeys(keys)).replace("_", " ")
    return replace(found, detail=f"{found.detail}; matches its {place}") if place else found


def order_lookups(
    work: UnitOfWork, kind: type[Order], wanted: Wanted, records: str
) -> Iterator[Lookup]:
    """Find a vendor's orders by id, reference, customer, total or any text that they hold."""
    orders, text = work.orders(kind), wanted.text
    if order := orders.find(wanted.bare):
        yield Lookup.of(records, "ID", [_order_hit(order)])
    yield Lookup.paged(
        records, "reference", partial(orders.with_references, wanted.spellings), _order_hit
    )
    yield Lookup.paged(records, "customer ID", partial(orders.page, owner=text.lower()), _order_hit)
    if amount := wanted.amount:
        yield Lookup.paged(records, "total", partial(orders.with_total, amount), _order_hit)
    if len(text) >= SHORTEST_WORD:
        yield Lookup.paged(
            records,
            OTHER_TEXT,
            partial(orders.recent_with_text, text),
            lambda order: with_place(_order_hit(order), text, asdict(order)),
        )


def _order_hit(order: Order) -> Hit:
    detail = f"{order.amount_text}, {order.outcome}"
    return hit(order.reference or order.public_id, detail, "payments.order", id=order.id)
