"""AUTH_CAPTURE, AUTH_ONLY and CAPTURE_ONLY: new charges, alone or as part of a split tender."""

from gateway.authorize_net import mistaken_ids, reasons
from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.request import Request, sent_or
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import (
    authorization,
    duplicates,
    fraud_filters,
    prepaid,
    sandbox,
)
from gateway.authorize_net.transactions.details import PaymentDetails, new_payment
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.transactions.sandbox import IssuerAnswer
from gateway.authorize_net.vocabulary import CHARGES, TransactionType
from gateway.ledger.instruments import Method
from gateway.ledger.issuer import NO_TRIGGER, Trigger
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment, Status
from gateway.ledger.rules import RuleViolation
from gateway.ledger.split_tenders import GroupStatus, SplitTender
from gateway.services import payments, split_tenders
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote, shorten

# The gateway gives these for an AVS or card code result, after the issuer has approved.
_LATE_DECLINES = (27, 45, 65, 127)


def charge(work: UnitOfWork, request: Request, forced_reason: int | None = None) -> Result:
    group = group_to_join(work, request)
    payment = new_payment(work, request)
    if request.tender.method is Method.CARD and request.type in CHARGES:
        payment.card_id = payments.card_id_of(work, request.tender.digest)
    if forced_reason:  # It is not remembered as a duplicate, so a retry goes through.
        reason, cause = _force(work, request, payment, forced_reason)
    elif duplicate := duplicates.check(work, request, payment):
        return duplicate
    else:
        reason, cause = _decide(work, request, payment)
    PaymentDetails(payment).reason_code = int(reason)
    remarks = _remarks_on_amount(payment, group) if group else []
    group = split_tenders.add_charge(work, payment, group)
    result = result_of(work, request, payment, cause, group)
    result.remarks = remarks
    return result


def result_of(
    work: UnitOfWork, request: Request, payment: Payment, cause: str, group: SplitTender | None
) -> Result:
    details, balance = PaymentDetails(payment), payment.balance_after
    if payment.status is Status.DECLINED and details.card_was_checked:
        by_trigger = sandbox.answer_for(request).trigger.balance
        balance = prepaid.balance_now(work, payment) if payment.card_id else by_trigger
    reports_amounts = prepaid.is_prepaid(payment) or balance is not None
    return Result(
        request=request,
        reason=details.reason_code,
        explanation=_explain(payment, cause, group),
        own_text=Settings.of(work.merchant).fraud_hold_text if payment.is_under_review else "",
        payment=payment,
        transaction_id=payment.id,
        amount=payment.amount,
        authorization_code=payment.authorization_code,
        avs=details.avs,
        card_code_result=details.card_code_result,
        cavv_result=details.cavv_result,
        card_was_checked=details.card_was_checked,
        instrument=payment.instrument,
        group=group,
        requested=payment.requested if reports_amounts else None,
        balance=balance,
    )


def named_group(work: UnitOfWork, request: Request) -> SplitTender | None:
    sent = request.split_tender_id
    if not sent:
        return None
    split_tender_id = parsers.id_or_zero(sent)
    if not split_tender_id:
        explanation = f"x_split_tender_id is {quote(sent)}, which the gateway never issued"
        raise ReasonCodeError(Reason.BAD_SPLIT_TENDER_ID, explanation)
    try:
        return split_tenders.find(work, split_tender_id)
    except RuleViolation as unknown:
        why = f"{unknown}{mistaken_ids.what_it_is(work, sent)}"
        raise RuleViolation(unknown.rule, why) from None


def group_to_join(work: UnitOfWork, request: Request) -> SplitTender | None:
    group = named_group(work, request)
    if group is not None:
        group.require_open()
        group.require_currency(work.merchant.settings.currency)
    return group


def wants_partial_approval(request: Request, settings: Settings) -> bool:
    is_wanted = sent_or(request.allow_partial_auth, settings.allow_partial_auth)
    return is_wanted and not request.origin.why_never_partial


def _decide(work: UnitOfWork, request: Request, payment: Payment) -> tuple[int, str]:
    if request.type is TransactionType.CAPTURE_ONLY:
        payment.approve(payment.requested, request.authorization_code)
        return Reason.APPROVED, "it was authorized elsewhere, so no issuer was asked"
    settings, answer = Settings.of(work.merchant), sandbox.answer_for(request)
    finding = fraud_filters.screen(work, payment)
    if finding.action == "decline":
        return finding.decline_reason, finding.cause
    if finding.action == "hold":
        _hold_unauthorized(payment, answer)
        return Reason.HELD_UNAUTHORIZED, finding.cause

    # One reply cannot be both a partial approval and a fraud hold.
    to_hold = finding.action == "authorize_and_hold"
    wanted = wants_partial_approval(request, settings)
    allow_partial = wanted and (request.reply.version or settings.version) == "3.1" and not to_hold
    why_in_full = "" if wanted else _why_all_or_nothing(work, request, payment, answer)
    reason, cause = _authorize(work, payment, answer, allow_partial=allow_partial, hold=to_hold)
    by_setting = payment.is_partial and request.allow_partial_auth is None
    allowed = "the account's allow_partial_auth setting allowed that" if by_setting else ""
    overridden = authorization.HELD_IN_FULL if to_hold and wanted else ""
    notes = [cause, allowed, why_in_full, finding.cause, "" if payment.is_live else overridden]
    return reason, "; ".join(filter(None, notes))


def _why_all_or_nothing(
    work: UnitOfWork, request: Request, payment: Payment, answer: IssuerAnswer
) -> str:
    """Say why partial authorization is off, if the issuer would otherwise approve a part."""
    decision = payments.decide(work, payment, allow_partial=True, trigger=answer.trigger)
    if payment.instrument.method is not Method.CARD or decision.approved in (None, request.amount):
        return ""
    needs = "a partial approval needs x_allow_partial_auth or the allow_partial_auth setting"
    return _why_opted_out(request) or needs


def _why_opted_out(request: Request) -> str:
    if request.allow_partial_auth is False and not request.origin.why_never_partial:
        return "x_allow_partial_auth is false, which rules out a partial approval"
    return request.origin.why_never_partial


def why_never_partial(request: Request, settings: Settings) -> str:
    """Say why no issuer could approve a part, even with the allow_partial_auth setting on."""
    if request.type not in CHARGES or request.tender.method is not Method.CARD:
        return "only a card's AUTH_CAPTURE or AUTH_ONLY can be approved in part"
    if (request.reply.version or settings.version) != "3.1":
        return f"a partial approval needs version 3.1, and {describe_version(request, settings)}"
    return _why_opted_out(request)


def describe_version(request: Request, settings: Settings) -> str:
    """Say which version a request has, and where that comes from."""
    if sent := request.reply.version:
        return f"x_version is {shorten(sent, 20)}"
    return f"there is no x_version, and the version setting is {settings.version}"


def can_force(request: Request, reason: int) -> bool:
    """Tell whether a fault's reason can be a new charge's real outcome, and not just its reply."""
    is_outcome = reason == Reason.APPROVED or reasons.TABLE[reason].response_code in (2, 4)
    return is_outcome and request.type in CHARGES


def _force(work: UnitOfWork, request: Request, payment: Payment, reason: int) -> tuple[int, str]:
    answer = sandbox.answer_for(request)
    cause = (
        "that outcome was asked for" if request.origin.ordered_reason else "a fault ordered this"
    )
    if reasons.TABLE[reason].response_code == 2:
        if request.tender.method is Method.CARD:
            authorization.store_check_results(payment, answer)
            if reason in _LATE_DECLINES:
                approved = payments.decide(work, payment, allow_partial=False).approved
                authorization.decline_after_approval(work, payment, approved or 0)
        return reason, cause
    if reason not in (Reason.APPROVED, Reason.PARTIALLY_APPROVED, Reason.HELD_AUTHORIZED):
        _hold_unauthorized(payment, answer)
        return reason, cause

    in_part = reason == Reason.PARTIALLY_APPROVED
    trigger = Trigger(partial_amount=max(payment.requested // 2, 1)) if in_part else NO_TRIGGER
    answer, hold = answer._replace(trigger=trigger), reason == Reason.HELD_AUTHORIZED
    given, why = _authorize(work, payment, answer, allow_partial=in_part, hold=hold)
    return given, cause if given == reason else f"a fault's reason {reason} was not possible; {why}"


def _authorize(
    work: UnitOfWork, payment: Payment, answer: IssuerAnswer, *, allow_partial: bool, hold: bool
) -> tuple[Reason, str]:
    reason, cause = authorization.authorize(work, payment, answer, allow_partial=allow_partial)
    if hold and payment.is_live:
        payment.hold_for_review()
        reason = Reason.HELD_AUTHORIZED
    return reason, cause


def _hold_unauthorized(payment: Payment, answer: IssuerAnswer) -> None:
    payment.hold_for_review()
    deferred = (answer.avs, answer.card_code_result, answer.trigger.decline)
    PaymentDetails(payment).deferred_answer = deferred


def _remarks_on_amount(payment: Payment, group: SplitTender) -> list[str]:
    if not payment.is_live or payment.requested == group.remaining:
        return []
    comparison = "less" if payment.requested < group.remaining else "more"
    return [
        f"x_amount is {format_amount(payment.requested)}, {comparison} than the "
        f"{format_amount(group.remaining)} that was due. The gateway does not check this."
    ]


def _explain(payment: Payment, cause: str, group: SplitTender | None) -> str:
    amount = format_amount(payment.amount)
    if payment.status in (Status.DECLINED, Status.VOIDED):
        outcome = f"transaction {payment.id} for {amount} was declined"
    elif payment.is_under_review:
        outcome = f"transaction {payment.id} for {amount} is held for review"
    elif payment.is_partial:
        asked = format_amount(payment.requested)
        outcome = f"transaction {payment.id} was approved for {amount} of {asked}"
    else:
        outcome = f"transaction {payment.id} was approved for {amount}"
    return "; ".join(filter(None, [outcome, cause, describe_group(group) if group else ""]))


def describe_group(group: SplitTender) -> str:
    if group.status is GroupStatus.HELD:
        return f"split tender {group.id} is held with {format_amount(group.remaining)} due"
    clauses = [f"split tender {group.id} is {group.status}"]
    for payment in group.awaiting_review:
        fate = "can now only be declined" if payment.is_under_review else "was voided with it"
        clauses.append(f"transaction {payment.id}, on a fraud hold, {fate}")
    return "; ".join(clauses)
