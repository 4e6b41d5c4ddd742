"""Storing and finding subscriptions. What has no column of its own is kept in `details`."""

from collections.abc import Iterator
from dataclasses import asdict, fields
from datetime import date, datetime
from typing import NamedTuple

from sqlalchemy import bindparam, func

from gateway.authorize_net.requests.request import ProfileIds
from gateway.authorize_net.requests.stored_instruments import StoredInstrument
from gateway.authorize_net.subscriptions.records import (
    Attempt,
    AttemptOutcome,
    Status,
    Subscription,
)
from gateway.authorize_net.subscriptions.schedule import Schedule
from gateway.store import tables
from gateway.store.chosen_ids import ChosenIdRepository, identity_of
from gateway.store.repository import Paging, Repository, merchant_rows
from gateway.store.statements import Row, Statement
from gateway.store.unit_of_work import UnitOfWork

_CHUNK_SIZE = 500
_NAMES = ("name", "last_name", "first_name")


class Search(NamedTuple):
    is_active: bool
    month_column: str = ""  # If one is named, it must hold `month`.
    month: date | None = None


class Subscriptions(ChosenIdRepository[Subscription]):
    table = tables.subscriptions
    record = Subscription

    _DUE = merchant_rows(table, table.c.due_at <= bindparam("until"))
    _ALL_DUE, _ANY_DUE = Statement(_DUE), Statement(_DUE.limit(1))

    def of_customer(self, customer_profile_id: int) -> list[Subscription]:
        return self._all_by("customer_profile_id", customer_profile_id)

    def oldest_duplicate(self, duplicate_key: str) -> Subscription | None:
        return self._find_by("duplicate_key", duplicate_key)

    def due_until(self, moment: datetime) -> list[Subscription]:
        return self._all(self._ALL_DUE, until=moment)

    def any_due_until(self, moment: datetime) -> bool:
        return bool(self._rows(self._ANY_DUE, until=moment))

    def numbered_page(
        self, search: Search, *, sort: str, descending: bool, size: int, number: int
    ) -> tuple[list[Subscription], int]:
        """Return one page of the matches, sorted by a column, and how many there are in all."""
        column = self.table.c
        conditions = [
            column.status == Status.ACTIVE if search.is_active else column.status != Status.ACTIVE
        ]
        if search.month_column:
            conditions.append(column[search.month_column] == _month(search.month))
        query = merchant_rows(self.table, *conditions)
        order = [column[sort].desc() if descending else column[sort], *[column.id] * (sort != "id")]
        page = query.order_by(*order).limit(size).offset(size * (number - 1))
        return self._query(page), self._count(query)

    def newest_first(self, before: int | None = None, **equal_to: object) -> Iterator[Subscription]:
        """Yield every match, loading a chunk at a time."""
        while True:
            page = self.page(Paging(_CHUNK_SIZE, before), **equal_to)
            yield from page.items
            if (before := page.next_before) is None:
                return

    def _to_row(self, record: Subscription) -> Row:
        details = {each.name: getattr(record, each.name) for each in fields(record)}
        details |= {
            "schedule": asdict(record.schedule) | {"start": record.schedule.start.isoformat()},
            "instrument": record.instrument.as_json(),
            "next_payment_at": _as_text(record.next_payment_at),
            "warned_of_card_expiry": _as_text(record.warned_of_card_expiry),
        }
        del details["id"], details["is_imported"]
        row = {name: details.pop(name) for name in self._columns if name in details}
        return row | _copied_columns(record) | {"details": details}

    def _from_row(self, row: Row) -> Subscription:
        own = {name: row[name] for name in ("status", "duplicate_key", "created_at", "due_at")}
        values = row["details"] | own | identity_of(row)
        schedule, payment_at = values["schedule"], values["next_payment_at"]
        warned = values["warned_of_card_expiry"]
        values |= {
            "status": Status(values["status"]),
            "schedule": Schedule(**schedule | {"start": date.fromisoformat(schedule["start"])}),
            "profile": ProfileIds(*values["profile"]),
            "instrument": StoredInstrument.from_json(values["instrument"]),
            "next_payment_at": payment_at and datetime.fromisoformat(payment_at),
            "warned_of_card_expiry": warned and date.fromisoformat(warned),
        }
        return Subscription(**values)


class Attempts(Repository[Attempt]):
    table = tables.billing_attempts
    record = Attempt

    def latest_of(self, subscription: Subscription, count: int) -> list[Attempt]:
        """List a subscription's attempts, newest first."""
        return self.page(Paging(count), subscription_id=subscription.id).items

    def count_missed(self, subscription: Subscription) -> int:
        """Count the payments that failed, and that the subscription has gone on without."""
        column = self.table.c
        is_past = (
            column.subscription_id == subscription.id,
            column.number < subscription.next_number,
        )
        past = merchant_rows(self.table, *is_past).with_only_columns(column.number)
        made = past.where(column.outcome != AttemptOutcome.FAILED).correlate(None)
        missed = past.where(column.number.not_in(made))
        return self._count(missed, func.count(column.number.distinct()))

    def remove_all_of(self, subscription: Subscription) -> None:
        for attempt in self._all_by("subscription_id", subscription.id):
            self.remove(attempt)

    def of_run(self, moment: datetime) -> list[Attempt]:
        return self._all_by("created_at", moment)

    def _from_row(self, row: Row) -> Attempt:
        row["outcome"] = AttemptOutcome(row["outcome"])
        return Attempt(**row)


def store(work: UnitOfWork, subscription: Subscription) -> None:
    """Save a subscription, and have the clock stop for whatever is due for it next."""
    subscription.plan(work.now)
    work.open(Subscriptions).put(subscription)
    work.schedule_catch_up(subscription.due_at)


def _copied_columns(record: Subscription) -> Row:
    return {
        "customer_profile_id": record.profile.customer,
        **{f"{name}_key": (getattr(record, name) or "").casefold() for name in _NAMES},
        "last_four": record.instrument.last_four,
        "expiry_month": _month(record.instrument.expiry),
        "last_month": _month(record.schedule.last_date),
        "amount_key": record.amount,
        "next_number_key": record.next_number,
    }


def _month(day: date | None) -> str | None:
    return day.isoformat()[:7] if day else None


def _as_text(moment: date | None) -> str | None:
    return moment.isoformat() if moment else None
