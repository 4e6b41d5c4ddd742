"""The calls that move money."""

from dataclasses import replace
from functools import partial

from gateway.authorize_net.messages import CallError, invalid_field
from gateway.authorize_net.profiles import payers
from gateway.authorize_net.reasons import Reason, ReasonCodeError, wire_text
from gateway.authorize_net.replies.values import Signer, direct_values
from gateway.authorize_net.requests.request import Pair, Request, StoredPayer
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import (
    capture_and_void,
    constructors,
    dispatch,
    fraud_reviews,
    network_ids,
)
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import TransactionType, account_number, account_type
from gateway.authorize_net.xml import forms, requests, responses
from gateway.authorize_net.xml.calls import CallResult, Content, call
from gateway.authorize_net.xml.grammar import required
from gateway.authorize_net.xml.masking import without_secret
from gateway.authorize_net.xml.profiles import elements as profile_elements
from gateway.authorize_net.xml.profiles import in_transactions
from gateway.authorize_net.xml.report_content import profile_ids
from gateway.errors import Conflict
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment, Status
from gateway.ledger.rules import RuleViolation
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.masking import Masker, mask_card_numbers
from gateway.values.text import quote

# A bank's decline is a successful call. One by the gateway's own filters is not.
_FILTERED = (27, 44, 45, 65, 127, Reason.IP_BLOCKED, Reason.FRAUD_DECLINED)
_PAYPAL_TYPES = (
    "getDetailsTransaction",
    "authOnlyContinueTransaction",
    "authCaptureContinueTransaction",
)
_GIVES = (responses.TRANSACTION_RESPONSE,)


@call(
    "createTransaction",
    (required(requests.TRANSACTION),),
    (*_GIVES, profile_elements.PROFILE_RESPONSE),
    fires_faults=True,
)
def create_transaction(work: UnitOfWork, body: Content) -> CallResult:
    order = body["transactionRequest"]
    try:
        payer = in_transactions.payer_of(work, order)
    except CallError as failure:
        if failure.code != "E00040":
            raise
        return replace(CallResult.of(failure), content={"transactionResponse": {}})
    request = forms.request_of(work, body, payer.stored() if payer else StoredPayer())
    if refusal := _not_emulated(order):
        result = dispatch.refuse(refusal, request, Settings.of(work.merchant))
    else:
        result = dispatch.submit(work, request)
    work.remarks += forms.remarks_on_order(order)
    result.remarks += network_ids.remarks_on(work.merchant, forms.original_network_id(order))
    answer = _answer(work, result, mask_card_numbers(order.get("refTransId", "")))
    if payer:
        payers.warn_of_partial_approval(result)
        if payer.payment_profile and "paymentProfile" not in order["profile"]:
            result.explanation += f"; the default {payer.payment_profile.label} was used"
        answer.content["transactionResponse"]["profile"] = profile_ids(payer.ids)
    if order.get("profile", {}).get("createProfile"):
        answer.content["profileResponse"] = in_transactions.create_profile(work, order, result)
    if sent := forms.user_fields(order):
        response = answer.content["transactionResponse"]
        masker = Masker(secrets=request.received.secrets)
        kept = [
            (masker.text(name), masker.text(without_secret((name[:80],), text)))
            for name, text in sent
        ]
        answer.in_journal = {"transactionResponse": response | _user_fields(kept)}
        response |= _user_fields(sent)
    return answer


@call("updateSplitTenderGroup", requests.SPLIT_TENDER_UPDATE, fires_faults=True)
def update_split_tender_group(work: UnitOfWork, body: Content) -> CallResult:
    wanted = body["splitTenderStatus"]
    if wanted == "held":
        raise invalid_field("splitTenderStatus", "splitTenderStatus must be completed or voided")
    if not body["splitTenderId"]:
        raise CallError("E00027", "splitTenderId is empty", wire_text(Reason.BAD_SPLIT_TENDER_ID))
    release = partial(constructors.capture_group, only_releases=True)
    build = constructors.void_group if wanted == "voided" else release
    result = dispatch.submit(work, build(body["splitTenderId"], forms.origin_of(body)))
    answer = _answer_with(result)
    if result.response_code != 1:
        is_closed = result.reason == Reason.NOT_FOUND and result.refusal is None
        answer.code = "E00027"
        answer.text = wire_text(Reason.SPLIT_TENDER_CLOSED) if is_closed else result.plain_text
    return answer


@call("updateHeldTransaction", (required(requests.HELD_TRANSACTION),), _GIVES)
def update_held_transaction(work: UnitOfWork, body: Content) -> CallResult:
    action, held_id = (body["heldTransactionRequest"][key] for key in ("action", "refTransId"))
    origin = forms.origin_of(body)
    try:
        payment = capture_and_void.find_payment(work, held_id, "refTransId")
        result = fraud_reviews.decide(work, payment, origin, approve=action == "approve")
    except (RuleViolation, Conflict) as why:
        refusal = ReasonCodeError(Reason.NOT_FOUND, str(why).removesuffix("."))
        request = Request(type=TransactionType.AUTH_CAPTURE, origin=origin)
        return _answer(work, Result.refused(request, refusal), held_id)
    if action == "approve":
        return _answer(work, result, held_id)
    # The reply says that the action worked. The journal and the Silent Post tell of the decline.
    result.explanation += "; the reply reads as an approval, which means that the decline worked"
    answer = _answer(work, replace(result, reason=Reason.APPROVED), held_id)
    return replace(answer, result=result)


CALLS = (create_transaction, update_split_tender_group, update_held_transaction)


def _not_emulated(order: Content) -> ReasonCodeError | None:
    kind, payment = order["transactionType"], order.get("payment", {})
    missing = [name for name in requests.OTHER_PAYMENTS.split() if name in payment]
    missing += ["PayPal"] * (kind in _PAYPAL_TYPES)
    if missing:
        return ReasonCodeError(
            Reason.UNACCEPTABLE, f"a transaction with {missing[0]} is not emulated"
        )
    if kind not in forms.TYPES:
        explanation = f"transactionType is {quote(kind)}, not one of {', '.join(forms.TYPES)}"
        return ReasonCodeError(Reason.BAD_TYPE, explanation)
    return None


def _answer(work: UnitOfWork, result: Result, referenced: str) -> CallResult:
    named = direct_values(result, Signer.of(work.merchant))
    paid_by, group = result.instrument, result.group
    joined = result.payment.split_tender_id if result.payment and result.had_effect else None
    response: Content = {
        "responseCode": result.response_code,
        "authCode": named["x_auth_code"],
        "avsResultCode": result.avs,
        "cvvResultCode": named["x_cvv2_resp_code"],
        "cavvResultCode": result.cavv_result,
        "transId": result.transaction_id,
        "refTransID": referenced,
        "transHash": named.get("x_MD5_Hash", ""),
        "testRequest": int(result.test),
        "accountNumber": account_number(paid_by) if paid_by and result.shows_number else "",
        "accountType": account_type(paid_by) if paid_by else "",
        "splitTenderId": group.id if group else joined,
        "transHashSha2": named.get("x_SHA2_Hash"),
    }
    if result.requested is not None:
        response["prePaidCard"] = _amounts(result.requested, result.approved_amount, result.balance)
    if result.payment and result.card_was_checked and result.succeeded:
        response["networkTransId"] = network_ids.of_payment(work.merchant, result.payment)
    if result.succeeded:
        response["messages"] = [{"code": int(result.reason), "description": result.plain_text}]
    else:
        response["errors"] = [
            {"errorCode": code, "errorText": text} for code, text in result.errors
        ]
    if group and result.request.split_tender_id:
        members = result.voided_members or group.live_members
        response["splitTenderPayments"] = [_member(each) for each in members] or None
    code = "E00027" if result.response_code == 3 or result.reason in _FILTERED else "I00001"
    answer = _answer_with(result)
    return replace(answer, content={"transactionResponse": response}, code=code)


def _user_fields(pairs: list[Pair]) -> Content:
    return {"userFields": [{"name": name, "value": value} for name, value in pairs]}


def _answer_with(result: Result) -> CallResult:
    return CallResult(result.explanation, result=result, element_names=forms.ELEMENT_NAMES)


def _member(payment: Payment) -> Content:
    return {
        "transId": payment.id,
        "responseCode": 4 if payment.status is Status.HELD else 1,
        "responseToCustomer": 1,
        "authCode": payment.authorization_code,
        "accountNumber": account_number(payment.instrument),
        "accountType": account_type(payment.instrument),
    } | _amounts(payment.requested, payment.authorized, payment.balance_after)


def _amounts(requested: int, approved: int, balance: int | None) -> Content:
    return {
        "requestedAmount": format_amount(requested),
        "approvedAmount": format_amount(approved),
        "balanceOnCard": None if balance is None else format_amount(balance),
    }
