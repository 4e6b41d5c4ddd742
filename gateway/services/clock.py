"""The merchant's clock, and everything that the passing of time causes."""

import math
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Protocol

from gateway.errors import Conflict
from gateway.ledger.money import format_amount
from gateway.ledger.payments import AUTHORIZATION_LIFETIME, Payment
from gateway.merchants.settings import SharedSettings
from gateway.services import imports, journal, payments, settlement
from gateway.services.callers import THE_CLOCK
from gateway.store.documents import Due
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import EARLIEST, LATEST

# What to do with an order or document that has fallen due, by its kind. The action is given the
# record's id, and must save it with a later `due_at` or with none.
DueActions = Mapping[str, Callable[[UnitOfWork, int], None]]
# Says why the clock may not move on to a moment, or returns None if it may.
MoveCheck = Callable[[UnitOfWork, datetime], str | None]
# This is given the negative step of a clock that has gone back, and moves lifetimes back with it.
SetBackAction = Callable[[UnitOfWork, timedelta], None]
_CUT_OFF, _EXPIRY, _RETRY = "cut-off", "expiry", "retry"
# No timestamp is valid for this long, so a fingerprint that was spent earlier cannot come back.
_FINGERPRINTS_KEPT_FOR = timedelta(days=1)
_TURN_SECONDS = 0.1


class ClockHooks(Protocol):
    @property
    def when_due(self) -> DueActions: ...

    @property
    def kept_for(self) -> Mapping[str, timedelta]: ...

    @property
    def when_set_back(self) -> Sequence[SetBackAction]: ...

    @property
    def move_checks(self) -> Sequence[MoveCheck]: ...

    @property
    def when_batch_closes(self) -> Sequence[settlement.BatchAction]: ...


def catch_up(work: UnitOfWork, hooks: ClockHooks, seconds: float = math.inf) -> None:
    """Do what fell due since the merchant was last seen, in order, each at its own moment.

    It stops early, with the merchant still behind, once it has worked for `seconds`.
    """
    if not work.is_behind:
        return
    present, deadline = work.now, time.monotonic() + seconds
    has_time = True
    while (due := _next_due(work)).moment <= present and has_time:
        work.now = due.moment
        if due.kind == _CUT_OFF:
            _cut_off(work, present, hooks)
        elif due.kind == _RETRY:
            work.deliveries.release_retries(present)
            work.wakes_worker = True
        elif due.kind == _EXPIRY:
            _expire(work, work.payments.load(due.record_id))
        elif due.kind == settlement.Settlement.KIND:
            settlement.resume(work, due.record_id, hooks.when_batch_closes)
        elif due.kind == imports.Import.KIND:
            imports.resume(work, due.record_id)
        else:
            hooks.when_due[due.kind](work, due.record_id)
        has_time = time.monotonic() < deadline
    work.now, work.merchant.due_at = present, due.moment
    work.is_unfinished = work.is_behind
    work.save_merchant()


def catch_up_for_one_turn(work: UnitOfWork, hooks: ClockHooks) -> None:
    """Catch up for only as long as other merchants may be kept waiting for the database."""
    catch_up(work, hooks, _TURN_SECONDS)


def _next_due(work: UnitOfWork) -> Due:
    """Find what is due first. Of two things at one moment, that is the cut-off."""
    cutoff = Due(work.merchant.next_cutoff_at, _CUT_OFF, 0)
    return min([cutoff, *_records_due(work)], key=lambda each: each.moment)


def _records_due(work: UnitOfWork) -> Iterator[Due]:
    if (oldest := work.payments.next_to_expire()) and oldest.expires_at:
        yield Due(oldest.expires_at, _EXPIRY, oldest.id)
    if moment := work.deliveries.next_retry_at():
        yield Due(moment, _RETRY, 0)
    yield from work.next_due()


def _expire(work: UnitOfWork, payment: Payment) -> None:
    """End an authorization or an issuer's hold. The journal tells of money that a shop has lost."""
    is_lost = payment.is_live and payment.authorized and not payment.is_imported
    payments.expire(work, payment, work.now)
    if is_lost:
        explanation = (
            f"transaction {payment.id} waited {AUTHORIZATION_LIFETIME.days} days, so its "
            f"{format_amount(payment.authorized)} can no longer be captured"
        )
        entry = journal.new_entry(THE_CLOCK, "An authorization expired", explanation)
        entry.payment_id = payment.id
        journal.publish(work, entry)


def _cut_off(work: UnitOfWork, present: datetime, hooks: ClockHooks) -> None:
    """Settle, and pass over the cut-offs that come before anything else can make a payment."""
    merchant = work.merchant
    settlement.begin(work, hooks.when_batch_closes)
    idle_until = max(work.now, min([present, *(due.moment for due in _records_due(work))]))
    merchant.last_cutoff_at = merchant.cutoff.last_until(idle_until)
    merchant.next_cutoff_at = merchant.cutoff.next_after(idle_until)
    if merchant.next_cutoff_at > present:  # A catch-up's last cut-off prunes for all of them.
        for kind, span in hooks.kept_for.items():
            work.prune_documents(kind, unused_since=merchant.last_cutoff_at - span)
        work.spent_fingerprints.prune(work.real_now - _FINGERPRINTS_KEPT_FOR)


def apply_settings(work: UnitOfWork, settings: SharedSettings) -> None:
    """Store new settings, which may move the cut-off."""
    cutoff, work.merchant.settings = work.merchant.cutoff, settings
    if work.merchant.cutoff != cutoff:
        reschedule(work)
    work.save_merchant()


def reschedule(work: UnitOfWork) -> None:
    """Work out the next cut-off again, after the clock, cut-off time or zone has changed."""
    merchant = work.merchant
    merchant.next_cutoff_at = merchant.cutoff.next_after(work.now, last_run=merchant.last_cutoff_at)
    merchant.due_at = _next_due(work).moment
    work.save_merchant()


def advance_clock(work: UnitOfWork, seconds: float, hooks: ClockHooks) -> None:
    if not (EARLIEST - work.now).total_seconds() <= seconds <= (LATEST - work.now).total_seconds():
        raise _out_of_range("advance_seconds")
    _move_clock(work, timedelta(seconds=seconds), "advance_seconds", hooks)


def set_clock(work: UnitOfWork, moment: datetime, hooks: ClockHooks) -> None:
    if not EARLIEST <= moment <= LATEST:
        raise _out_of_range("set")
    _move_clock(work, moment - work.now, "set", hooks)


def _move_clock(work: UnitOfWork, step: timedelta, field: str, hooks: ClockHooks) -> None:
    """Move the clock. After a long move, `Gateway.work` finishes catching up once it commits."""
    backwards = step < timedelta(0)
    if backwards and work.payments.newest() is not None:
        rule = "The clock goes backwards only while the merchant has no transactions."
        raise Conflict(rule, field=field)
    for check in hooks.move_checks:
        if refusal := check(work, work.now + step):
            raise Conflict(refusal, field=field)
    work.merchant.clock_offset += step
    work.now += step
    if backwards:
        _keep_lifetimes(work, step, hooks)
        work.merchant.last_cutoff_at = None
        work.deliveries.shift_retries(step)
        reschedule(work)
    work.wakes_worker = True
    catch_up_for_one_turn(work, hooks)
    work.save_merchant()


def _keep_lifetimes(work: UnitOfWork, step: timedelta, hooks: ClockHooks) -> None:
    """Move keys and tokens back with the clock, so that none that has ended works again."""
    work.merchant.set_grace_periods_back(step, work.now)
    for kind in hooks.kept_for:
        work.set_documents_back(kind, step)
    for set_back in hooks.when_set_back:
        set_back(work, step)


def _out_of_range(field: str) -> Conflict:
    return Conflict(f"The clock runs from {EARLIEST.year} to {LATEST.year}.", field=field)
