"""Processing the payments, refunds and sessions that fall due on the merchant's clock."""

from gateway.ccg import capture_and_cancel, payments, processor, refunds, sessions, webhooks
from gateway.ccg.explanations import explain, explain_refund, name_of, verdict
from gateway.ccg.records import Refund, Session, State, WalletPayment
from gateway.services import orders
from gateway.services.callers import Caller
from gateway.store.unit_of_work import UnitOfWork

_OPERATIONS = {
    State.PENDING: ("Processed a wallet payment", payments.process),
    State.PROCESSING: ("Retried a wallet payment", payments.process),
    State.CAPTURE_INITIALIZED: ("Processed a capture", capture_and_cancel.capture),
    State.CANCEL_INITIALIZED: ("Processed a cancel", capture_and_cancel.cancel),
}


def conclude_after_debit(work: UnitOfWork, payment: WalletPayment) -> None:
    """Update a payment once a debit resolves. A failed or partly cancelled one stays as it is."""
    if payment.status in (State.ACCEPTED, State.COMPLETED, State.CANCEL_FAILED):
        payments.conclude(work, payment)


def record(
    work: UnitOfWork, payment: WalletPayment, summary: str, caller: Caller | None = None
) -> None:
    """Save a changed payment, send its webhook, update its session and journal the change."""
    webhooks.save_and_notify(work, payment)
    sessions.update_from_payment(work, payment)
    orders.journal(work, payment, summary, explain(payment), caller, verdict(payment.status))


def advance_payment(work: UnitOfWork, order_id: int) -> None:
    payment = work.orders(WalletPayment).load(order_id)
    due = [each for each in payment.open_debits if (each.resolves_at or work.now) <= work.now]
    if payment.is_in_flight:
        (summary, process), payment.act_at = _OPERATIONS[State(payment.status)], None
        process(work, payment)
        payment.forced_failure = payment.forced_failure if payment.is_in_flight else None
    elif due:
        summary = f"The debit of {name_of(due[0])} fell due"
        processor.resolve_debit(work, due[0])
        conclude_after_debit(work, payment)
    else:
        summary = "An authorization expired"
        payments.expire_holds(work, payment)
    record(work, payment, summary)


def process_refund(work: UnitOfWork, refund_id: int) -> None:
    refund = work.documents(Refund).load(refund_id)
    payment = work.orders(WalletPayment).get(refund.order_id)
    earlier = len(payment.refunds) if payment else 0
    refunds.process(work, refund, payment)
    if payment:
        paid_out = next(iter(payment.refunds[earlier:]), None)
    else:
        paid_out = work.payments.with_public_id(refund.shares[0]["id"])
    summary, explanation = "Processed a refund", explain_refund(refund)
    orders.journal(work, payment, summary, explanation, None, verdict(refund.status), paid_out)


def expire_session(work: UnitOfWork, session_id: int) -> None:
    undone = sessions.abandon(work, work.documents(Session).load(session_id), State.EXPIRED)
    explanation = explain(undone) if undone else "nothing was paid in time"
    explanation += "; a session lasts session_timeout_minutes"
    orders.journal(work, undone, "A checkout session expired", explanation)
