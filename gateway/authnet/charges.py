"""AUTH_CAPTURE, AUTH_ONLY and CAPTURE_ONLY: new charges, alone or as part of a split tender."""

from gateway.accounts.settings import Settings
from gateway.authnet import duplicates, orders, parsing, sandbox
from gateway.authnet.form import Form
from gateway.authnet.reasons import Reason, Refusal
from gateway.authnet.request import Request
from gateway.authnet.result import NO_AVS_CHECK, Result
from gateway.authnet.vocabulary import TransactionType
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment, Status
from gateway.ledger.split_tenders import GroupStatus, SplitTender
from gateway.services import payments, split_tenders
from gateway.store.work import Work
from gateway.text import quote


def charge(work: Work, request: Request) -> Result:
    group = named_group(work, request.form)
    if group is not None:
        group.require_open()
    payment = orders.new_payment(work, request)
    if duplicate := duplicates.check(work, request, payment):
        return duplicate

    if request.type is TransactionType.CAPTURE_ONLY:
        payment.approve(payment.requested, request.authorization_code)
        reason, cause = Reason.APPROVED, "it was authorized elsewhere, so no issuer was asked"
    elif request.method is Method.BANK_ACCOUNT:
        reason, cause = _debit_account(work, payment)
    else:
        reason, cause = _authorize_card(work, request, payment)
    payment.details["reason_code"] = int(reason)

    remarks = _remarks_on_amount(payment, group) if group else []
    group = split_tenders.tender(work, payment, group)
    reports_amounts = payment.is_partial or payment.balance_after is not None
    return Result(
        reason=reason,
        explanation=_explain(payment, cause, group),
        remarks=remarks,
        payment=payment,
        transaction_id=payment.id,
        amount=payment.amount,
        authorization_code=payment.authorization_code,
        avs=payment.details.get("avs", NO_AVS_CHECK),
        card_code_result=payment.details.get("card_code_result", ""),
        cavv_result=payment.details.get("cavv_result", ""),
        card_was_checked="avs" in payment.details,
        instrument=payment.instrument,
        group=group,
        requested=payment.requested if reports_amounts else None,
        balance=payment.balance_after,
    )


def named_group(work: Work, form: Form) -> SplitTender | None:
    sent = form.get("x_split_tender_id")
    if not sent:
        return None
    split_tender_id = parsing.or_none(parsing.record_id, sent)
    if not split_tender_id:
        explanation = f"x_split_tender_id is {quote(sent)}, which the gateway never issued"
        raise Refusal(Reason.BAD_SPLIT_TENDER_ID, explanation)
    return split_tenders.find(work, split_tender_id)


def _authorize_card(work: Work, request: Request, payment: Payment) -> tuple[Reason, str]:
    settings = work.merchant.settings
    wanted = request.form.flag("x_allow_partial_auth", settings.allow_partial_auth)
    decision = payments.authorize(
        work,
        payment,
        request.number,
        allow_partial=wanted and request.version == "3.1",
        cue=sandbox.cue_for(request),
    )
    avs, card_code = sandbox.avs_result(request), sandbox.card_code_result(request)
    payment.details.update(avs=avs, card_code_result=card_code, cavv_result=sandbox.CAVV_RESULT)
    if decision.approved is None:
        return Reason.DECLINED, decision.cause
    if rejection := _filter(settings, avs, card_code):
        payment.overrule()
        return rejection
    return Reason.PARTIALLY_APPROVED if payment.is_partial else Reason.APPROVED, decision.cause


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


def _debit_account(work: Work, payment: Payment) -> tuple[Reason, str]:
    settings, amount = work.merchant.settings, payment.requested
    if (ceiling := settings.echeck_ceiling) is not None and amount > ceiling:
        return Reason.DECLINED, f"the echeck_ceiling is {format_amount(ceiling)}"
    if (ceiling := settings.echeck_monthly_ceiling) is not None:
        month = work.merchant.local(work.now).replace(
            day=1, hour=0, minute=0, second=0, microsecond=0
        )
        if work.payments.bank_debits_since(month) + amount > ceiling:
            return Reason.DECLINED, f"the echeck_monthly_ceiling is {format_amount(ceiling)}"
    payment.approve(amount)
    return Reason.APPROVED, ""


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
    if payment.status is Status.DECLINED:
        outcome = f"transaction {payment.id} for {amount} was declined"
    elif payment.is_partial:
        asked = format_amount(payment.requested)
        outcome = f"transaction {payment.id} was approved for {amount} of {asked}"
    else:
        outcome = f"transaction {payment.id} was approved for {amount}"
    return "; ".join(filter(None, [outcome, cause, describe_group(group) if group else ""]))


def describe_group(group: SplitTender) -> str:
    if group.status is GroupStatus.HELD:
        return f"split tender {group.id} is held with {format_amount(group.remaining)} due"
    return f"split tender {group.id} is {group.status}"
