"""The route of request.api: parse, authenticate, apply faults, run the call and journal it.

Every answer is a 200, and opens with a byte order mark.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from flask import Blueprint, Response
from flask import request as http_request

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.publishing import entry_for, publish, publish_without_reply
from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests import authentication
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import API_PATH, TRANSACTION_KEY_LENGTH
from gateway.authorize_net.xml import forms, masking, opaque_data
from gateway.authorize_net.xml.api_request import ApiRequest, read_api_request
from gateway.authorize_net.xml.calls import (
    IS_ALIVE,
    Call,
    CallResult,
    Content,
    require_service,
    service_is_up,
)
from gateway.authorize_net.xml.requests import OTHER_CREDENTIALS
from gateway.authorize_net.xml.responses import TRANSACTION_RESPONSE
from gateway.merchants.faults import Action
from gateway.services import faults, journal, merchants
from gateway.services.callers import Caller
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.masking import HIDDEN, Masker
from gateway.web.bodies import discard_unread
from gateway.web.exchange import Exchange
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
    return XmlExchange().serve()


# One SDK adds a trailing slash, which the route allows.
route_any_method(blueprint, API_PATH, request_api)


class XmlExchange(Exchange):
    """A call in XML or JSON. SOAP has the same calls, and its own `parse` and `response`."""

    def parse(self) -> ApiRequest:
        return read_api_request(http_request.environ)

    def response(self, reply: str) -> Response:
        content_type = f"application/{'json' if self.parsed.is_json else 'xml'}; charset=utf-8"
        return Response(reply.encode("utf-8-sig"), headers=_HEADERS, content_type=content_type)

    def read(self) -> str:
        self.parsed = ApiRequest(is_json=http_request.is_json)  # It stays if parsing fails.
        parsed = self.parsed = self.parse()
        summary = parsed.root.name.removesuffix("Request") if parsed.root else "API"
        self.entry = journal.new_entry(self.caller, summary, "")
        self.entry.request, self.entry.secrets = masking.for_journal(parsed.root)
        self.entry.remarks = parsed.remarks
        return parsed.credential("name")

    def handle(self, work: UnitOfWork) -> Callable[[], Response]:
        masker = Masker(work.merchant.digest, self.entry.secrets)
        answer = _answer(work, self.parsed, masker, self.caller)
        reply = self._note_reply(answer, masker)
        for validation in answer.validations:
            with journal.separately(work):
                publish_without_reply(work, self.caller, validation)
        if answer.result:
            self._note_result(work, answer.result, answer.element_names)
            publish(work, answer.result, self.entry)
        else:
            journal.publish(work, self.entry)
        return partial(self.response, reply)

    def refuse(self, error: Exception) -> tuple[JournalEntry, Callable[[], Response]]:
        parsed, entry = self.parsed, self.entry
        why = str(error).removesuffix(".").replace("No", "no", 1)
        entry.login = parsed.credential("name")
        if merchants.exists(self.gateway, parsed.credential("transactionKey")):
            why, entry.login, entry.request = "name and transactionKey are swapped", HIDDEN, []
        answer = service_is_up() if parsed.call is IS_ALIVE else parsed.refusal
        answer = answer or _lacks_credentials(parsed.body) or CallResult(why, code="E00007")
        reply = self._note_reply(answer, Masker(secrets=entry.secrets))
        return entry, partial(self.response, reply)

    def internal_error(self) -> Response:
        return self.response(self.parsed.reply(CallResult("an internal error", code="E00001")))

    def _note_reply(self, answer: CallResult, masker: Masker) -> str:
        """Build the reply, and put a masked copy of it in the journal entry."""
        entry, ref_id = self.entry, self.parsed.body.get("refId")
        entry.explanation = f"{answer.code}: {answer.explanation}"
        entry.verdict = Verdict.ERROR if answer.is_error else Verdict.DONE
        entry.payment_id = answer.payment_id
        sent = replace(answer, content={"refId": ref_id, **masker.restore(answer.content)})
        masked = {"refId": ref_id and masker.text(ref_id), **answer.content, **answer.in_journal}
        kept = replace(answer, content=masked)
        kept.text = masker.excerpt(answer.text)  # A schema error quotes the value.
        reply = self.parsed.reply(sent)
        entry.reply = reply if kept == sent else self.parsed.reply(kept)
        return reply

    def _note_result(self, work: UnitOfWork, result: Result, names: Mapping[str, str]) -> None:
        entry, of_result = self.entry, entry_for(result, Settings.of(work.merchant), self.caller)
        for name in ("verdict", "response_code", "reason_code", "payment_id", "split_tender_id"):
            setattr(entry, name, getattr(of_result, name))
        if entry.summary in _SUMMARIZED_AS_PAYMENTS and of_result.reason_code != Reason.BAD_TYPE:
            entry.summary = of_result.summary
        entry.explanation, *remarks = (
            forms.in_element_names(text, names)
            for text in (of_result.explanation, *of_result.remarks)
        )
        entry.remarks += remarks


def _answer(work: UnitOfWork, parsed: ApiRequest, masker: Masker, caller: Caller) -> CallResult:
    if refusal := parsed.refusal or _lacks_credentials(parsed.body):
        if not Settings.of(work.merchant).era_rules.lists_client_id:
            refusal.text = refusal.text.replace("expected: 'clientId, ", "expected: '")
        if len(key := parsed.credential("transactionKey")) > TRANSACTION_KEY_LENGTH:
            refusal.explanation += authentication.what_key_is(work.merchant, key)
        return refusal
    assert parsed.call is not None
    work.api_call = parsed.call.name
    try:
        _authorize_call(work, parsed.call, parsed.body["merchantAuthentication"], caller)
        body = masking.masked_body(parsed.body, masker)
        return _spend_nonces(work, parsed.call, body) or parsed.call.view(work, body)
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
        why = f"clientKey is not the public client key of {work.merchant.login}"
        raise CallError(
            "E00007", why + authentication.what_key_is(work.merchant, sent["clientKey"])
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
