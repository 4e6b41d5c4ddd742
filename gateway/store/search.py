"""The payment search. Any one criterion but the amount and the e-mail address has an index."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import (
    ColumnElement,
    CompoundSelect,
    Integer,
    Select,
    Text,
    case,
    func,
    or_,
    select,
    true,
    tuple_,
    type_coerce,
)

from gateway.ledger.instruments import Method
from gateway.ledger.payments import REVIEW_STATUSES, Status
from gateway.store.repository import MERCHANT_ID, Paging, merchant_rows
from gateway.store.tables import IS_BATCHED, IS_ISSUED, batches, payments
from gateway.values.masking import stored_forms
from gateway.values.text import folded

_PAYMENT = payments.c
_LAST_NAME, _FIRST_NAME = (func.coalesce(_PAYMENT[key], "") for key in ("last_name", "first_name"))
_TEXT_CRITERIA = (
    *("payment_profile_id", "customer_profile_id"),
    *("invoice_num", "cust_id", "last_name", "first_name", "last_four"),
)
SORT_KEYS: dict[str, ColumnElement[Any]] = {
    "id": _PAYMENT.id,
    "time": _PAYMENT.created_at,
    "customer": _LAST_NAME + " " + _FIRST_NAME,
    "method": _PAYMENT.last_four,
    "amount": func.coalesce(
        func.nullif(_PAYMENT.captured, 0), func.nullif(_PAYMENT.authorized, 0), _PAYMENT.requested
    ),
}


@dataclass(frozen=True, slots=True)
class WantedAmount:
    """An amount to look for, in one currency or in any."""

    by_decimals: Mapping[int, int]  # It is in minor units, for each number of decimals that fits.
    currency: str | None = None
    as_minor_units: int | None = None  # A bare 1800 may have been copied from JSON, and mean 18.00.

    def is_in(
        self,
        columns: list[ColumnElement[Any]],
        currency: ColumnElement[str],
        decimals: ColumnElement[int],
        is_from_json: ColumnElement[bool],
    ) -> ColumnElement[bool]:
        """Match the rows that have this amount in any of `columns`."""
        wanted = case(self.by_decimals, value=decimals)
        matches = [column == wanted for column in columns]
        if self.as_minor_units:
            matches += [(column == self.as_minor_units) & is_from_json for column in columns]
        return or_(*matches) & (currency == self.currency if self.currency else true())


@dataclass(frozen=True, slots=True, kw_only=True)
class Criteria:
    """The criteria of a search. All that are given must hold. Text matches whole, in any case."""

    only_batched: bool = True
    only_issued: bool = False  # This leaves out imported payments.
    id: int | None = None
    split_tender_id: int | None = None  # This finds its payments, and their refunds and returns.
    original_id: int | None = None
    order_id: int | None = None
    card_id: int | None = None
    batch_id: int | None = None
    payment_profile_id: str = ""
    customer_profile_id: str = ""
    invoice_num: str = ""
    cust_id: str = ""
    last_name: str = ""
    first_name: str = ""
    last_four: str = ""
    email: str = ""
    amount: WantedAmount | None = None
    status: str | list[str] = ""  # A list stands for any one of its statuses.
    paid_by: str = ""  # This is a brand, or `bank_account`.
    unsettled: bool = False
    under_review: bool = False
    settled_from: datetime | None = None
    settled_before: datetime | None = None
    sort: str = "id"
    ascending: bool = False


def search_keys(text: str) -> list[str]:
    """List the keys under which this text may be indexed."""
    return [folded(each) for each in stored_forms(text)]


def has_amount(amount: WantedAmount, *columns: ColumnElement[Any]) -> ColumnElement[bool]:
    is_of_order = _unindexed(_PAYMENT.order_id).is_not(None)
    return amount.is_in([*columns], _PAYMENT.currency, _PAYMENT.decimals, is_of_order)


def matching(criteria: Criteria) -> Select[Any]:
    query = merchant_rows(payments)
    if criteria.only_batched:
        query = query.where(IS_BATCHED)
    if criteria.only_issued:
        query = query.where(IS_ISSUED)
    for position, (column, value) in enumerate(_narrowest_first(criteria)):
        # Without statistics SQLite might pick any of their indexes, so hide all but the first.
        column = _unindexed(column) if position else column
        is_several = isinstance(value, list | CompoundSelect)
        query = query.where(column.in_(value) if is_several else column == value)
    if criteria.paid_by == Method.BANK_ACCOUNT:
        query = query.where(_unindexed(_PAYMENT.method) == Method.BANK_ACCOUNT.value)
    if criteria.unsettled:
        query = query.where(_unindexed(_PAYMENT.status) != Status.EXPIRED.value)
    if criteria.settled_from or criteria.settled_before:
        query = query.where(*_settled_between(criteria.settled_from, criteria.settled_before))
    if criteria.email:
        query = query.where(_PAYMENT.email.in_(search_keys(criteria.email)))
    if criteria.amount:
        query = query.where(has_amount(criteria.amount, SORT_KEYS["amount"]))
    if criteria.under_review:
        query = query.where(_PAYMENT.status.in_(REVIEW_STATUSES))
    return query


def search_query(criteria: Criteria, paging: Paging) -> Select[Any]:
    query = matching(criteria)
    keys = [SORT_KEYS[name] for name in dict.fromkeys([criteria.sort, "id"])]
    if paging.before is not None:
        last_seen = select(*keys).where(_PAYMENT.id == paging.before).correlate(None)
        here, there = tuple_(*keys), last_seen.scalar_subquery()
        query = query.where(here > there if criteria.ascending else here < there)
    order = keys if criteria.ascending else [key.desc() for key in keys]
    return query.order_by(*order).limit(paging.limit + 1)


def _narrowest_first(criteria: Criteria) -> Iterator[tuple[ColumnElement[Any], Any]]:
    if criteria.split_tender_id is not None:
        yield _PAYMENT.id, _members_and_refunds(criteria.split_tender_id)
    for name in ("id", "original_id", "order_id", "card_id"):
        if getattr(criteria, name) is not None:
            yield _PAYMENT[name], getattr(criteria, name)
    for name in _TEXT_CRITERIA:
        if (text := getattr(criteria, name)).strip():
            yield _PAYMENT[name], search_keys(text)
    if criteria.batch_id is not None:
        yield _PAYMENT.batch_id, criteria.batch_id
    if criteria.status:
        yield _PAYMENT.status, criteria.status
    if criteria.unsettled:
        yield _PAYMENT.batch_id, None
    if criteria.paid_by:
        yield _PAYMENT.brand, None if criteria.paid_by == Method.BANK_ACCOUNT else criteria.paid_by


def _members_and_refunds(split_tender_id: int) -> CompoundSelect[Any]:
    member, refund = payments.alias("member").c, payments.alias("refund").c
    members = select(member.id).where(
        member.merchant_id == MERCHANT_ID, member.split_tender_id == split_tender_id
    )
    of_members = (refund.merchant_id == MERCHANT_ID, refund.original_id.in_(members))
    return members.union_all(select(refund.id).where(*of_members))


def _unindexed(column: ColumnElement[Any]) -> ColumnElement[Any]:
    return column + 0 if isinstance(column.type, Integer) else type_coerce(column, Text) + ""


def _settled_between(start: datetime | None, end: datetime | None) -> list[ColumnElement[bool]]:
    """Match payments settled in that period. Bounding their ids lets an index be used."""
    chosen = [batches.c.merchant_id == MERCHANT_ID]
    chosen += [batches.c.settled_at >= start] if start else []
    chosen += [batches.c.settled_at < end] if end else []
    member = payments.alias("member").c
    of_batch = [member.merchant_id == MERCHANT_ID, member.batch_id == batches.c.id]
    of_batch += [member.is_batched == 1]

    def outermost(extreme: Any) -> ColumnElement[int]:
        in_batch = select(extreme(member.id)).where(*of_batch).scalar_subquery()
        return select(extreme(in_batch)).select_from(batches).where(*chosen).scalar_subquery()

    return [
        _PAYMENT.id.between(outermost(func.min), outermost(func.max)),
        _unindexed(_PAYMENT.batch_id).in_(select(batches.c.id).where(*chosen)),
    ]
