"""The merchant's clock, and everything that the passing of time causes."""

from datetime import UTC, datetime, timedelta

from gateway.accounts.settings import Settings
from gateway.errors import Conflict
from gateway.ledger.instruments import Method
from gateway.ledger.settlement import Batch
from gateway.services import payments
from gateway.services.bookkeeping import changing
from gateway.store.work import Work

EARLIEST = datetime(1971, 1, 1, tzinfo=UTC)
LATEST = datetime(9000, 1, 1, tzinfo=UTC)


def is_behind(work: Work) -> bool:
    return work.now >= work.merchant.due_at


def catch_up(work: Work) -> None:
    """Do what fell due since the merchant was last seen, each at the moment it fell due.

    Every change is preceded by a catch-up. So only the first cut-off that was missed can have
    anything to settle, and an authorization made later cannot expire before the next one.
    """
    if not is_behind(work):
        return
    merchant = work.merchant
    if merchant.next_cutoff_at <= work.now:
        settle(work, merchant.next_cutoff_at)
        merchant.last_cutoff_at = merchant.cutoff.last_until(work.now)
        merchant.next_cutoff_at = merchant.cutoff.next_after(work.now)
    while (oldest := work.payments.next_to_expire()) and oldest.expires_at:
        if oldest.expires_at > work.now:
            break
        payments.expire(work, oldest, oldest.expires_at)
    _note_next_due(work)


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
    _note_next_due(work)


def _note_next_due(work: Work) -> None:
    merchant = work.merchant
    merchant.due_at = merchant.next_cutoff_at
    if (oldest := work.payments.next_to_expire()) and oldest.expires_at:
        merchant.due_at = min(merchant.due_at, oldest.expires_at)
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
    catch_up(work)
    work.save_merchant()


def _out_of_range(field: str) -> Conflict:
    return Conflict(f"The clock runs from {EARLIEST.year} to {LATEST.year}.", field=field)
