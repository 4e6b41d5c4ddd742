"""Repositories for the ledger's records: cards, payments, split tenders and batches."""

from collections.abc import Collection, Iterable
from copy import copy
from dataclasses import fields, replace
from datetime import datetime

from sqlalchemy import bindparam, func, or_, select

from gateway.ledger.cards import PrepaidCard
from gateway.ledger.instruments import Brand, Instrument, Method
from gateway.ledger.payments import LIVE_STATUSES, REVIEW_STATUSES, Kind, Payment, Status
from gateway.ledger.settlement import BATCHED_STATUSES, Batch
from gateway.ledger.split_tenders import SplitTender
from gateway.store import tables
from gateway.store.chosen_ids import ChosenIdRepository, identity_of
from gateway.store.columns import MAX_ID, from_microseconds, holds_text, to_microseconds
from gateway.store.repository import Page, Paging, Repository, merchant_rows, newest_first
from gateway.store.search import (
    Criteria,
    WantedAmount,
    has_amount,
    matching,
    search_keys,
    search_query,
)
from gateway.store.statements import Row, Statement, Transaction
from gateway.values.fields import Loaded
from gateway.values.text import folded, is_storable

_CARD, _PAYMENT = tables.cards.c, tables.payments.c
_IS_PREPAID = _CARD.gift.is_(None) & (_CARD.is_bank_account == 0)
_IDENTITY = ("public_id", "family", "is_batched", "created_at", "duplicate_key")
_INSTRUMENT = ("method", "last_four", "brand")
_LINKS = ("card_id", "order_id", "original_id")
_TIMES = ("created_at", "expires_at", "captured_at", "ended_at")
_SET_BY_A_BATCH = ("batch_id", "status", "ended_at", "expires_at")
_PLAIN_FIELDS = [
    each.name for each in fields(Payment) if each.name not in ("id", "is_imported", "instrument")
]
_IS_CHARGE = tables.IS_BATCHED & (_PAYMENT.kind != Kind.REFUND)
_IS_LIVE = or_(*(_PAYMENT.status == status for status in LIVE_STATUSES))


def payment_as_json(payment: Payment) -> Loaded:
    """Convert a payment that waits to be imported. What it has no value for is left out."""
    values: Row = _flattened(payment) | {"id": payment.id}
    values |= {name: to_microseconds(values[name]) for name in _TIMES if values[name]}
    return {name: value for name, value in values.items() if value is not None}


def payment_from_json(stored: Loaded) -> Payment:
    values = dict(stored)
    values |= {name: from_microseconds(stored[name]) for name in _TIMES if name in stored}
    values |= {"kind": Kind(values["kind"]), "status": Status(values["status"])}
    brand = Brand(values.pop("brand")) if "brand" in values else None
    instrument = Instrument(Method(values.pop("method")), values.pop("last_four"), brand)
    return Payment(is_imported=True, instrument=instrument, **values)


def _flattened(payment: Payment) -> Row:
    row = {name: getattr(payment, name) for name in _PLAIN_FIELDS}
    return row | {name: getattr(payment.instrument, name) for name in _INSTRUMENT}


class Cards(Repository[PrepaidCard]):
    table = tables.cards
    record = PrepaidCard

    def with_digest(self, digest: str) -> PrepaidCard | None:
        return self._find_by("digest", digest)

    def prepaid(self, paging: Paging) -> Page[PrepaidCard]:
        return self._page(paging, _IS_PREPAID)

    def funded(self, count: int, *, with_number: bool = False) -> list[PrepaidCard]:
        """List prepaid cards that hold money, oldest first: the first few, and the latest few.

        The first are those that the merchant began with, which no run of new cards should hide.
        """
        query = merchant_rows(self.table, _IS_PREPAID, _CARD.balance > 0)
        query = query.where(_CARD.number.is_not(None)) if with_number else query
        first = self._query(query.order_by(_CARD.id).limit(count // 2))
        later = query.where(_CARD.id > (first[-1].id if first else 0))
        return first + self._query(later.order_by(_CARD.id.desc()).limit(count - len(first)))[::-1]

    def gifts(self, paging: Paging) -> Page[PrepaidCard]:
        return self._page(paging, self.table.c.gift.is_not(None))


class Payments(ChosenIdRepository[Payment]):
    table = tables.payments
    record = Payment
    never_updated = (*_IDENTITY, *_INSTRUMENT, *_LINKS, *tables.SEARCH_KEYS)

    _LAST = merchant_rows(table).order_by(_PAYMENT.id.desc()).limit(1)
    _NEWEST = Statement(_LAST)
    _BY_DUPLICATE_KEY = Statement(_LAST.where(_PAYMENT.duplicate_key == bindparam("key")))
    _NEXT_TO_EXPIRE = Statement(
        merchant_rows(table, _PAYMENT.expires_at.is_not(None))
        .order_by(_PAYMENT.expires_at, _PAYMENT.id)
        .limit(1)
    )
    _AWAITING_BATCH = Statement(
        merchant_rows(
            table,
            _PAYMENT.batch_id.is_(None),
            _PAYMENT.id > bindparam("after"),
            tables.IS_BATCHED,
            or_(*(_PAYMENT.status == status for status in BATCHED_STATUSES)),
        )
        .order_by(_PAYMENT.id)
        .limit(bindparam("count"))
    )
    _SETTLE = Statement.update(table, _SET_BY_A_BATCH)
    _LIVE_TOTAL = select(func.coalesce(func.sum(_PAYMENT.authorized), 0).label("total")).where(
        _PAYMENT.merchant_id == bindparam("merchant_id"), _IS_LIVE
    )
    _REFUNDED = Statement(_LIVE_TOTAL.where(_PAYMENT.original_id == bindparam("original_id")))
    _BANK_DEBITS = Statement(
        _LIVE_TOTAL.where(tables.IS_BANK, _PAYMENT.created_at >= bindparam("since"), _IS_CHARGE)
    )

    def __init__(self, transaction: Transaction, merchant_id: int) -> None:
        super().__init__(transaction, merchant_id)
        self._written: dict[int, Payment] = {}  # An order saves its tenders again and again.

    def add(self, record: Payment) -> None:
        super().add(record)
        self._remember(record)

    def save(self, record: Payment) -> None:
        super().save(record)
        self._remember(record)

    def save_settlement(self, payment: Payment) -> None:
        """Save only what joining a batch changes, since a batch may have very many members."""
        row = {name: getattr(payment, name) for name in _SET_BY_A_BATCH}
        self._transaction.execute(self._SETTLE, row | {"row_id": self._key_of(payment)})

    def as_stored(self, payment_id: int) -> Payment:
        """Return a payment as the database has it, to compare with one that may have changed."""
        return self._written.get(payment_id) or self.load(payment_id)

    def under_review(self) -> list[Payment]:
        return [each for status in REVIEW_STATUSES for each in self._all_by("status", status)]

    def newest(self) -> Payment | None:
        return self._first(self._NEWEST)

    def newest_issued_id(self) -> int:
        newest = self.newest()
        return newest.id if newest and not newest.is_imported else 0

    def ids_issued_after(self, payment_id: int) -> list[int]:
        query = merchant_rows(self.table, _PAYMENT.id > payment_id).with_only_columns(_PAYMENT.id)
        rows = self._transaction.query(query, {"merchant_id": self._merchant_id})
        return [row["id"] for row in rows]

    def with_ids(self, ids: Collection[int]) -> dict[int, Payment]:
        keys = [*ids, *map(self._chosen_key, ids)]
        found = self._query(merchant_rows(self.table, _PAYMENT.id.in_(keys)))
        return {payment.id: payment for payment in found}

    def unlink(self, key: str, value: int) -> None:
        """Stop finding payments by one value of a search key. Their details keep the value."""
        own = _PAYMENT.merchant_id == self._merchant_id
        linked = self.table.update().where(own, _PAYMENT[key] == str(value))
        self._transaction.query(linked.values({key: None}))

    def members_of(self, split_tender_id: int) -> list[Payment]:
        return self._all_by("split_tender_id", split_tender_id)

    def of_order(self, order_id: int) -> list[Payment]:
        return self._all_by("order_id", order_id)

    def with_public_id(self, public_id: str) -> Payment | None:
        return self._find_by("public_id", public_id.lower()) if is_storable(public_id) else None

    def newest_duplicate(self, duplicate_key: str) -> Payment | None:
        return self._first(self._BY_DUPLICATE_KEY, key=duplicate_key)

    def with_issuer_hold(self, card_id: int) -> list[Payment]:
        expiring = merchant_rows(self.table, _PAYMENT.expires_at.is_not(None), ~_IS_LIVE)
        found = self._query(expiring.where(_PAYMENT.card_id == card_id).order_by(_PAYMENT.id))
        return [payment for payment in found if payment.issuer_hold]

    def next_to_expire(self) -> Payment | None:
        return self._first(self._NEXT_TO_EXPIRE)

    def awaiting_batch(self, after: int, count: int) -> list[Payment]:
        """List the first payments for the next batch that follow the id `after`, if not 0."""
        key = self.key_for(after) if after else -MAX_ID
        return self._all(self._AWAITING_BATCH, after=key, count=count)

    def refunded(self, original_id: int) -> int:
        return int(self._rows(self._REFUNDED, original_id=original_id)[0]["total"])

    def bank_debits_since(self, moment: datetime) -> int:
        return int(self._rows(self._BANK_DEBITS, since=moment)[0]["total"])

    def has_charges(self, count: int, *, since: datetime, customer_ip: str = "") -> bool:
        """Tell whether at least `count` charges were tried here after `since`."""
        query = self._LAST.where(
            _PAYMENT.original_id.is_(None), _IS_CHARGE, tables.IS_ISSUED
        ).offset(count - 1)
        if customer_ip:
            query = query.where(_PAYMENT.customer_ip == folded(customer_ip))
        return any(found.created_at > since for found in self._query(query))

    def with_status(self, statuses: Iterable[Status], paging: Paging) -> Page[Payment]:
        return self._with_any("status", statuses, paging)

    def search(self, criteria: Criteria, paging: Paging) -> Page[Payment]:
        if criteria.id is not None:
            criteria = replace(criteria, id=self.key_for(max(criteria.id, 0)))
        return Page.of(self._query(search_query(criteria, self._by_key(paging))), paging)

    def newest_matching(self, criteria: Criteria, paging: Paging) -> Page[Payment]:
        """List matches, newest first. Unlike in `search`, `paging.before` need be no payment's."""
        query = newest_first(matching(criteria), self.table, self._by_key(paging))
        return Page.of(self._query(query), paging)

    def numbered_page(self, criteria: Criteria, *, size: int, number: int) -> list[Payment]:
        query = search_query(criteria, Paging(size))
        return self._query(query.limit(size).offset(size * (number - 1)))

    def count(self, criteria: Criteria) -> int:
        return self._count(matching(criteria))

    def count_held_groups(self) -> int:
        held = merchant_rows(self.table, _PAYMENT.status == Status.HELD)
        return self._count(held, func.count(_PAYMENT.split_tender_id.distinct()))

    def with_key(self, name: str, texts: list[str], paging: Paging) -> Page[Payment]:
        """Find payments of any API that have one of these texts in a search column."""
        return self._with_any(name, {key for each in texts for key in search_keys(each)}, paging)

    def with_amount(self, amount: WantedAmount, paging: Paging) -> Page[Payment]:
        """Find payments that requested, authorized or captured this amount."""
        captured, authorized = (
            func.nullif(_PAYMENT[name], 0) for name in ("captured", "authorized")
        )
        return self._page(paging, has_amount(amount, _PAYMENT.requested, authorized, captured))

    def recent_with_other_text(self, text: str, paging: Paging) -> Page[Payment]:
        """Find payments that hold this text, but not as an invoice number or as their customer."""
        keys = ("invoice_num", "cust_id", "last_name", "first_name", *["email"] * ("@" in text))
        elsewhere = (_PAYMENT[key].is_distinct_from(folded(text)) for key in keys)
        return self._recent(paging, holds_text(_PAYMENT.details, text), *elsewhere)

    def _remember(self, payment: Payment) -> None:
        if payment.order_id:
            self._written[payment.id] = copy(payment)

    def _to_row(self, record: Payment) -> Row:
        row = _flattened(record)
        for key in tables.SEARCH_KEYS:
            row[key] = folded(str(record.details[key])) if key in record.details else None
        return row

    def _from_row(self, row: Row) -> Payment:
        for key in tables.SEARCH_KEYS:
            del row[key]
        instrument = Instrument(**{name: row.pop(name) for name in _INSTRUMENT})
        return Payment(instrument=instrument, **row | identity_of(row))


class SplitTenders(Repository[SplitTender]):
    """Split tenders, each loaded with its members. Those are saved through `Payments`."""

    table = tables.split_tenders
    record = SplitTender

    def _from_row(self, row: Row) -> SplitTender:
        members = Payments(self._transaction, self._merchant_id).members_of(row["id"])
        return SplitTender(members=members, **row)


class Batches(Repository[Batch]):
    table = tables.batches
    record = Batch

    def settled_between(self, first: datetime, last: datetime) -> list[Batch]:
        in_range = self.table.c.settled_at.between(first, last)
        order = (self.table.c.settled_at, self.table.c.id)
        return self._query(merchant_rows(self.table, in_range).order_by(*order))
