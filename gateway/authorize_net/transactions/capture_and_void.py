"""PRIOR_AUTH_CAPTURE and VOID, of one transaction or of a whole split tender."""

from dataclasses import replace

from gateway.authorize_net import mistaken_ids
from gateway.authorize_net.reasons import EARLY, FOR_RULE, Reason, ReasonCodeError
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.remarks import ignored
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.transactions import prepaid
from gateway.authorize_net.transactions.charges import describe_group, named_group
from gateway.authorize_net.transactions.details import PaymentDetails, stored_line_items
from gateway.authorize_net.transactions.result import ActedOn, Result
from gateway.authorize_net.vocabulary import IS_ZERO_ID
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment
from gateway.ledger.rules import Rule, RuleViolation
from gateway.ledger.split_tenders import GroupStatus, SplitTender
from gateway.services import payments, split_tenders
from gateway.services.balances import changing
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote

# These describe the request itself, so they may well differ from the original's.
_OF_THE_REQUEST = ("customer_ip", "merchant_email")
_ORDER_IS_KEPT = "the transaction keeps the order and the card that it was authorized with"


def capture(work: UnitOfWork, request: Request) -> Result:
    payment = None
    try:
        if (group := named_group(work, request)) and request.only_releases:
            return _release(work, request, group)
        if group:
            return _group_result(work, request, group, split_tenders.capture(work, group))
        payment = referenced(work, request)
        if request.currency:
            payment.require_currency(request.currency.upper())
        payments.capture(work, payment, request.amount or None)
    except RuleViolation as refused:
        return refusal_result(request, refused, payment)
    if request.line_items:
        with changing(work, payment):
            PaymentDetails(payment).line_items = stored_line_items(work, request)
    outcome = f"was captured for {format_amount(payment.captured)}"
    if payment.is_under_review:
        outcome += ", and will settle only if its fraud review approves it"
    result = _result(work, request, payment, outcome, payment.captured)
    if request.amount == 0 and payment.captured:
        result.remarks.append("x_amount is zero, which counts as no amount: a capture in full.")
    return result


def void(work: UnitOfWork, request: Request) -> Result:
    payment = None
    try:
        if group := named_group(work, request):
            members = group.live_members
            split_tenders.void(work, group)
            work.remarks += prepaid.remarks_on_holds(work, *members)
            return replace(_group_result(work, request, group, 0), voided_members=members)
        payment = referenced(work, request)
        group = payments.void(work, payment)
    except RuleViolation as refused:
        return refusal_result(request, refused, payment)
    work.remarks += prepaid.remarks_on_holds(work, payment)
    outcome = f"was voided; {describe_group(group)}" if group else "was voided"
    return _result(work, request, payment, outcome, None)


def _release(work: UnitOfWork, request: Request, group: SplitTender) -> Result:
    if group.status is GroupStatus.COMPLETED:
        explanation = f"split tender {group.id} was completed before; nothing changed"
        return Result(request=request, reason=Reason.ALREADY_CAPTURED, explanation=explanation)
    split_tenders.release(work, group)
    captured = sum(member.captured for member in group.live_members)
    return _group_result(work, request, group, captured)


def referenced(work: UnitOfWork, request: Request) -> Payment:
    return find_payment(work, request.transaction_id, "x_trans_id")


def find_payment(work: UnitOfWork, sent_id: str, field: str) -> Payment:
    """Find the payment whose id was sent in that field. Raises `RuleViolation`."""
    if payment_id := parsers.id_or_zero(sent_id):
        try:
            return payments.find(work, payment_id)
        except RuleViolation as unknown:
            why = f"{unknown}{mistaken_ids.what_it_is(work, sent_id)}"
            raise RuleViolation(unknown.rule, why) from None
    is_zero = set(sent_id) == {"0"}
    why = IS_ZERO_ID if is_zero else f"is {quote(sent_id)}, which the gateway never issued"
    raise RuleViolation(Rule.UNKNOWN_PAYMENT, f"{field} {why}")


def _changed_fields(request: Request, original: Payment) -> list[str]:
    """Name the fields of a capture or void that differ from what the original was stored with."""
    stored = PaymentDetails(original)
    kept = stored.order.given()
    changed = [name for name, text in request.order.given().items() if text != kept.get(name)]
    extras = request.extra_amounts.items()
    changed += [name for name, amount in extras if amount != (stored.extra(name).amount or 0)]
    return [f"x_{name}" for name in changed if name not in _OF_THE_REQUEST]


def _result(
    work: UnitOfWork, request: Request, payment: Payment, predicate: str, amount: int | None
) -> Result:
    changed, sent_card = _changed_fields(request, payment), request.tender.instrument
    if sent_card and sent_card.last_four != payment.instrument.last_four:
        changed.append("x_card_num" if sent_card.method is Method.CARD else "x_bank_acct_num")
    remarks = ignored(changed, _ORDER_IS_KEPT)
    if amount is None and request.amount not in (None, 0, payment.amount):
        remarks += ignored(["x_amount"], "a void is always for the whole transaction")
    group = work.split_tenders.get(payment.split_tender_id)
    return Result(
        request=request,
        reason=Reason.APPROVED,
        explanation=f"transaction {payment.id} {predicate}",
        remarks=remarks,
        payment=payment,
        transaction_id=payment.id,
        amount=amount,
        authorization_code=payment.authorization_code,
        instrument=payment.instrument,
        shows_number=payment.instrument.method is Method.CARD,
        original_order=PaymentDetails(payment).order,
        acted_on=ActedOn(payment, prepaid.balance_now(work, payment), group),
    )


def _group_result(work: UnitOfWork, request: Request, group: SplitTender, captured: int) -> Result:
    explanation = describe_group(group)
    if captured:
        explanation += f", and {format_amount(captured)} was captured"
    # There is always one, since only a card can open a split tender.
    last_card = [each for each in group.members if each.instrument.method is Method.CARD][-1]
    result = Result(
        request=request,
        reason=Reason.APPROVED,
        explanation=explanation,
        amount=captured,
        group=group,
        acted_on=ActedOn(last_card, prepaid.balance_now(work, last_card), group),
    )
    if (amount := request.amount) and amount != captured:
        why = "by split tender ID, every payment is captured or voided in full"
        result.remarks += ignored([f"x_amount {format_amount(amount)}"], why)
    changed = _changed_fields(request, group.members[0])
    changed += ["x_line_item"] if request.line_items else []
    result.remarks += ignored(changed, "each payment keeps the order that it was authorized with")
    return result


def refusal_result(request: Request, refused: RuleViolation, payment: Payment | None) -> Result:
    """Build the result for a payment whose state does not allow what was asked."""
    reason = FOR_RULE[refused.rule]
    if reason in EARLY:
        return Result.refused(request, ReasonCodeError.of(refused))
    return Result(
        request=request,
        reason=reason,
        explanation=str(refused),
        payment=payment,
        instrument=payment.instrument if payment else None,
        shows_number=False,
        echoes_order=reason is not Reason.NOT_FOUND,
    )
