"""PRIOR_AUTH_CAPTURE and VOID, of one transaction or of a whole split tender."""

from gateway.authorize_net.reasons import FOR_RULE, Reason
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.transactions.charges import describe_group, named_group
from gateway.authorize_net.transactions.details import PaymentDetails, masked_line_items
from gateway.authorize_net.transactions.result import Result
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment
from gateway.ledger.refusals import Refused, Rule
from gateway.ledger.split_tenders import GroupStatus, SplitTender
from gateway.services import payments, split_tenders
from gateway.services.balances import changing
from gateway.store.unit_of_work import UnitOfWork
from gateway.text import quote


def capture(work: UnitOfWork, request: Request) -> Result:
    payment = None
    try:
        if group := named_group(work, request):
            return _group_result(group, split_tenders.capture(work, group))
        payment = referenced(work, request)
        payments.capture(work, payment, request.amount)
    except Refused as refused:
        return _refusal(refused, payment)
    if request.line_items:
        with changing(work, payment):
            PaymentDetails(payment).line_items = masked_line_items(work, request)
    return _result(payment, f"was captured for {format_amount(payment.captured)}", payment.captured)


def void(work: UnitOfWork, request: Request) -> Result:
    payment = None
    try:
        if group := named_group(work, request):
            split_tenders.void(work, group)
            return _group_result(group, 0)
        payment = referenced(work, request)
        payments.void(work, payment)
    except Refused as refused:
        return _refusal(refused, payment)
    return _result(payment, "was voided", None)


def release(work: UnitOfWork, request: Request) -> Result:
    """Complete a split tender. Unlike its capture, this leaves authorizations uncaptured."""
    group = named_group(work, request)
    assert group is not None
    if group.status is GroupStatus.COMPLETED:
        explanation = f"split tender {group.id} was completed before; nothing changed"
        return Result(reason=Reason.ALREADY_CAPTURED, explanation=explanation)
    split_tenders.release(work, group)
    return _group_result(group, sum(member.captured for member in group.live_members))


def referenced(work: UnitOfWork, request: Request) -> Payment:
    """Find the payment that the request names. Raises `Refused`."""
    if not (payment_id := parsers.id_or_zero(request.transaction_id)):
        sent = quote(request.transaction_id)
        raise Refused(Rule.UNKNOWN_PAYMENT, f"x_trans_id is {sent}, which is too long to be an id")
    return payments.find(work, payment_id)


def _result(payment: Payment, predicate: str, amount: int | None) -> Result:
    return Result(
        reason=Reason.APPROVED,
        explanation=f"transaction {payment.id} {predicate}",
        payment=payment,
        transaction_id=payment.id,
        amount=amount,
        authorization_code=payment.authorization_code,
        instrument=payment.instrument,
        shows_number=payment.instrument.method is Method.CARD,
        original_order=PaymentDetails(payment).order,
    )


def _group_result(group: SplitTender, captured: int) -> Result:
    explanation = describe_group(group)
    if captured:
        explanation += f", and {format_amount(captured)} was captured"
    return Result(reason=Reason.APPROVED, explanation=explanation, amount=captured, group=group)


def _refusal(refused: Refused, payment: Payment | None) -> Result:
    reason = FOR_RULE[refused.rule]
    return Result(
        reason=reason,
        explanation=str(refused),
        payment=payment,
        instrument=payment.instrument if payment else None,
        shows_number=False,
        echoes_order=reason is not Reason.NOT_FOUND,
    )
