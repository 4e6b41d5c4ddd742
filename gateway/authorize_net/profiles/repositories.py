"""Storing and finding profiles. What has no column of its own is kept in `details`."""

import hashlib
import json
from collections.abc import Container, Sequence
from dataclasses import fields
from datetime import date
from itertools import product
from typing import Any, TypeVar, cast

from sqlalchemy import ColumnElement, func, select

from gateway.authorize_net.profiles.records import (
    LARGEST_ID,
    Child,
    Customer,
    PaymentProfile,
    ProfileRecord,
    ShippingAddress,
)
from gateway.authorize_net.requests.stored_instruments import StoredInstrument
from gateway.store import tables
from gateway.store.repository import MERCHANT_ID, Page, Paging, Repository, merchant_rows, parse_id
from gateway.store.search import search_keys
from gateway.store.statements import Row
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded
from gateway.values.masking import stored_forms
from gateway.values.text import folded

P = TypeVar("P", bound=ProfileRecord)
C = TypeVar("C", bound=Child)

_COLUMNS = ("id", "public_id", "created_at", "known_at", "customer_id")
_CUSTOMER_KEYS = ("cust_id_key", "email_key", "description_key")


def details_of(record: ProfileRecord) -> Loaded:
    """Convert what a record says, apart from its ids and times, to JSON."""
    values = {each.name: getattr(record, each.name) for each in fields(record)}
    if isinstance(record, PaymentProfile):
        values["instrument"] = record.instrument.as_json()
    return {k: value for k, value in values.items() if k not in _COLUMNS and value is not None}


def values_in(details: Loaded) -> dict[str, Any]:
    """Undo `details_of`, giving arguments for the record's class."""
    if "instrument" in details:
        return details | {"instrument": StoredInstrument.from_json(details["instrument"])}
    return details


class ProfileRepository(Repository[P]):
    def add(self, record: P, reserved: Container[int] = ()) -> None:
        """Store a record. Without a public id, it gets the next that is not taken or reserved."""
        super().add(record)
        while not record.public_id and (record.id in reserved or self.with_public_id(record.id)):
            self.remove(record)
            super().add(record)
        if not record.public_id:
            record.public_id = record.id
            self.save(record)

    def with_public_id(self, public_id: int) -> P | None:
        return self._find_by("public_id", public_id) if 0 < public_id <= LARGEST_ID else None

    def _search_keys(self, record: P) -> Row:
        return {}

    def _to_row(self, record: P) -> Row:
        row = {name: getattr(record, name) for name in self._columns if name in _COLUMNS}
        row |= {"public_id": record.public_id or None, "details": details_of(record)}
        return row | self._search_keys(record)

    def _from_row(self, row: Row) -> P:
        columns = {name: row[name] for name in _COLUMNS if name in row}
        return self.record(**columns, **values_in(row["details"]))


class Customers(ProfileRepository[Customer]):
    table = tables.customer_profiles
    record = Customer

    def duplicate_of(self, customer: Customer) -> Customer | None:
        forms = product(*(stored_forms(each, exactly=True) for each in customer.compared))
        found = (self._find_by("duplicate_key", _duplicate_key(each)) for each in forms)
        return next(filter(None, found), None)

    def oldest_with(self, merchant_customer_id: str, email: str) -> Customer | None:
        """Find the oldest customer that has exactly these values. An empty one matches any."""
        column = "cust_id_key" if merchant_customer_id else "email_key"
        for sent_id, sent_email in product(stored_forms(merchant_customer_id), stored_forms(email)):
            for found in self._all_by(column, _key(sent_id or sent_email)):
                if sent_id in ("", found.merchant_customer_id) and sent_email in ("", found.email):
                    return found
        return None

    def public_ids(self) -> list[int]:
        query = merchant_rows(self.table).with_only_columns(self.table.c.public_id)
        return self._numbers(query.order_by(self.table.c.public_id))

    def search(self, text: str, paging: Paging) -> Page[Customer]:
        """Find customers by any id or text of theirs, or by a payment profile's digits or name.

        Each place is searched by its own index, and text must match whole.
        """
        if not (key := folded(text)):
            return self.page(paging)
        own, paying = self.table.c, tables.payment_profiles.c
        places: list[tuple[Any, ColumnElement[bool]]]
        places = [(own.id, own[name].in_(search_keys(text))) for name in _CUSTOMER_KEYS]
        places += [(paying.customer_id, paying.last_name_key == key)]
        places += [(paying.customer_id, paying.last_four == key.lstrip("x*"))]
        if 0 < (number := parse_id(key)) <= LARGEST_ID:
            places += [(own.id, own.public_id == number)]
            for child in (paying, tables.shipping_addresses.c):
                places += [(child.customer_id, child.public_id == number)]
        found = {each for place in places for each in self._newest_ids(*place, paging)}
        newest = sorted(found, reverse=True)[: paging.limit + 1]
        return Page.of([self.load(each) for each in newest], paging)

    def _newest_ids(self, ids: Any, matches: ColumnElement[bool], paging: Paging) -> list[int]:
        query = select(ids).where(ids.table.c.merchant_id == MERCHANT_ID, matches).distinct()
        if paging.before is not None:
            query = query.where(ids < paging.before)
        return self._numbers(query.order_by(ids.desc()).limit(paging.limit + 1))

    def _numbers(self, query: Any) -> list[int]:
        rows = self._transaction.query(query, {"merchant_id": self._merchant_id})
        return [number for row in rows for number in row.values()]

    def _search_keys(self, record: Customer) -> Row:
        texts = (record.merchant_customer_id, record.email, record.description)
        keys = dict(zip(_CUSTOMER_KEYS, map(_key, texts), strict=True))
        return keys | {"duplicate_key": _duplicate_key(record.compared)}


class Children(ProfileRepository[C]):
    def of(self, customer: Customer) -> list[C]:
        return self._all_by("customer_id", customer.id)


class PaymentProfiles(Children[PaymentProfile]):
    table = tables.payment_profiles
    record = PaymentProfile

    def expiring_in(
        self, month: date, *, size: int, number: int, descending: bool
    ) -> tuple[list[PaymentProfile], int]:
        """Return one page of the cards that expire in a month, and how many there are in all."""
        column = self.table.c
        query = merchant_rows(self.table, column.expiry_month == f"{month:%Y-%m}")
        counting = query.with_only_columns(func.count().label("count"))
        total = self._transaction.query(counting, {"merchant_id": self._merchant_id})[0]["count"]
        query = query.order_by(column.public_id.desc() if descending else column.public_id)
        return self._query(query.limit(size).offset(size * (number - 1))), total

    def _search_keys(self, record: PaymentProfile) -> Row:
        expiry = record.instrument.expiry
        return {
            "last_four": record.instrument.last_four,
            "last_name_key": _key((record.bill_to or {}).get("last_name")),
            "expiry_month": expiry and f"{expiry:%Y-%m}",
        }


class ShippingAddresses(Children[ShippingAddress]):
    table = tables.shipping_addresses
    record = ShippingAddress


def children(work: UnitOfWork, kind: type[C]) -> Children[C]:
    repository = work.open(PaymentProfiles if kind is PaymentProfile else ShippingAddresses)
    return cast(Children[C], repository)


def _key(text: str | None) -> str | None:
    return folded(text or "") or None


def _duplicate_key(compared: Sequence[str]) -> str:
    return hashlib.sha256(json.dumps(compared).encode()).hexdigest()
