"""The journal, deliveries and e-mail: tables that keep only each merchant's latest records."""

import json
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, Text, bindparam, delete, or_, select, true, type_coerce

from gateway.store import tables
from gateway.store.columns import EPOCH
from gateway.store.records import RELAY, Delivery, DeliveryStatus, Email, JournalEntry
from gateway.store.repository import Page, Paging, R, Repository, merchant_rows
from gateway.store.statements import Statement

NO_MERCHANT = 0  # A journal entry that named no known login has this merchant id.
KEPT_RECORDS = 5000
TRIM_INTERVAL = 500
MAX_TEXT_LENGTH = 16 * 1024  # A request, a reply or a merchant's answer is cut to this.

_DELIVERY = tables.deliveries.c
IS_DUE = _DELIVERY.due_at <= bindparam("now")  # It is queued, or its lease has run out.


class BoundedLog(Repository[R]):
    may_trim: ColumnElement[bool] = true()

    def add(self, record: R) -> None:
        super().add(record)
        if record.id % TRIM_INTERVAL == 0:
            self._trim_after(record.id - TRIM_INTERVAL)

    def _trim_after(self, record_id: int) -> None:
        """Trim the log of each merchant that has written since that record."""
        column = self.table.c
        # Adding zero keeps SQLite from scanning the whole index of merchants for distinct values.
        writers = select((column.merchant_id + 0).label("id")).where(column.id > record_id)
        for writer in self._transaction.query(writers.distinct()):
            theirs = column.merchant_id == writer["id"]
            newest_first = select(column.id).where(theirs).order_by(column.id.desc())
            last_id = newest_first.offset(KEPT_RECORDS).limit(1).correlate(None).scalar_subquery()
            too_old = select(column.id).where(theirs, column.id <= last_id, self.may_trim)
            # This transaction has not locked that merchant, so it must never wait for its rows.
            free = too_old.with_for_update(skip_locked=True).correlate(None)
            self._transaction.query(delete(self.table).where(column.id.in_(free)))


class Journal(BoundedLog[JournalEntry]):
    table = tables.journal
    record = JournalEntry

    def search(
        self, paging: Paging, *, text: str = "", in_replies: bool = False, **equal_to: object
    ) -> Page[JournalEntry]:
        """Find entries by text and by column values. The journal is too short to need an index."""
        column = self.table.c
        conditions = [column[name] == value for name, value in equal_to.items()]
        if text:
            as_json = json.dumps(text)[1:-1]
            places = [(column.summary, text), (column.explanation, text)]
            places += [(column.request, as_json), (column.remarks, as_json)]
            places += [(column.reply, as_json)] if in_replies else []
            matches = (type_coerce(c, Text).icontains(each, autoescape=True) for c, each in places)
            conditions.append(or_(*matches))
        return self._page(paging, *conditions)


class Deliveries(BoundedLog[Delivery]):
    table = tables.deliveries
    record = Delivery
    may_trim = table.c.due_at.is_(None)

    _IS_POST = _DELIVERY.kind != RELAY
    _LEASED = Statement(merchant_rows(table, tables.BEING_SENT, _IS_POST))
    _FIRST_DUE = Statement(
        merchant_rows(table, IS_DUE).order_by(_DELIVERY.due_at, _DELIVERY.id).limit(1)
    )
    _IS_QUEUED = _DELIVERY.due_at.is_not(None) & (_DELIVERY.status == DeliveryStatus.QUEUED)
    _QUEUED = Statement(merchant_rows(table, _IS_QUEUED))
    _RETRIES = Statement(merchant_rows(table, _IS_QUEUED, _DELIVERY.attempt > 1))

    def next_due(self, real_now: datetime) -> Delivery | None:
        """Find the delivery to send next. They go one at a time, so that they arrive in order."""
        if leased := self._first(self._LEASED):
            return leased if leased.due_at and leased.due_at <= real_now else None
        return self._first(self._FIRST_DUE, now=real_now)

    def of_kind(self, kind: str) -> list[Delivery]:
        """List the deliveries of one kind, oldest first. The log is too short to need an index."""
        return self._all_by("kind", kind)

    def of_entries(self, entry_ids: list[int]) -> list[Delivery]:
        caused = merchant_rows(self.table, _DELIVERY.journal_entry_id.in_(entry_ids))
        return self._query(caused.order_by(_DELIVERY.id))

    def queued(self) -> list[Delivery]:
        return self._all(self._QUEUED)

    def bring_retries_forward(self, step: timedelta, real_now: datetime) -> None:
        """Follow a move of the clock. A retry that it passes goes before what the move causes."""
        for retry in self._all(self._RETRIES):
            assert retry.due_at is not None
            retry.due_at = retry.due_at - step if step < retry.due_at - real_now else EPOCH
            self.save(retry)


class Emails(BoundedLog[Email]):
    table = tables.emails
    record = Email
