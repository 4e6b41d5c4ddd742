"""Events that a tester triggers on an allocation, acting as its bank, customer or processor."""

from enum import StrEnum

from gateway.ccg import processor, schedule
from gateway.ccg.explanations import name_of
from gateway.ccg.records import Allocation, State, WalletPayment
from gateway.errors import Conflict, NotFound
from gateway.services.callers import Caller
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote


class Event(StrEnum):
    SETTLE = "settle"
    RETURN = "return"
    RETURN_CLOSED = "return_closed"
    DISPUTE = "dispute"
    CANCEL_OUTSIDE = "cancel_outside"
    REFUND_OUTSIDE = "refund_outside"


LABELS = {
    Event.SETTLE: "Settle",
    Event.RETURN: "Return",
    Event.RETURN_CLOSED: "Return as closed",
    Event.DISPUTE: "Dispute",
    Event.CANCEL_OUTSIDE: "Cancel at the processor",
    Event.REFUND_OUTSIDE: "Refund at the processor",
}


def possible_events(payment: WalletPayment, allocation: Allocation) -> list[Event]:
    if payment.is_in_flight or allocation.changed_outside:
        return []
    tender, is_open = allocation.tender, allocation.resolves_on is not None
    is_paid = allocation.status == State.COMPLETED
    is_returnable = is_open or (allocation.is_debit and is_paid and not allocation.refunds_claimed)
    possible = {
        Event.SETTLE: is_open,
        Event.RETURN: is_returnable,
        Event.RETURN_CLOSED: is_returnable,
        Event.DISPUTE: is_paid and not allocation.is_disputed,
        Event.CANCEL_OUTSIDE: tender.is_voidable,
        Event.REFUND_OUTSIDE: payment.refundable(tender) > 0,
    }
    return [event for event in Event if possible[event]]


def cause(work: UnitOfWork, caller: Caller, allocation_id: str, event: Event) -> WalletPayment:
    """Apply an event to an allocation and journal it. Raises `NotFound` or `Conflict`."""
    tender = work.payments.with_public_id(allocation_id)
    payment = work.orders(WalletPayment).get(tender.order_id if tender else None)
    allocation = payment and payment.allocation(allocation_id.lower())
    if not (payment and allocation):
        raise NotFound(f"This merchant has no allocation {quote(allocation_id)}.")
    if event not in (possible := possible_events(payment, allocation)):
        raise Conflict(
            f"The payment is {payment.status} and this allocation is {allocation.status}, so "
            f"{'only ' + ', '.join(possible) if possible else 'nothing'} can happen to it now.",
            field="event",
        )
    _apply(work, payment, allocation, event)
    schedule.record(work, payment, f"{LABELS[event]}: {name_of(allocation)}", caller)
    return payment


def _apply(work: UnitOfWork, payment: WalletPayment, allocation: Allocation, event: Event) -> None:
    match event:
        case Event.SETTLE:
            processor.settle_debit(work, allocation)
            schedule.conclude_after_debit(work, payment)
        case Event.RETURN | Event.RETURN_CLOSED:
            code = "insufficient_funds" if event is Event.RETURN else "account_closed"
            processor.return_debit(work, allocation, code)
            schedule.conclude_after_debit(work, payment)
        case Event.DISPUTE:
            allocation.is_disputed = True
        case Event.CANCEL_OUTSIDE | Event.REFUND_OUTSIDE:
            refunded = payment.undo(allocation.tender, work.now)
            allocation.changed_outside = f"charge_already_{'refunded' if refunded else 'canceled'}"
