"""Tables shared by several dataclasses: the vendors' orders, and their other records.

A field that has no column of its own is kept in the `details` JSON, under its name or the `key` in
its metadata. So a vendor can add a field, with a default, and needs no migration.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from datetime import datetime
from functools import cache
from typing import ClassVar, NamedTuple, TypeVar, get_args

from sqlalchemy import ColumnElement, Table, bindparam, case, select, true, tuple_

from gateway.errors import NotFound
from gateway.ledger.money import UNUSUAL_DECIMALS, decimals_of
from gateway.ledger.orders import Order, new_public_id
from gateway.ledger.payments import Kind
from gateway.store import tables
from gateway.store.chosen_ids import id_of
from gateway.store.columns import holds_text
from gateway.store.payments import Payments
from gateway.store.repository import Page, Paging, Repository, merchant_rows
from gateway.store.search import WantedAmount
from gateway.store.statements import Row, Statement, Transaction
from gateway.values.masking import stored_forms
from gateway.values.text import is_storable, quote

_CHUNK_SIZE = 101  # This fits any API's largest page, and one row to tell if another follows.


@dataclass(kw_only=True)
class Document:
    KIND: ClassVar[str]

    id: int = 0
    public_id: str = field(default_factory=new_public_id)
    reference: str | None = None  # It can be looked up by this too.
    owner: str | None = None  # This is the public id of the document that it belongs to.
    created_at: datetime
    updated_at: datetime
    due_at: datetime | None = None  # Its next timed step falls due then.


S = TypeVar("S", bound=Order | Document)
D = TypeVar("D", bound=Document)
T = TypeVar("T", bound=Order)


@cache
def _extra_fields(kind: type, table: Table) -> list[tuple[str, str, bool]]:
    """List the fields that go in `details`: the name, the key there, and whether it is a time."""
    extra = []
    for each in fields(kind):
        if each.name not in table.c and each.name not in ("tenders", "refunds"):
            is_time = datetime in (each.type, *get_args(each.type))
            extra.append((each.name, each.metadata.get("key", each.name), is_time))
    return extra


@cache
def _newest_by(table: Table, column: str) -> Statement:
    same = (table.c.kind == bindparam("kind"), table.c[column] == bindparam("value"))
    return Statement(merchant_rows(table, *same).order_by(table.c.id.desc()).limit(1))


@cache
def _chunk(
    table: Table, equal: tuple[str, ...], by: tuple[str, ...], ascending: bool, *, is_first: bool
) -> Statement:
    """Build the statement for one chunk of a scan. Any but the first starts after a given row."""
    keys = [table.c[name] for name in by]
    query = merchant_rows(table, *(table.c[name] == bindparam(name) for name in equal))
    if not is_first:
        last = tuple_(*(bindparam(f"last_{key.name}", type_=key.type) for key in keys))
        query = query.where(tuple_(*keys) > last if ascending else tuple_(*keys) < last)
    order = keys if ascending else [key.desc() for key in keys]
    return Statement(query.order_by(*order).limit(_CHUNK_SIZE))


def _noun(table: Table, kind: str) -> str:
    """Name a row's kind in words. A document's kind is such as `vendor.payment_method`."""
    if table is tables.documents:
        return kind.rpartition(".")[2].replace("_", " ")
    if table is tables.orders:
        return "whole transaction or payment"
    return "refund" if kind == Kind.REFUND else "single tender, such as a redemption or allocation"


class KindRepository(Repository[S]):
    """A repository for the rows of one `KIND` in a shared table."""

    never_updated = ("kind", "public_id", "created_at")

    def __init__(self, transaction: Transaction, merchant_id: int, kind: type[S]) -> None:
        super().__init__(transaction, merchant_id)
        self._kind = kind

    def find(self, public_id: str) -> S | None:
        return self._newest("public_id", public_id.lower())

    def with_reference(self, reference: str, *, exactly: bool = False) -> S | None:
        """Find the newest record with this reference. See `stored_forms` for `exactly`."""
        forms = stored_forms(reference, exactly=exactly)
        return next(filter(None, (self._newest("reference", each) for each in forms)), None)

    def require(self, public_id: str, noun: str) -> S:
        record = self.find(public_id)
        if record is None:
            instead = self.what_it_is(public_id)
            raise NotFound(f"This merchant has no {noun} {quote(public_id)}{instead}.")
        return record

    def what_it_is(self, public_id: str) -> str:
        """Make a clause that says what an id names, once `find` has failed. It may be empty."""
        if not is_storable(public_id):
            return ""
        if own := self.with_reference(public_id):
            return f"; that is the shop's own reference for {own.public_id}"
        for table in (tables.documents, tables.orders, tables.payments):
            query = merchant_rows(table, table.c.public_id == public_id.lower())
            query = query.with_only_columns(table.c.kind).limit(1)
            for row in self._transaction.query(query, {"merchant_id": self._merchant_id}):
                return f"; that is the id of a {_noun(table, row['kind'])}"
        return ""

    def page(self, paging: Paging, **equal_to: object) -> Page[S]:
        return super().page(paging, kind=self._kind.KIND, **equal_to)

    def scan(
        self,
        *,
        by: tuple[str, ...] = ("id",),
        beyond: tuple[object, ...] | None = None,
        ascending: bool = False,
        **equal_to: object,
    ) -> Iterator[S]:
        """Yield every match, sorted `by` those columns, from just `beyond` those values."""
        wanted = {"kind": self._kind.KIND, **equal_to}
        if "reference" in wanted and (newest := self.with_reference(str(wanted["reference"]))):
            wanted["reference"] = newest.reference  # An earlier format may have masked it more.
        while True:
            chunk = _chunk(self.table, tuple(wanted), by, ascending, is_first=not beyond)
            last = {f"last_{name}": value for name, value in zip(by, beyond or (), strict=False)}
            rows = self._rows(chunk, **wanted, **last)
            beyond = tuple(rows[-1][name] for name in by) if len(rows) == _CHUNK_SIZE else None
            yield from map(self._from_row, rows)
            if beyond is None:
                return

    def _first(self, statement: Statement, **parameters: object) -> S | None:
        rows = self._rows(statement, **parameters)
        return self._from_row(rows[0]) if rows and rows[0]["kind"] == self._kind.KIND else None

    def _newest(self, column: str, value: str) -> S | None:
        if not is_storable(value):
            return None
        return self._first(_newest_by(self.table, column), kind=self._kind.KIND, value=value)

    def _to_row(self, record: S) -> Row:
        row: Row = {"kind": record.KIND, "details": {}}
        for name, key, is_time in self._extra_fields():
            value = getattr(record, name)
            row["details"][key] = value.isoformat() if is_time and value else value
        return {name: row[name] if name in row else getattr(record, name) for name in self._columns}

    def _from_row(self, row: Row) -> S:
        del row["kind"]
        details = row.pop("details")
        for name, key, is_time in self._extra_fields():
            if key in details:
                value = details[key]
                row[name] = datetime.fromisoformat(value) if is_time and value else value
        return self._kind(**row)

    def _extra_fields(self) -> list[tuple[str, str, bool]]:
        kind: type = self._kind
        return _extra_fields(kind, self.table)


class Documents(KindRepository[D]):
    table = tables.documents

    def store(self, document: D, now: datetime) -> None:
        document.updated_at = now
        self.put(document)

    def belongs_to_another(self, public_id: str) -> bool:
        """Tell whether another merchant has this id. Nothing else crosses between merchants."""
        column = self.table.c
        same = (column.public_id == public_id.lower(), column.kind == self._kind.KIND)
        query = select(column.id).where(*same, column.merchant_id != self._merchant_id).limit(1)
        return is_storable(public_id) and bool(self._transaction.query(query))


class Orders(KindRepository[T]):
    """Orders, each loaded with its payments. Those are saved through `Payments`."""

    table = tables.orders

    def with_references(self, references: list[str], paging: Paging) -> Page[T]:
        forms = {form for each in references for form in stored_forms(each)}
        return self._with_any("reference", forms, paging, self._is_of_kind())

    def with_total(self, amount: WantedAmount, paging: Paging) -> Page[T]:
        """Find orders by their total. No index serves this, so it may read them all."""
        column = self.table.c
        decimals = case(UNUSUAL_DECIMALS, value=column.currency, else_=decimals_of(None))
        has_it = amount.is_in([column.total], column.currency, decimals, true())
        return self._page(paging, self._is_of_kind(), has_it)

    def recent_with_text(self, text: str, paging: Paging) -> Page[T]:
        return self._recent(paging, self._is_of_kind(), holds_text(self.table.c.details, text))

    def _is_of_kind(self) -> ColumnElement[bool]:
        return self.table.c.kind == self._kind.KIND

    def _from_row(self, row: Row) -> T:
        order = super()._from_row(row)
        for payment in Payments(self._transaction, self._merchant_id).of_order(order.id):
            (order.refunds if payment.kind is Kind.REFUND else order.tenders).append(payment)
        return order


class Due(NamedTuple):
    moment: datetime
    kind: str
    record_id: int


@cache
def _earliest_due(table: Table) -> Statement:
    column = table.c
    due = merchant_rows(table, column.due_at.is_not(None)).order_by(column.due_at, column.id)
    kind = [column.kind] if "kind" in column else []
    return Statement(due.with_only_columns(column.due_at, *kind, column.id).limit(1))


def next_due(transaction: Transaction, merchant_id: int) -> Iterator[Due]:
    """Yield the next record of each table to fall due. One that has no kinds goes by its name."""
    for table in (tables.orders, tables.documents, tables.subscriptions):
        for row in transaction.execute(_earliest_due(table), {"merchant_id": merchant_id}):
            yield Due(row["due_at"], row.get("kind", table.name), id_of(row["id"]))
