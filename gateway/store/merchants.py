"""The merchants, and the faults and the baseline that each one has."""

from datetime import datetime

from sqlalchemy import bindparam, select

from gateway.merchants.faults import Fault
from gateway.merchants.merchant import Merchant
from gateway.store import tables
from gateway.store.columns import Instant
from gateway.store.logs import IS_DUE
from gateway.store.records import Baseline
from gateway.store.repository import Page, Paging, Repository, merchant_rows, newest_first
from gateway.store.statements import Row, Statement, Transaction
from gateway.store.tables import REAL_DUE_TIME, deliveries, merchants, metadata
from gateway.values.text import is_storable

_MERCHANTS_AT_ONCE = 20
_COLUMNS = [column.name for column in merchants.c if column.name != "id"]
_INSERT = Statement.insert(merchants)
_UPDATE = Statement.update(merchants, _COLUMNS)
_BY_LOGIN = select(merchants).where(merchants.c.login == bindparam("login"))
_FIND = Statement(_BY_LOGIN)
_LOCK = Statement(_BY_LOGIN.with_for_update())
_LOGINS = select(merchants.c.login)
_LOGIN_OF = Statement(_LOGINS.where(merchants.c.public_id == bindparam("id")))
_IS_BEHIND = REAL_DUE_TIME <= bindparam("now", type_=Instant)  # noqa: SIM300
_BEHIND = Statement(_LOGINS.where(_IS_BEHIND).limit(_MERCHANTS_AT_ONCE))
_HAVE_DUE_DELIVERIES = select(deliveries.c.merchant_id).where(IS_DUE)
_TO_DELIVER = Statement(_LOGINS.where(merchants.c.id.in_(_HAVE_DUE_DELIVERIES)))
_CLEAR = [
    Statement(table.delete().where(table.c.merchant_id == bindparam("id")))
    for table in metadata.tables.values()
    if "merchant_id" in table.c
]


class Merchants:
    def __init__(self, transaction: Transaction) -> None:
        self._transaction = transaction

    def add(self, merchant: Merchant) -> None:
        merchant.id = self._transaction.insert(_INSERT, _to_row(merchant))

    def save(self, merchant: Merchant) -> None:
        self._transaction.execute(_UPDATE, _to_row(merchant) | {"row_id": merchant.id})

    def clear(self, merchant: Merchant) -> None:
        """Delete all of the merchant's records."""
        for statement in _CLEAR:
            self._transaction.execute(statement, {"id": merchant.id})

    def remove(self, merchant: Merchant) -> None:
        self.clear(merchant)
        self._transaction.query(merchants.delete().where(merchants.c.id == merchant.id))

    def find(self, login: str, *, lock: bool = False) -> Merchant | None:
        if not is_storable(login):
            return None
        rows = self._transaction.execute(_LOCK if lock else _FIND, {"login": login})
        return Merchant(**rows[0]) if rows else None

    def login_of(self, public_id: str) -> str | None:
        rows = self._transaction.execute(_LOGIN_OF, {"id": public_id})
        return rows[0]["login"] if rows else None

    def login_owning(self, kind: str, public_id: str) -> str | None:
        """Find the merchant that has a document, for a caller that names only its secret id."""
        column = tables.documents.c
        owner = select(column.merchant_id).where(column.public_id == public_id, column.kind == kind)
        query = _LOGINS.where(merchants.c.id.in_(owner))
        rows = self._transaction.query(query) if is_storable(public_id) else []
        return rows[0]["login"] if rows else None

    def logins_to_catch_up(self, real_now: datetime) -> list[str]:
        """List some merchants on whose clocks something has fallen due."""
        return [row["login"] for row in self._transaction.execute(_BEHIND, {"now": real_now})]

    def logins_with_due_deliveries(self, real_now: datetime) -> list[str]:
        return [row["login"] for row in self._transaction.execute(_TO_DELIVER, {"now": real_now})]

    def page(self, paging: Paging) -> Page[Merchant]:
        rows = self._transaction.query(newest_first(select(merchants), merchants, paging))
        return Page.of([Merchant(**row) for row in rows], paging)


def _to_row(merchant: Merchant) -> Row:
    return {name: getattr(merchant, name) for name in _COLUMNS}


class Faults(Repository[Fault]):
    table = tables.faults
    record = Fault

    _OLDEST_FIRST = Statement(merchant_rows(table).order_by(table.c.id))

    def oldest_first(self) -> list[Fault]:
        return self._all(self._OLDEST_FIRST)


class Baselines(Repository[Baseline]):
    table = tables.baselines
    record = Baseline

    _CURRENT = Statement(merchant_rows(table))

    def current(self) -> Baseline | None:
        return self._first(self._CURRENT)
