"""The journal, deliveries and e-mail: tables that keep only each merchant's latest records."""

import json
from collections.abc import Collection
from datetime import datetime, timedelta

from sqlalchemy import (
    BigInteger,
    ColumnElement,
    Text,
    bindparam,
    delete,
    func,
    or_,
    select,
    true,
    type_coerce,
)

from gateway.store import tables
from gateway.store.columns import EPOCH, holds_text
from gateway.store.records import RELAY, Delivery, DeliveryStatus, Email, JournalEntry, Verdict
from gateway.store.repository import RECENT_ROWS, Page, Paging, R, Repository, merchant_rows
from gateway.store.statements import Statement

NO_MERCHANT = 0  # The merchant id of a record that is nobody's, such as an unknown login's entry.
KEPT_RECORDS = 5000
TRIM_INTERVAL = 500
MAX_TEXT_LENGTH = 16 * 1024  # A request, a reply or a merchant's answer is cut to this.
_SHORTEST_ID = 15  # Replies are searched only for ids, some of which are stored nowhere else.

_DELIVERY = tables.deliveries.c
_FIRST_ID = func.coalesce(_DELIVERY.first_attempt_id, _DELIVERY.id)  # A post's attempts share it.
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

    def search(self, paging: Paging, *, text: str = "", **equal_to: object) -> Page[JournalEntry]:
        """Find entries by text and by column values. The journal is too short to need an index."""
        column = self.table.c
        conditions = [column[name] == value for name, value in equal_to.items()]
        if text:
            as_json = json.dumps(text)[1:-1]
            places = [(column.summary, text), (column.explanation, text)]
            places += [(column.request, as_json), (column.remarks, as_json)]
            places += [(column.reply, as_json)] if len(text) >= _SHORTEST_ID else []
            matches = (type_coerce(c, Text).icontains(each, autoescape=True) for c, each in places)
            conditions.append(or_(*matches))
        return self._page(paging, *conditions)

    def of_payments(self, payment_ids: list[int]) -> list[JournalEntry]:
        about = merchant_rows(self.table, self.table.c.payment_id.in_(payment_ids))
        return self._query(about.order_by(self.table.c.id)) if payment_ids else []

    def has_answered(
        self, calls: Collection[str], *, after: int, showing: int, asked_for: Collection[int] = ()
    ) -> bool:
        """Tell whether one of these calls, after that entry, showed an id or asked for one."""
        column = self.table.c
        shown = (type_coerce(each, Text) for each in (column.reply, column.explanation))
        matches = [each.contains(str(showing)) for each in shown]
        matches += [holds_text(column.request, str(each)) for each in asked_for]
        is_later_call = (column.id > after, column.summary.in_(calls))
        found = self._page(Paging(1), *is_later_call, column.verdict == Verdict.DONE, or_(*matches))
        return bool(found.items)

    def codes(self, *, without_replies_like: str) -> set[tuple[int, int]]:
        """List each pair of a response code and a reason code that has been given."""
        column = self.table.c
        left_out = type_coerce(column.reply, Text).startswith(json.dumps(without_replies_like)[:-1])
        given = merchant_rows(self.table, column.reason_code.is_not(None), ~left_out)
        query = given.with_only_columns(column.response_code, column.reason_code).distinct()
        rows = self._transaction.query(query, {"merchant_id": self._merchant_id})
        return {(row["response_code"], row["reason_code"]) for row in rows}


class Deliveries(BoundedLog[Delivery]):
    table = tables.deliveries
    record = Delivery
    may_trim = table.c.due_at.is_(None) & table.c.retry_at.is_(None)
    have_changed = False  # If so, those who wait for deliveries are told after the commit.

    _IS_POST = _DELIVERY.kind != RELAY
    _LEASED = Statement(merchant_rows(table, tables.BEING_SENT, _IS_POST))
    _FIRST_DUE = Statement(
        merchant_rows(table, IS_DUE).order_by(_DELIVERY.due_at, _DELIVERY.id).limit(1)
    )
    _FIRST_RETRY = Statement(
        merchant_rows(table, _DELIVERY.retry_at.is_not(None))
        .with_only_columns(_DELIVERY.retry_at)
        .order_by(_DELIVERY.retry_at)
        .limit(1)
    )

    def add(self, record: Delivery) -> None:
        super().add(record)
        self.have_changed = True

    def save(self, record: Delivery) -> None:
        super().save(record)
        self.have_changed = True

    def search(self, paging: Paging, **wanted: object) -> Page[Delivery]:
        """Find deliveries by column values. A tuple stands for any one of its values."""
        return self._page(paging, *_matching(wanted))

    def count(self, **wanted: object) -> int:
        return self._count(merchant_rows(self.table, *_matching(wanted)))

    def next_due(self, real_now: datetime) -> Delivery | None:
        """Find the delivery to send next. They go one at a time, so that they arrive in order."""
        if leased := self._first(self._LEASED):
            return leased if leased.due_at and leased.due_at <= real_now else None
        return self._first(self._FIRST_DUE, now=real_now)

    def of_kind(self, kind: str) -> list[Delivery]:
        """List one kind among the latest deliveries, oldest first."""
        return self._recent(Paging(RECENT_ROWS), _DELIVERY.kind == kind).items[::-1]

    def failed_relays(self, paging: Paging) -> list[Delivery]:
        """List the failed relays among the latest deliveries, newest first."""
        wanted = _matching({"kind": RELAY, "status": DeliveryStatus.FAILED})
        return self._recent(paging, *wanted).items

    def count_failed(self) -> int:
        """Count the recent posts that have failed, and that no attempt has delivered."""
        recent = merchant_rows(self.table, self._is_recent()).with_only_columns(_FIRST_ID)
        delivered = recent.where(_DELIVERY.status == DeliveryStatus.DELIVERED).correlate(None)
        failed = recent.where(
            _DELIVERY.status == DeliveryStatus.FAILED, _FIRST_ID.not_in(delivered)
        )
        return self._count(failed, func.count(_FIRST_ID.distinct()))

    def attempts_like(self, delivery: Delivery) -> list[Delivery]:
        """List the attempts to make one post, oldest first."""
        first_id = delivery.first_attempt_id or delivery.id
        attempts = merchant_rows(self.table, _DELIVERY.id >= first_id, _FIRST_ID.in_([first_id]))
        return self._query(attempts.order_by(_DELIVERY.id))

    def of_entries(self, entry_ids: list[int]) -> list[Delivery]:
        caused = merchant_rows(self.table, _DELIVERY.journal_entry_id.in_(entry_ids))
        return self._query(caused.order_by(_DELIVERY.id))

    def give_up(self, kind: str, detail: str, why: str) -> None:
        """Mark as failed the queued deliveries of one kind that have this among their details."""
        chosen = (_DELIVERY.kind == kind) & (_DELIVERY.status == DeliveryStatus.QUEUED)
        ended = {"status": DeliveryStatus.FAILED, "due_at": None, "retry_at": None}
        self._change(chosen & holds_text(_DELIVERY.details, detail), **ended, failure=why)

    def next_retry_at(self) -> datetime | None:
        return next((row["retry_at"] for row in self._rows(self._FIRST_RETRY)), None)

    def release_retries(self, until: datetime) -> None:
        """Make the retries of up to that moment due, ahead of any newer post."""
        released = {"created_at": _DELIVERY.retry_at, "due_at": EPOCH, "retry_at": None}
        self._change(_DELIVERY.retry_at <= until, **released)

    def shift_retries(self, step: timedelta) -> None:
        """Keep each retry's wait as long as it was, when the clock goes back."""
        moved = type_coerce(_DELIVERY.retry_at, BigInteger) + step // timedelta(microseconds=1)
        self._change(_DELIVERY.retry_at.is_not(None), retry_at=moved)

    def _change(self, chosen: ColumnElement[bool], **values: object) -> None:
        own = _DELIVERY.merchant_id == self._merchant_id
        self._transaction.query(self.table.update().where(own, chosen).values(values))
        self.have_changed = True


def _matching(wanted: dict[str, object]) -> list[ColumnElement[bool]]:
    return [
        _DELIVERY[name].in_(value) if isinstance(value, tuple) else _DELIVERY[name] == value
        for name, value in wanted.items()
    ]


class Emails(BoundedLog[Email]):
    table = tables.emails
    record = Email
