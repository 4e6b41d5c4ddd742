"""Records whose id a shop may choose, because it holds that id already.

An id that the emulator issues is the row's key, which is unique in the table. A chosen id is unique
only in its merchant, so its key is negative, in a range of 10**12 keys that is that merchant's own.
In every index, and so in every list, imported records then come before all issued ones, by id.
"""

from dataclasses import replace
from functools import cache
from typing import Protocol, TypeVar

from sqlalchemy import ColumnElement, Table, bindparam

from gateway.errors import Conflict
from gateway.store.columns import MAX_ID
from gateway.store.repository import Page, Paging, Repository, merchant_rows
from gateway.store.statements import Row, Statement

LARGEST_CHOSEN_ID = 10**12 - 1
_KEYS_PER_MERCHANT = LARGEST_CHOSEN_ID + 1
_MERCHANTS_WITH_KEYS = MAX_ID // _KEYS_PER_MERCHANT


class Importable(Protocol):
    id: int
    is_imported: bool  # If true, its id was chosen.


R = TypeVar("R", bound=Importable)


def id_of(key: int) -> int:
    """Return the id of the record that has this key."""
    return key % _KEYS_PER_MERCHANT if key < 0 else key


def identity_of(row: Row) -> Row:
    return {"id": id_of(row["id"]), "is_imported": row["id"] < 0}


@cache
def _insert_with_key(table: Table) -> Statement:
    return Statement(table.insert().values({each.name: bindparam(each.name) for each in table.c}))


class ChosenIdRepository(Repository[R]):
    """A subclass leaves `is_imported` out of its rows, and reads it back with `identity_of`."""

    def add(self, record: R) -> None:
        """Store a record under its chosen id, which must be free, or else under a new one."""
        if record.is_imported:
            keys = {"id": self._key_of(record), "merchant_id": self._merchant_id}
            self._transaction.execute(_insert_with_key(self.table), self._to_row(record) | keys)
            return
        super().add(record)
        step = 1
        while self._imported(record.id):
            # The step doubles, because a shop may have chosen a long run of the ids to come.
            self.remove(record)
            self._transaction.skip_ids(self.table, step)
            super().add(record)
            step *= 2

    def get(self, record_id: int | None) -> R | None:
        return super().get(record_id) or self._imported(record_id or 0)

    def key_for(self, record_id: int) -> int:
        """Return the key at which the record with this id stands, or would stand if issued."""
        return self._chosen_key(record_id) if self._imported(record_id) else record_id

    def count_imported(self) -> int:
        return self._count(merchant_rows(self.table, self.table.c.id < 0))

    def has_imported(self) -> bool:
        return bool(self._query(merchant_rows(self.table, self.table.c.id < 0).limit(1)))

    def _imported(self, record_id: int) -> R | None:
        if 0 < record_id <= LARGEST_CHOSEN_ID and self._merchant_id <= _MERCHANTS_WITH_KEYS:
            return self._find_by("id", self._chosen_key(record_id))
        return None

    def _chosen_key(self, record_id: int) -> int:
        if self._merchant_id > _MERCHANTS_WITH_KEYS:
            limit = f"the first {_MERCHANTS_WITH_KEYS:,} merchants of a database"
            raise Conflict(f"Only {limit} can choose ids. Start with a new database.", field="id")
        return record_id - self._merchant_id * _KEYS_PER_MERCHANT

    def _key_of(self, record: R) -> int:
        return self._chosen_key(record.id) if record.is_imported else record.id

    def _by_key(self, paging: Paging) -> Paging:
        """Convert a page's bound, which callers give as an id."""
        return replace(paging, before=self.key_for(paging.before)) if paging.before else paging

    def _page(self, paging: Paging, *conditions: ColumnElement[bool]) -> Page[R]:
        return super()._page(self._by_key(paging), *conditions)
