"""Saving all-or-nothing orders, authorizing their tenders, and journalling them."""

from gateway.ledger import issuer
from gateway.ledger.orders import Order, OrderOutcome
from gateway.ledger.payments import Payment
from gateway.merchants.faults import RequestFacts
from gateway.services import balances, payments
from gateway.services.callers import THE_CLOCK, Caller
from gateway.services.journal import new_entry, publish
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import capitalized

VERDICTS = {
    OrderOutcome.PENDING: Verdict.HELD,
    OrderOutcome.PAID: Verdict.APPROVED,
    OrderOutcome.FAILED: Verdict.DECLINED,
}


def save(work: UnitOfWork, order: Order) -> None:
    """Save an order and its payments, and adjust the card balances that they changed."""
    order.updated_at = work.now
    work.orders(type(order)).put(order)
    for payment in (*order.tenders, *order.refunds):
        if payment.id:
            balances.save_payment(work, payment, work.payments.as_stored(payment.id))
        else:
            payment.order_id = order.id
            balances.add_payment(work, payment)
    work.schedule_catch_up(order.due_at)


def authorize(work: UnitOfWork, tender: Payment, *, allow_partial: bool = False) -> issuer.Decision:
    """Authorize a tender and save it, so that a later one on the same card sees what is left."""
    decision = payments.authorize(work, tender, allow_partial=allow_partial)
    balances.save_payment(work, tender, work.payments.as_stored(tender.id))
    if decision.is_other_currency:
        work.remarks.append(f"{capitalized(decision.cause)}.")
    return decision


def journal(
    work: UnitOfWork,
    order: Order | None,
    summary: str,
    explanation: str,
    caller: Caller | None = None,
    verdict: Verdict | None = None,
    payment: Payment | None = None,
) -> None:
    """Journal what a person (or, with no caller, time) did to an order, and queue webhooks."""
    verdict = verdict or (VERDICTS[order.outcome] if order else Verdict.DONE)
    entry = new_entry(caller or THE_CLOCK, summary, explanation, verdict)
    link(entry, order, payment)
    publish(work, entry)


def fault_facts(order: Order, kind: str, amount: int | None = None) -> RequestFacts:
    """Describe a call about an order, for matching faults. `kind` is one of `MATCH_TYPES`."""
    last_four = order.tenders[0].instrument.last_four
    return RequestFacts(kind, amount or order.total, order.reference or "", last_four)


def link(entry: JournalEntry, order: Order | None, payment: Payment | None = None) -> None:
    """Link a journal entry to its order, and to its payment or else the first tender."""
    if order:
        entry.order_id, payment = order.id, payment or order.tenders[0]
    entry.payment_id = payment.id if payment else None
