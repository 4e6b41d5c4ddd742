"""Authorization of a charge: the issuer's decision, then the AVS and card code filters."""

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import fraud_filters, prepaid, sandbox
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment
from gateway.services import balances, payments
from gateway.store.unit_of_work import UnitOfWork

HELD_IN_FULL = "a charge that is to be held is all or nothing"
_MOST_HOLDS_NAMED = 3


def authorize(
    work: UnitOfWork, payment: Payment, answer: sandbox.IssuerAnswer, *, allow_partial: bool
) -> tuple[Reason, str]:
    """Approve, hold or decline a payment. Returns the reason, and its cause for the journal."""
    if payment.instrument.method is Method.BANK_ACCOUNT:
        return _debit_account(work, payment)
    store_check_results(payment, answer)
    findings = fraud_filters.findings(work, payment, after_issuer=True)
    to_hold = fraud_filters.most_severe(findings).action == "authorize_and_hold"
    decision = payments.authorize(
        work, payment, allow_partial=allow_partial and not to_hold, trigger=answer.trigger
    )
    has_holds = work.merchant.settings.issuer_hold_days > 0
    if has_holds and payment.card_id and decision.approved != payment.requested:
        # An earlier hold may be why the card is short.
        earlier = work.payments.with_issuer_hold(payment.card_id)
        work.remarks += prepaid.remarks_on_holds(work, *earlier[-_MOST_HOLDS_NAMED:])
    if decision.approved is None:
        why_in_full = f"; {HELD_IN_FULL}" if allow_partial and to_hold else ""
        return Reason.DECLINED, decision.cause + why_in_full
    finding = fraud_filters.record(payment, findings)
    if rejection := _filter(Settings.of(work.merchant), answer.avs, answer.card_code_result):
        decline_after_approval(work, payment, decision.approved)
        return rejection
    cause = "; ".join(filter(None, [decision.cause, finding.cause]))
    if to_hold:
        payment.hold_for_review()
        return Reason.HELD_AUTHORIZED, cause
    return Reason.PARTIALLY_APPROVED if payment.is_partial else Reason.APPROVED, cause


def decline_after_approval(work: UnitOfWork, payment: Payment, approved: int) -> None:
    payment.decline()
    balances.leave_issuer_hold(work, payment, approved)
    work.remarks += prepaid.remarks_on_late_decline(work, payment, approved)


def store_check_results(payment: Payment, answer: sandbox.IssuerAnswer) -> None:
    details = PaymentDetails(payment)
    details.avs, details.card_code_result = answer.avs, answer.card_code_result
    details.cavv_result = sandbox.CAVV_RESULT


def _filter(settings: Settings, avs: str, card_code: str) -> tuple[Reason, str] | None:
    # An enhanced filter replaces its basic setting while it is on.
    avs_list = "enhanced_avs_decline" if settings.enhanced_avs_filter else "avs_reject"
    code_list = "enhanced_ccv_decline" if settings.enhanced_ccv_filter else "card_code_reject"
    by_avs = f"{avs_list} lists the address result {avs}"
    by_card_code = f"{code_list} lists the card code result {card_code}"
    match avs in getattr(settings, avs_list), card_code in getattr(settings, code_list):
        case True, True:
            return Reason.AVS_AND_CARD_CODE_REJECTED, f"{by_avs} and {by_card_code}"
        case True, False:
            return Reason.AVS_REJECTED, by_avs
        case False, True:
            return Reason.CARD_CODE_REJECTED, by_card_code
    return None


def _debit_account(work: UnitOfWork, payment: Payment) -> tuple[Reason, str]:
    settings, amount = Settings.of(work.merchant), payment.requested
    if (ceiling := settings.echeck_ceiling) is not None and amount > ceiling:
        return Reason.DECLINED, f"the echeck_ceiling is {format_amount(ceiling)}"
    if (ceiling := settings.echeck_monthly_ceiling) is not None:
        today = work.merchant.local(work.now)
        month = today.replace(day=1, hour=0, minute=0, second=0, microsecond=0)
        if work.payments.bank_debits_since(month) + amount > ceiling:
            return Reason.DECLINED, f"the echeck_monthly_ceiling is {format_amount(ceiling)}"
    payment.approve(amount)
    return Reason.APPROVED, ""
