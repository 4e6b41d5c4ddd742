"""The ledger's records: cards, payments, split tenders and batches."""

from collections.abc import Iterator
from dataclasses import fields
from datetime import datetime

from sqlalchemy import bindparam, func, or_, select

from gateway.ledger.cards import PrepaidCard
from gateway.ledger.instruments import Instrument
from gateway.ledger.payments import LIVE_STATUSES, Family, Kind, Payment
from gateway.ledger.settlement import BATCHED_STATUSES, Batch
from gateway.ledger.split_tenders import SplitTender
from gateway.store import tables
from gateway.store.repository import Repository, owned
from gateway.store.statements import Row, Statement

_CHUNK_SIZE = 500
_PAYMENT = tables.payments.c
_IS_LIVE = or_(*(_PAYMENT.status == status for status in LIVE_STATUSES))


class Cards(Repository[PrepaidCard]):
    table = tables.cards
    record = PrepaidCard

    _BY_DIGEST = Statement(owned(table, table.c.digest == bindparam("digest")))

    def with_digest(self, digest: str) -> PrepaidCard | None:
        return self._first(self._BY_DIGEST, digest=digest)


class Payments(Repository[Payment]):
    table = tables.payments
    record = Payment

    _PLAIN_FIELDS = tuple(f.name for f in fields(Payment) if f.name not in ("id", "instrument"))
    _NEWEST = Statement(owned(table).order_by(_PAYMENT.id.desc()).limit(1))
    _MEMBERS = Statement(
        owned(table, _PAYMENT.split_tender_id == bindparam("split_tender_id")).order_by(_PAYMENT.id)
    )
    _TWIN = Statement(
        owned(table, _PAYMENT.duplicate_key == bindparam("key"))
        .order_by(_PAYMENT.id.desc())
        .limit(1)
    )
    _NEXT_TO_EXPIRE = Statement(
        owned(table, _PAYMENT.expires_at.is_not(None))
        .order_by(_PAYMENT.expires_at, _PAYMENT.id)
        .limit(1)
    )
    _AWAITING_BATCH = Statement(
        owned(
            table,
            _PAYMENT.batch_id.is_(None),
            _PAYMENT.id > bindparam("after"),
            _PAYMENT.family == Family.AUTHORIZE_NET,
            or_(*(_PAYMENT.status == status for status in BATCHED_STATUSES)),
        )
        .order_by(_PAYMENT.id)
        .limit(_CHUNK_SIZE)
    )
    _LIVE_TOTAL = select(func.coalesce(func.sum(_PAYMENT.authorized), 0).label("total")).where(
        _PAYMENT.merchant_id == bindparam("merchant_id"), _IS_LIVE
    )
    _REFUNDED = Statement(_LIVE_TOTAL.where(_PAYMENT.original_id == bindparam("original_id")))
    _BANK_DEBITS = Statement(
        _LIVE_TOTAL.where(
            tables.BANK_PAYMENTS,
            _PAYMENT.created_at >= bindparam("since"),
            _PAYMENT.family == Family.AUTHORIZE_NET,
            _PAYMENT.kind != Kind.REFUND,
        )
    )

    def newest(self) -> Payment | None:
        return self._first(self._NEWEST)

    def members_of(self, split_tender_id: int) -> list[Payment]:
        return list(self._all(self._MEMBERS, split_tender_id=split_tender_id))

    def newest_twin(self, duplicate_key: str) -> Payment | None:
        return self._first(self._TWIN, key=duplicate_key)

    def next_to_expire(self) -> Payment | None:
        return self._first(self._NEXT_TO_EXPIRE)

    def awaiting_batch(self) -> Iterator[Payment]:
        """Oldest first and a chunk at a time, so that memory stays flat."""
        after = 0
        while chunk := list(self._all(self._AWAITING_BATCH, after=after)):
            yield from chunk
            after = chunk[-1].id

    def refunded(self, original_id: int) -> int:
        return int(self._rows(self._REFUNDED, original_id=original_id)[0]["total"])

    def bank_debits_since(self, moment: datetime) -> int:
        return int(self._rows(self._BANK_DEBITS, since=moment)[0]["total"])

    def _to_row(self, record: Payment) -> Row:
        row = {name: getattr(record, name) for name in self._PLAIN_FIELDS}
        paid_by = record.instrument
        row.update(method=paid_by.method, last_four=paid_by.last_four, brand=paid_by.brand)
        return row

    def _from_row(self, row: Row) -> Payment:
        instrument = Instrument(row.pop("method"), row.pop("last_four"), row.pop("brand"))
        return Payment(instrument=instrument, **row)


class SplitTenders(Repository[SplitTender]):
    """A group is loaded with its members, which are saved as the payments that they are."""

    table = tables.split_tenders
    record = SplitTender

    def _from_row(self, row: Row) -> SplitTender:
        members = Payments(self._transaction, self._merchant_id).members_of(row["id"])
        return SplitTender(members=members, **row)


class Batches(Repository[Batch]):
    table = tables.batches
    record = Batch
