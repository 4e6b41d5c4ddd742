"""What the merchant's clock does when a payment, refund or session falls due."""

from gateway.ccg import capture_and_cancel, payments, processor, refunds, sessions, webhooks
from gateway.ccg.explanations import explain, explain_refund, name_of, verdict
from gateway.ccg.records import Refund, Session, State, WalletPayment
from gateway.services import clock, orders
from gateway.store.unit_of_work import Work
from gateway.web.access import Caller

_CALLS = {
    State.PENDING: ("Processed a wallet payment", payments.process),
    State.PROCESSING: ("Retried a wallet payment", payments.process),
    State.CAPTURE_INITIALIZED: ("Processed a capture", capture_and_cancel.capture),
    State.CANCEL_INITIALIZED: ("Processed a cancel", capture_and_cancel.cancel),
}


def after_bank(work: Work, payment: WalletPayment) -> None:
    """A payment that is past saving, or half cancelled, stays as it is for the merchant to mend."""
    if payment.status in (State.ACCEPTED, State.COMPLETED, State.CANCEL_FAILED):
        payments.conclude(work, payment)


def record(work: Work, payment: WalletPayment, summary: str, caller: Caller | None = None) -> None:
    """Save, announce and journal what has just happened to a payment."""
    webhooks.save_and_announce(work, payment)
    sessions.follow(work, payment)
    orders.journal(work, payment, summary, explain(payment), caller, verdict(payment.status))


def _advance_payment(work: Work, payment: WalletPayment) -> None:
    due = [each for each in payment.open_debits if (each.resolves_at or work.now) <= work.now]
    if payment.is_in_flight:
        (summary, carry_out), payment.act_at = _CALLS[State(payment.status)], None
        carry_out(work, payment)
        payment.upset = payment.upset if payment.is_in_flight else None
    elif due:
        summary = f"The bank answered for {name_of(due[0])}"
        processor.resolve_debit(work, payment, due[0])
        after_bank(work, payment)
    else:
        summary = "A hold lapsed"
        payments.lapse(work, payment)
    record(work, payment, summary)


def _process_refund(work: Work, refund: Refund) -> None:
    payment = refunds.payment_of(work, refund)
    refunds.process(work, refund, payment)
    explanation = explain_refund(refund)
    orders.journal(work, payment, "Processed a refund", explanation, None, verdict(refund.status))


def _expire_session(work: Work, session: Session) -> None:
    undone = sessions.abandon(work, session, State.EXPIRED)
    explanation = explain(undone) if undone else "nothing was paid in time"
    orders.journal(work, undone, "A checkout session expired", explanation)


clock.when_due(WalletPayment, _advance_payment)
clock.when_due(Refund, _process_refund)
clock.when_due(Session, _expire_session)
