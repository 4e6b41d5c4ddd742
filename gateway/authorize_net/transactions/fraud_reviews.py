"""The review of a payment that a fraud filter has held."""

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.requests.request import Origin
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import (
    authorization,
    charges,
    constructors,
    prepaid,
    sandbox,
)
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.transactions.result import Result
from gateway.errors import Conflict
from gateway.ledger.issuer import NO_TRIGGER, Trigger
from gateway.ledger.payments import Payment, Status
from gateway.ledger.rules import RuleViolation
from gateway.services import split_tenders
from gateway.services.balances import changing, recording_changes
from gateway.store.unit_of_work import UnitOfWork

_DECLINE = Trigger("its ZIP triggers a decline", decline=True)


def decide(work: UnitOfWork, payment: Payment, origin: Origin, *, approve: bool) -> Result:
    """Approve or decline a held payment. Raises `Conflict` if that is not possible."""
    group = work.split_tenders.get(PaymentDetails(payment).joins_split_tender)
    if Settings.of(work.merchant).test_mode:
        raise Conflict("Test mode is on, by the test_mode setting, so nothing was reviewed.")
    try:
        payment.require_under_review()
        if approve and group:
            group.require_open()
    except RuleViolation as refused:
        outcome = "approved" if approve else "declined"
        raise Conflict(f"It cannot be {outcome}: {refused}.") from None

    approved = payment.drawn
    with recording_changes(work) as changes, changing(work, payment):
        if approve:
            reason, cause = _approve(work, payment)
        elif payment.captured_at:
            payment.withdraw_from_review(work.now)
            reason, cause = Reason.DECLINED_AFTER_REVIEW, "it had been captured, so it was voided"
        else:
            payment.decline()
            reason, cause = Reason.DECLINED_AFTER_REVIEW, ""
        PaymentDetails(payment).reason_code = int(reason)
        if group and payment.is_live:
            split_tenders.admit(work, group, payment)
    if not approve:
        work.remarks += prepaid.remarks_on_late_decline(work, payment, approved)
    request = constructors.behind(payment, origin)
    result = charges.result_of(work, request, payment, cause or "that ends its fraud review", group)
    result.changes = changes
    return result


def _approve(work: UnitOfWork, payment: Payment) -> tuple[Reason, str]:
    reason, cause = Reason.APPROVED, ""
    if payment.status is Status.PENDING_REVIEW:
        avs, card_code_result, declines = PaymentDetails(payment).deferred_answer
        answer = sandbox.IssuerAnswer(avs, card_code_result, _DECLINE if declines else NO_TRIGGER)
        payment.decline()  # It stays declined unless the issuer approves it.
        reason, cause = authorization.authorize(work, payment, answer, allow_partial=False)
    if not payment.is_live:
        return reason, cause
    payment.release(work.now)  # An enhanced filter's hold needs no second review.
    return Reason.APPROVED, cause
