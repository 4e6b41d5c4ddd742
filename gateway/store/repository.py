"""The base of every repository, and paging. A repository sees one merchant's rows only."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import timedelta
from functools import cache
from typing import Any, ClassVar, Generic, Protocol, TypeVar

from sqlalchemy import (
    ColumnElement,
    Select,
    Table,
    bindparam,
    func,
    select,
)

from gateway.errors import NotFound
from gateway.store.columns import MAX_ID, moved_back
from gateway.store.statements import Row, Statement, Transaction
from gateway.values.text import quote

RECENT_ROWS = 5000
MERCHANT_ID: ColumnElement[int] = bindparam("merchant_id")


class Record(Protocol):
    id: int


R = TypeVar("R", bound=Record)


@dataclass(frozen=True, slots=True)
class Paging:
    """A request for one page. It is found by key, so a late page costs no more than the first."""

    limit: int = 50
    before: int | None = None


@dataclass(frozen=True, slots=True)
class Page(Generic[R]):
    items: list[R]
    next_before: int | None

    @classmethod
    def of(cls, records: list[R], paging: Paging) -> "Page[R]":
        items = records[: paging.limit]
        return cls(items, items[-1].id if len(records) > paging.limit else None)


def parse_id(text: str) -> int:
    """Parse an id from a URL. An invalid one gives 0, which no record has."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 20 else 0


def merchant_rows(table: Table, *conditions: ColumnElement[bool]) -> Select[Any]:
    """Select the matching rows of the merchant that the `merchant_id` parameter names."""
    columns = [column for column in table.c if column.name != "merchant_id"]
    return select(*columns).where(table.c.merchant_id == MERCHANT_ID, *conditions)


def newest_first(query: Select[Any], table: Table, paging: Paging) -> Select[Any]:
    """Limit a query to one page, plus one row that tells whether another page follows."""
    if paging.before is not None:
        query = query.where(table.c.id < paging.before)
    return query.order_by(table.c.id.desc()).limit(paging.limit + 1)


@cache
def _select_by(table: Table, column: str) -> Statement:
    matching = merchant_rows(table, table.c[column] == bindparam("value"))
    return Statement(matching.order_by(table.c.id))


class Repository(Generic[R]):
    table: ClassVar[Table]
    record: Callable[..., R]  # It takes the table's columns by name.
    never_updated: ClassVar[tuple[str, ...]] = ()  # UPDATE skips these, to save index writes.

    _columns: ClassVar[list[str]]
    _insert: ClassVar[Statement]
    _update: ClassVar[Statement]

    def __init_subclass__(cls) -> None:
        if not hasattr(cls, "table"):
            return
        table = cls.table
        cls._columns = [each.name for each in table.c if each.name not in ("id", "merchant_id")]
        cls._insert = Statement.insert(table)
        updated = [name for name in cls._columns if name not in cls.never_updated]
        cls._update = Statement.update(table, updated)

    def __init__(self, transaction: Transaction, merchant_id: int) -> None:
        self._transaction = transaction
        self._merchant_id = merchant_id

    def add(self, record: R) -> None:
        row = self._to_row(record)
        row["merchant_id"] = self._merchant_id
        record.id = self._transaction.insert(self._insert, row)

    def save(self, record: R) -> None:
        row = self._to_row(record) | {"row_id": self._key_of(record)}
        self._transaction.execute(self._update, row)

    def put(self, record: R) -> None:
        """Add a new record, or save one that has been added before."""
        (self.save if record.id else self.add)(record)

    def remove(self, record: R) -> None:
        self._transaction.query(self.table.delete().where(self.table.c.id == self._key_of(record)))

    def set_back(self, name: str, step: timedelta) -> None:
        """Move a column of instants back with the clock, in all of the merchant's rows."""
        column = self.table.c[name]
        mine = (self.table.c.merchant_id == self._merchant_id, column.is_not(None))
        self._transaction.query(self.table.update().where(*mine).values(moved_back(step, column)))

    def get(self, record_id: int | None) -> R | None:
        is_possible = record_id is not None and 0 < record_id <= MAX_ID
        return self._find_by("id", record_id) if is_possible else None

    def load(self, record_id: int) -> R:
        """Return a record that is known to exist, because another record names it."""
        record = self.get(record_id)
        assert record is not None
        return record

    def fetch(self, text: str, noun: str) -> R:
        """Load a record by its id in a URL. Raises `NotFound`."""
        record = self.get(parse_id(text))
        if record is None:
            raise NotFound(f"This merchant has no {noun} {quote(text)}.")
        return record

    def page(self, paging: Paging, **equal_to: object) -> Page[R]:
        conditions = [self.table.c[name] == value for name, value in equal_to.items()]
        return self._page(paging, *conditions)

    def count_where(self, **equal_to: object) -> int:
        conditions = [self.table.c[name] == value for name, value in equal_to.items()]
        return self._count(merchant_rows(self.table, *conditions))

    def _count(self, query: Select[Any], counted: ColumnElement[int] | None = None) -> int:
        query = query.with_only_columns(
            (func.count() if counted is None else counted).label("count"),
            maintain_column_froms=True,
        )
        return int(self._transaction.query(query, {"merchant_id": self._merchant_id})[0]["count"])

    def _recent(self, paging: Paging, *conditions: ColumnElement[bool]) -> Page[R]:
        """Find matches among the newest rows only, for conditions that no index serves."""
        return self._page(paging, self._is_recent(), *conditions)

    def _with_any(
        self, name: str, values: Iterable[object], paging: Paging, *conditions: ColumnElement[bool]
    ) -> Page[R]:
        """Find rows with any of these values. Each gets its own query, to use an index's order."""
        one_more, column = Paging(paging.limit + 1, paging.before), self.table.c[name]
        pages = (self._page(one_more, column == value, *conditions) for value in values)
        found = [record for page in pages for record in page.items]
        return Page.of(sorted(found, key=self._key_of, reverse=True), paging)

    def _is_recent(self) -> ColumnElement[bool]:
        key = self.table.c.id
        newest = merchant_rows(self.table).with_only_columns(key).order_by(key.desc())
        return key.in_(newest.limit(RECENT_ROWS).correlate(None))

    def _page(self, paging: Paging, *conditions: ColumnElement[bool]) -> Page[R]:
        query = newest_first(merchant_rows(self.table, *conditions), self.table, paging)
        return Page.of(self._query(query), paging)

    def _query(self, query: Select[Any]) -> list[R]:
        rows = self._transaction.query(query, {"merchant_id": self._merchant_id})
        return [self._from_row(row) for row in rows]

    def _rows(self, statement: Statement, **parameters: object) -> list[Row]:
        return self._transaction.execute(statement, parameters | {"merchant_id": self._merchant_id})

    def _all(self, statement: Statement, **parameters: object) -> list[R]:
        return [self._from_row(row) for row in self._rows(statement, **parameters)]

    def _first(self, statement: Statement, **parameters: object) -> R | None:
        rows = self._rows(statement, **parameters)
        return self._from_row(rows[0]) if rows else None

    def _all_by(self, column: str, value: object) -> list[R]:
        return self._all(_select_by(self.table, column), value=value)

    def _find_by(self, column: str, value: object) -> R | None:
        return self._first(_select_by(self.table, column), value=value)

    def _key_of(self, record: R) -> int:
        return record.id

    def _to_row(self, record: R) -> Row:
        return {name: getattr(record, name) for name in self._columns}

    def _from_row(self, row: Row) -> R:
        return self.record(**row)
