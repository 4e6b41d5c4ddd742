"""The route of request.api: parse, authenticate, apply faults, run the call and journal it.

Every answer is a 200, and opens with a byte order mark.
"""

from copy import deepcopy
from dataclasses import replace
from datetime import datetime

from flask import Blueprint, Response
from flask import request as http_request

from gateway.authorize_net import journal_entries
from gateway.authorize_net.messages import CallError
from gateway.authorize_net.reasons import ReasonCodeError
from gateway.authorize_net.requests import authentication
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.vocabulary import API_PATH
from gateway.authorize_net.xml import forms, opaque_data
from gateway.authorize_net.xml.api_request import ApiRequest, read_api_request
from gateway.authorize_net.xml.calls import Call, CallResult, Content, require_service
from gateway.authorize_net.xml.masking import ROOT_LABEL, Masker
from gateway.authorize_net.xml.requests import OTHER_CREDENTIALS
from gateway.authorize_net.xml.responses import TRANSACTION_RESPONSE
from gateway.merchants.faults import Action, Fault
from gateway.services import deliveries, faults, journal, merchants
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway, UnknownMerchant
from gateway.services.journal import log
from gateway.store.logs import MAX_TEXT_LENGTH
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.masking import HIDDEN
from gateway.web.bodies import discard_unread
from gateway.web.context import current_caller, current_gateway
from gateway.web.fault_responses import apply_fault
from gateway.web.routes import route_any_method

_HEADERS = {"Cache-Control": "private", "Access-Control-Allow-Origin": "*"}
_PREFLIGHT_HEADERS = {
    "Access-Control-Allow-Methods": "GET, POST, OPTIONS",
    "Access-Control-Allow-Headers": "x-requested-with, cache-control, content-type, origin, method",
}

_SUMMARIZED_AS_PAYMENTS = ("createTransaction", "createCustomerProfileTransaction")

blueprint = Blueprint("xml", __name__)


def request_api() -> Response:
    if http_request.method == "OPTIONS":  # A browser asks before Accept.js posts JSON.
        return discard_unread(Response(headers=_HEADERS | _PREFLIGHT_HEADERS))
    gateway, parsed = current_gateway(), ApiRequest(is_json=http_request.is_json)
    try:
        parsed = read_api_request(http_request.environ)
        reply, fault = serve(gateway, parsed, current_caller())
    except Exception:
        log.exception("The XML API failed, and answered with E00001")
        reply, fault = parsed.reply(CallResult("an internal error", code="E00001")), None
    content_type = f"application/{'json' if parsed.is_json else 'xml'}; charset=utf-8"
    response = Response(reply.encode("utf-8-sig"), headers=_HEADERS, content_type=content_type)
    return apply_fault(fault, discard_unread(response) if parsed.root is None else response)


# One SDK adds a trailing slash, which the route allows.
route_any_method(blueprint, API_PATH, request_api)


def serve(gateway: Gateway, parsed: ApiRequest, caller: Caller) -> tuple[str, Fault | None]:
    """Answer and journal a request. Returns the reply, and the fault to apply to it."""
    fault = None
    login, masker = parsed.credential("name"), Masker(parsed.root)
    entry = _entry(parsed, masker, caller, gateway.real_time())  # Before the lock: it takes time.
    try:
        with gateway.work(login) as work:
            answer = _answer(work, parsed, caller)
            entry.created_at, entry.login = work.now, login
            reply = _build_reply(entry, parsed, masker, answer)
            _name_ref_id(answer, masker.text(parsed.body.get("refId", "")))
            _record(work, entry, masker, answer, caller)
            deliveries.queue_prepared(work, entry)
        fault = work.fault
    except UnknownMerchant as unknown:
        why = str(unknown).removesuffix(".").replace("No", "no", 1)
        if merchants.exists(gateway, parsed.credential("transactionKey")):
            why, entry.login, entry.request = "name and transactionKey are swapped", HIDDEN, []
        answer = parsed.refusal or _lacks_credentials(parsed.body) or CallResult(why, code="E00007")
        reply = _build_reply(entry, parsed, masker, answer)
        journal.record_without_merchant(gateway, entry)
    journal.log_entry(entry)
    return reply, fault


def journal_without_merchant(
    gateway: Gateway, caller: Caller, explanation: str, reply: str
) -> None:
    """Journal a request of which too little could be read to name a merchant."""
    entry = _entry(ApiRequest(is_json=False), Masker(None), caller, gateway.real_time())
    entry.verdict, entry.explanation, entry.reply = Verdict.ERROR, explanation, reply
    journal.record_without_merchant(gateway, entry)
    journal.log_entry(entry)


def _answer(work: UnitOfWork, parsed: ApiRequest, caller: Caller) -> CallResult:
    if refusal := parsed.refusal or _lacks_credentials(parsed.body):
        if not Settings.of(work.merchant).era_rules.lists_client_id:
            refusal.text = refusal.text.replace("expected: 'clientId, ", "expected: '")
        return refusal
    assert parsed.call is not None
    try:
        _authorize_call(work, parsed.call, parsed.body["merchantAuthentication"], caller)
        return _spend_nonces(work, parsed.call, parsed.body) or parsed.call.view(work, parsed.body)
    except CallError as failure:
        return CallResult.of(failure)


def _lacks_credentials(body: Content) -> CallResult | None:
    sent = body["merchantAuthentication"]
    if other := next(filter(sent.get, OTHER_CREDENTIALS.split()), None):
        return CallResult(f"{other} is not emulated; send a transactionKey", code="E00007")
    if not sent.get("name"):
        return CallResult("merchantAuthentication has no name", code="E00006")
    if not (sent.get("transactionKey") or sent.get("clientKey")):
        return CallResult("merchantAuthentication has no transactionKey", code="E00005")
    return None


def _spend_nonces(work: UnitOfWork, call: Call, body: Content) -> CallResult | None:
    """Use up the request's nonces, or else return their refusal."""
    try:
        opaque_data.spend_nonces(work, body)
    except CallError as failure:
        is_payment = TRANSACTION_RESPONSE in call.response.children
        return replace(
            CallResult.of(failure), content={"transactionResponse": {}} if is_payment else {}
        )
    return None


def _check_key(work: UnitOfWork, call: Call, sent: Content, caller: Caller) -> None:
    if "clientKey" not in sent:
        try:
            authentication.check_key(work, sent["transactionKey"], caller)
        except ReasonCodeError as refusal:
            raise CallError(
                "E00007", str(refusal).replace("x_tran_key", "transactionKey")
            ) from None
    elif sent["clientKey"] != work.merchant.client_key:
        raise CallError(
            "E00007", f"clientKey is not the public client key of {work.merchant.login}"
        )
    elif not call.takes_client_key:
        raise CallError("E00059", "a clientKey only gets nonces; send the transactionKey")


def _authorize_call(work: UnitOfWork, call: Call, sent: Content, caller: Caller) -> None:
    _check_key(work, call, sent, caller)
    if not work.merchant.settings.active:
        raise CallError("E00008", "the account's active setting is off")
    for service in call.needs:
        require_service(work, service)
    if not call.fires_faults:
        fault = faults.fire_on_request_without_payment(work)
        if fault and fault.action is Action.HTTP_ERROR:
            raise CallError("E00001", f"a fault answered HTTP {fault.status} instead")


def _entry(parsed: ApiRequest, masker: Masker, caller: Caller, now: datetime) -> JournalEntry:
    return JournalEntry(
        created_at=now,
        caller=caller.address,
        method=caller.method,
        path=caller.path,
        login=masker.text(parsed.credential("name")),
        summary=masker.text(parsed.root.name.removesuffix("Request") if parsed.root else "API"),
        request=masker.pairs()
        + ([(ROOT_LABEL, masker.text(parsed.root.name))] if parsed.root else []),
        verdict=Verdict.DONE,
        explanation="",
        remarks=parsed.remarks,
    )


def _build_reply(
    entry: JournalEntry, parsed: ApiRequest, masker: Masker, answer: CallResult
) -> str:
    """Build the reply, and put a masked copy of it in the journal entry."""
    reply = kept = parsed.reply(answer)
    if answer.content.get("transactionResponse", {}).get("userFields"):
        content = deepcopy(answer.content)
        for field in content["transactionResponse"]["userFields"]:
            field["value"] = masker.value((field["name"][:80],), field["value"])
        kept = parsed.reply(replace(answer, content=content))
    entry.reply = masker.text(kept[: 2 * MAX_TEXT_LENGTH])  # The journal keeps less still.
    entry.explanation = masker.text(f"{answer.code}: {answer.explanation}")
    entry.verdict = Verdict.ERROR if answer.is_error else Verdict.DONE
    entry.payment_id = answer.payment_id
    return reply


def _name_ref_id(answer: CallResult, ref_id: str) -> None:
    for outcome in filter(None, (answer.outcome, *answer.validations)):
        outcome.request.ref_id = ref_id


def _record(
    work: UnitOfWork, entry: JournalEntry, masker: Masker, answer: CallResult, caller: Caller
) -> None:
    remarks, work.remarks = work.remarks, []  # They are for the call's own entry.
    for result, request in answer.validations:
        journal_entries.record_step(work, caller, result, request, "a part of the call's reply")
    work.remarks = remarks
    if answer.outcome is None:
        journal.record(work, entry)
        return
    result, request = answer.outcome
    settings = Settings.of(work.merchant)
    of_result = journal_entries.entry_for(result, request, settings, caller, work.now)
    for name in ("verdict", "response_code", "reason_code", "payment_id", "split_tender_id"):
        setattr(entry, name, getattr(of_result, name))
    if entry.summary in _SUMMARIZED_AS_PAYMENTS and "x_type" in request.field_names:
        entry.summary = of_result.summary
    entry.explanation, *remarks = (
        masker.text(forms.in_element_names(text, answer.element_names))
        for text in (of_result.explanation, *of_result.remarks)
    )
    entry.remarks += remarks
    journal_entries.record(work, result, request, entry)
