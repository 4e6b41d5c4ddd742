"""The merchant's clock, and everything that the passing of time causes."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from gateway.authorize_net.settings import Settings
from gateway.errors import Conflict
from gateway.fields import EARLIEST, LATEST
from gateway.ledger.instruments import Method
from gateway.ledger.orders import Order
from gateway.ledger.settlement import Batch
from gateway.services import payments
from gateway.services.balances import changing
from gateway.store.documents import S
from gateway.store.unit_of_work import Work

Step = Callable[[], None]
# For each kind of order or document, what to do with the id of one that has fallen due.
_STEPS: dict[str, Callable[[Work, int], None]] = {}


def when_due(kind: type[S], act: Callable[[Work, S], None]) -> None:
    """`act` must save the record with a later `due_at`, or with none."""

    def step(work: Work, record_id: int) -> None:
        records: Any = work.orders(kind) if issubclass(kind, Order) else work.documents(kind)
        act(work, records.get(record_id))

    _STEPS[kind.KIND] = step


def is_behind(work: Work) -> bool:
    return work.now >= work.merchant.due_at


def catch_up(work: Work) -> None:
    """Do what fell due since the merchant was last seen, in order, each at its own moment.

    Every change is preceded by a catch-up. So only the first cut-off that was missed can have
    anything to settle, and an authorization made later cannot expire before the next one.
    """
    if not is_behind(work):
        return
    present = work.now
    moment, step = _next_due(work, present)
    while moment <= present:
        work.now = moment
        step()
        moment, step = _next_due(work, present)
    work.now, work.merchant.due_at = present, moment
    work.save_merchant()


def _next_due(work: Work, present: datetime) -> tuple[datetime, Step]:
    due: list[tuple[datetime, Step]] = [
        (work.merchant.next_cutoff_at, partial(_cut_off, work, present))
    ]
    if (oldest := work.payments.next_to_expire()) and oldest.expires_at:
        due.append((oldest.expires_at, partial(payments.expire, work, oldest, oldest.expires_at)))
    due += [(moment, partial(_STEPS[kind], work, id)) for moment, kind, id in work.next_due()]
    return min(due, key=lambda each: each[0])


def _cut_off(work: Work, present: datetime) -> None:
    merchant = work.merchant
    settle(work, work.now)
    merchant.last_cutoff_at = merchant.cutoff.last_until(present)
    merchant.next_cutoff_at = merchant.cutoff.next_after(present)


def take_settings(work: Work, settings: Settings) -> None:
    """Store new settings, which may move the cut-off."""
    cutoff, work.merchant.settings = work.merchant.cutoff, settings
    if work.merchant.cutoff != cutoff:
        reschedule(work)
    work.save_merchant()


def reschedule(work: Work) -> None:
    """Find the next cut-off afresh, after its time or zone has changed."""
    merchant = work.merchant
    merchant.next_cutoff_at = merchant.cutoff.next_after(work.now, last_run=merchant.last_cutoff_at)
    merchant.due_at, _ = _next_due(work, work.now)
    work.save_merchant()


def settle(work: Work, moment: datetime) -> list[Batch]:
    """Close the batches. There are none when nothing was waiting."""
    batches: dict[Method, Batch] = {}
    for payment in work.payments.awaiting_batch():
        method = payment.instrument.method
        if method not in batches:
            batches[method] = Batch(method=method, settled_at=moment)
            work.batches.add(batches[method])
        with changing(work, payment):
            batches[method].take(payment)
    for batch in batches.values():
        work.batches.save(batch)
    return list(batches.values())


def advance_clock(work: Work, seconds: float) -> None:
    if not (EARLIEST - work.now).total_seconds() <= seconds <= (LATEST - work.now).total_seconds():
        raise _out_of_range("advance_seconds")
    _move_clock(work, timedelta(seconds=seconds), "advance_seconds")


def set_clock(work: Work, moment: datetime) -> None:
    if not EARLIEST <= moment <= LATEST:
        raise _out_of_range("set")
    _move_clock(work, moment - work.now, "set")


def _move_clock(work: Work, step: timedelta, field: str) -> None:
    backwards = step < timedelta(0)
    if backwards and work.payments.newest() is not None:
        raise Conflict(
            "The clock goes backwards only while the merchant has no transactions.", field=field
        )
    work.merchant.clock_offset += step
    work.now += step
    if backwards:
        work.merchant.last_cutoff_at = None
        reschedule(work)
    else:
        work.deliveries.hasten_retries(step, work.real_now)
    work.wakes_worker = True
    catch_up(work)
    work.save_merchant()


def _out_of_range(field: str) -> Conflict:
    return Conflict(f"The clock runs from {EARLIEST.year} to {LATEST.year}.", field=field)
