"""CREDIT, against a settled charge or unlinked."""

from datetime import timedelta

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import duplicates
from gateway.authorize_net.transactions.capture_and_void import referenced
from gateway.authorize_net.transactions.details import PaymentDetails, new_payment
from gateway.authorize_net.transactions.result import Result
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.ledger.refusals import Refused, Rule
from gateway.services import balances, payments
from gateway.store.unit_of_work import UnitOfWork

_BANK_DETAILS = ("routing_last_four", "bank_acct_name")


def credit(work: UnitOfWork, request: Request) -> Result:
    refund = new_payment(work, request)
    if not request.transaction_id:
        if request.method is Method.CARD:
            payments.link_card(work, refund, request.number)
        refund.approve(refund.requested)
    else:
        try:
            original = referenced(work, request)
        except Refused as unknown:
            raise Refused(Rule.NOT_REFUNDABLE, str(unknown)) from None
        window = timedelta(days=Settings.of(work.merchant).refund_window_days)
        original.approve_refund(refund, refunded=work.payments.refunded(original.id), window=window)
        account = {key: original.details[key] for key in _BANK_DETAILS if key in original.details}
        refund.details = {**account, **refund.details}
    if duplicate := duplicates.check(work, request, refund):
        return duplicate

    PaymentDetails(refund).reason_code = int(Reason.APPROVED)
    balances.add_payment(work, refund)
    source = f"of transaction {refund.original_id}" if refund.original_id else "with no original"
    return Result(
        reason=Reason.APPROVED,
        explanation=f"transaction {refund.id} refunds {format_amount(refund.amount)} {source} "
        "once it settles",
        payment=refund,
        transaction_id=refund.id,
        amount=refund.amount,
        instrument=refund.instrument,
    )
