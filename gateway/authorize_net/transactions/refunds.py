"""CREDIT, against a settled charge or unlinked."""

from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import duplicates
from gateway.authorize_net.transactions.capture_and_void import referenced, refusal_result
from gateway.authorize_net.transactions.details import PaymentDetails, new_payment
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import TransactionType
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Kind, Payment, Status
from gateway.ledger.rules import Rule, RuleViolation
from gateway.services import balances, payments
from gateway.store.unit_of_work import UnitOfWork

_BANK_DETAILS = ("routing_last_four", "bank_acct_name")
_PAST_SETTLEMENT = (Status.SETTLED, Status.SETTLEMENT_ERROR, Status.RETURNED, Status.RETURNED_ITEM)


def credit(work: UnitOfWork, request: Request) -> Result:
    refund = new_payment(work, request)
    if not request.transaction_id:
        if request.tender.method is Method.CARD:
            refund.card_id = payments.card_id_of(work, request.tender.digest)
            payments.require_card_currency(work, refund)
        refund.approve(refund.requested)
    else:
        try:
            original = referenced(work, request)
        except RuleViolation as unknown:
            raise RuleViolation(Rule.NOT_REFUNDABLE, str(unknown)) from None
        if refusal := _refuse_unsettled_echeck(request, original):
            return refusal
        if request.currency:
            original.require_currency(request.currency.upper())
        window = timedelta(days=Settings.of(work.merchant).refund_window_days)
        try:
            original.approve_refund(
                refund, refunded=work.payments.refunded(original.id), window=window
            )
        except RuleViolation as violation:  # The journal then links the refusal to the original.
            result = Result.refused(request, ReasonCodeError.of(violation))
            if violation.rule is Rule.TOO_OLD_TO_REFUND:
                result.explanation += ", which is past refund_window_days"
            return replace(result, payment=original)
        account = {key: original.details[key] for key in _BANK_DETAILS if key in original.details}
        refund.details = {**account, **refund.details}
    if duplicate := duplicates.check(work, request, refund):
        return duplicate

    PaymentDetails(refund).reason_code = int(Reason.APPROVED)
    balances.add_payment(work, refund)
    unlinked = f"with no original ({request.why_no_transaction_id})"
    source = f"of transaction {refund.original_id}" if refund.original_id else unlinked
    return Result(
        request=request,
        reason=Reason.APPROVED,
        explanation=f"transaction {refund.id} refunds {format_amount(refund.amount)} {source} "
        "once it settles",
        payment=refund,
        transaction_id=refund.id,
        amount=refund.amount,
        instrument=refund.instrument,
    )


def refusal_in_test_mode(work: UnitOfWork, request: Request) -> Result | None:
    """Refuse the credit of an unsettled eCheck, which is the one look-up that test mode makes."""
    if request.type is TransactionType.CREDIT:
        with suppress(RuleViolation):
            refusal = _refuse_unsettled_echeck(request, referenced(work, request))
            return refusal and replace(refusal, test=True)
    return None


def _refuse_unsettled_echeck(request: Request, original: Payment) -> Result | None:
    is_echeck = original.instrument.method is Method.BANK_ACCOUNT
    if not is_echeck or original.status in _PAST_SETTLEMENT or original.kind is Kind.REFUND:
        return None
    why = f"transaction {original.id} is an eCheck that has not settled: it is {original.status}"
    advice = "; settle the batch or void it" if original.status is Status.CAPTURED else ""
    return refusal_result(request, RuleViolation(Rule.UNKNOWN_PAYMENT, why + advice), original)
