"""Authorization of a charge: the issuer's decision, then the AVS and card code filters."""

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import sandbox
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment
from gateway.services import payments
from gateway.store.unit_of_work import UnitOfWork


def authorize(
    work: UnitOfWork, payment: Payment, answer: sandbox.IssuerAnswer, *, allow_partial: bool
) -> tuple[Reason, str]:
    """Approve or decline a payment. Returns the reason code, and its cause for the journal."""
    if payment.instrument.method is Method.BANK_ACCOUNT:
        return _debit_account(work, payment)
    trigger = answer.trigger
    decision = payments.authorize(work, payment, allow_partial=allow_partial, trigger=trigger)
    store_check_results(payment, answer)
    if decision.approved is None:
        return Reason.DECLINED, decision.cause
    if rejection := _filter(Settings.of(work.merchant), answer.avs, answer.card_code_result):
        payment.decline()
        return rejection
    return Reason.PARTIALLY_APPROVED if payment.is_partial else Reason.APPROVED, decision.cause


def store_check_results(payment: Payment, answer: sandbox.IssuerAnswer) -> None:
    details = PaymentDetails(payment)
    details.avs, details.card_code_result = answer.avs, answer.card_code_result
    details.cavv_result = sandbox.CAVV_RESULT


def _filter(settings: Settings, avs: str, card_code: str) -> tuple[Reason, str] | None:
    by_avs = f"avs_reject lists the address result {avs}"
    by_card_code = f"card_code_reject lists the card code result {card_code}"
    match avs in settings.avs_reject, card_code in settings.card_code_reject:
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
