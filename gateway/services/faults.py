"""Ordering faults, and finding the one that fires.

A face calls `meet_request` once it knows who is calling. What happens to the HTTP reply, and to
deliveries, then needs nothing more of it.
"""

from collections.abc import Callable, Container
from functools import partial
from typing import Any

from gateway.errors import Conflict
from gateway.merchants.faults import NO_SUBJECT, ON_DELIVERIES, ON_REQUESTS, Action, Fault, Subject
from gateway.store.records import Delivery
from gateway.store.unit_of_work import Work
from gateway.web import fault_responses

MAX_FAULTS = 100

# Most merchants have no faults, so the subject is worked out only when it is needed.
Describe = Callable[[], Subject]


def add(work: Work, **order: Any) -> Fault:
    if len(work.faults.oldest_first()) >= MAX_FAULTS:
        raise Conflict(f"A merchant has at most {MAX_FAULTS} faults. Remove some first.")
    fault = Fault(created_at=work.now, **order)
    work.faults.add(fault)
    _note_whether_any(work)
    return fault


def remove(work: Work, *faults: Fault) -> None:
    for fault in faults:
        work.faults.remove(fault)
    _note_whether_any(work)


def meet_request(
    work: Work, describe: Describe, actions: Container[Action] = ON_REQUESTS
) -> Fault | None:
    """The face must give a `REASON` fault's reason, and process nothing after an `HTTP_ERROR`."""
    fault = _fire(work, actions, describe)
    if fault:
        work.remarks.append(_remark(fault))
        work.after_commit.append(partial(fault_responses.order, fault))
    return fault


def meet_moneyless_request(work: Work) -> Fault | None:
    """An ordered reason waits for a request that it can be the answer to."""
    return meet_request(work, lambda: NO_SUBJECT, ON_REQUESTS - {Action.REASON})


def meet_delivery(work: Work, delivery: Delivery, describe: Describe) -> Fault | None:
    fault = _fire(work, ON_DELIVERIES, describe)
    if fault and (entry := work.journal.get(delivery.journal_entry_id or 0)):
        entry.remarks.append(_remark(fault))
        work.journal.save(entry)
    return fault


def _fire(work: Work, actions: Container[Action], describe: Describe) -> Fault | None:
    """Use up the oldest fault that fits, once."""
    if not work.merchant.has_faults:
        return None
    subject = describe()
    for fault in work.faults.oldest_first():
        if fault.action in actions and fault.matches(subject):
            if fault.times == 1:
                remove(work, fault)
            elif fault.times is not None:
                fault.times -= 1
                work.faults.save(fault)
            return fault
    return None


def _remark(fault: Fault) -> str:
    return f"Fault {fault.id} fired: {fault.effect}."


def _note_whether_any(work: Work) -> None:
    work.merchant.has_faults = bool(work.faults.oldest_first())
    work.save_merchant()
