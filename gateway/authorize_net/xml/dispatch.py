"""One request, once it is understood: authenticate, meet faults, act, journal."""

from copy import deepcopy
from dataclasses import replace
from datetime import datetime

from gateway.authorize_net import journal_entries
from gateway.authorize_net.reasons import Refusal
from gateway.authorize_net.requests import authentication
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.xml import forms
from gateway.authorize_net.xml.api_request import Received
from gateway.authorize_net.xml.calls import Answer, Call, Content, Failure
from gateway.authorize_net.xml.masking import Masker
from gateway.authorize_net.xml.requests import OTHER_CREDENTIALS
from gateway.merchants.faults import Action, Fault
from gateway.privacy import HIDDEN
from gateway.services import faults, journal, merchants
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway, UnknownMerchant
from gateway.store.logs import MAX_TEXT_LENGTH
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork


def serve(gateway: Gateway, received: Received, caller: Caller) -> tuple[str, Fault | None]:
    """Answer and journal a request. Returns the reply, and the fault to apply to it."""
    fault = None
    login, masker = received.credential("name"), Masker(received.root)
    entry = _entry(received, masker, caller, gateway.real_time())  # Before the lock: it takes time.
    try:
        with gateway.work(login) as work:
            answer = _answer(work, received, caller)
            entry.created_at, entry.login = work.now, login
            reply = _conclude(entry, received, masker, answer)
            _record(work, entry, masker, answer, caller)
        fault = work.fault
    except UnknownMerchant as unknown:
        why = str(unknown).removesuffix(".").replace("No", "no", 1)
        if merchants.exists(gateway, received.credential("transactionKey")):
            why, entry.login, entry.request = "name and transactionKey are swapped", HIDDEN, []
        answer = received.refusal or _lacks_credentials(received.body) or Answer(why, code="E00007")
        reply = _conclude(entry, received, masker, answer)
        journal.record_without_merchant(gateway, entry)
    journal.announce(entry)
    return reply, fault


def _answer(work: UnitOfWork, received: Received, caller: Caller) -> Answer:
    if refusal := received.refusal or _lacks_credentials(received.body):
        return refusal
    assert received.call is not None
    try:
        _admit(work, received.call, received.credential("transactionKey"), caller)
        return received.call.view(work, received.body)
    except Failure as failure:
        return failure.answer


def _lacks_credentials(body: Content) -> Answer | None:
    sent = body["merchantAuthentication"]
    if other := next(filter(sent.get, OTHER_CREDENTIALS.split()), None):
        return Answer(f"{other} is not emulated; send a transactionKey", code="E00007")
    if not sent.get("name"):
        return Answer("merchantAuthentication has no name", code="E00006")
    if not sent.get("transactionKey"):
        return Answer("merchantAuthentication has no transactionKey", code="E00005")
    return None


def _admit(work: UnitOfWork, call: Call, key: str, caller: Caller) -> None:
    try:
        authentication.check_key(work, key, caller)
    except Refusal as refusal:
        raise Failure("E00007", str(refusal).replace("x_tran_key", "transactionKey")) from None
    if not work.merchant.settings.active:
        raise Failure("E00008", "the account's active setting is off")
    if call.is_report and not Settings.of(work.merchant).transaction_details_api:
        raise Failure("E00011", "the transaction_details_api setting is off")
    if not call.fires_faults:
        fault = faults.fire_on_request_without_payment(work)
        if fault and fault.action is Action.HTTP_ERROR:
            raise Failure("E00001", f"a fault answered HTTP {fault.status} instead")


def _entry(received: Received, masker: Masker, caller: Caller, now: datetime) -> JournalEntry:
    return JournalEntry(
        created_at=now,
        caller=caller.address,
        method=caller.method,
        path=caller.path,
        login=masker.text(received.credential("name")),
        summary=masker.text(received.root.name.removesuffix("Request") if received.root else "API"),
        request=masker.pairs(),
        verdict=Verdict.DONE,
        explanation="",
    )


def _conclude(entry: JournalEntry, received: Received, masker: Masker, answer: Answer) -> str:
    """The reply. The entry gets what may be kept of it."""
    reply = kept = received.reply(answer)
    if answer.content.get("transactionResponse", {}).get("userFields"):
        content = deepcopy(answer.content)
        for field in content["transactionResponse"]["userFields"]:
            field["value"] = masker.value((field["name"][:80],), field["value"])
        kept = received.reply(replace(answer, content=content))
    entry.reply = masker.text(kept[: 2 * MAX_TEXT_LENGTH])  # The journal keeps less still.
    entry.explanation = masker.text(f"{answer.code}: {answer.explanation}")
    entry.verdict = Verdict.ERROR if answer.is_error else Verdict.DONE
    entry.payment_id = answer.payment_id
    return reply


def _record(
    work: UnitOfWork, entry: JournalEntry, masker: Masker, answer: Answer, caller: Caller
) -> None:
    if answer.outcome is None:
        journal.record(work, entry)
        return
    result, request = answer.outcome
    of_result = journal_entries.entry_for(
        result, request, Settings.of(work.merchant), caller, work.now
    )
    for name in ("verdict", "response_code", "reason_code", "payment_id", "split_tender_id"):
        setattr(entry, name, getattr(of_result, name))
    if entry.summary == "createTransaction" and "x_type" in request.field_names:
        entry.summary = of_result.summary
    entry.explanation, *entry.remarks = (
        masker.text(forms.in_element_names(text))
        for text in (of_result.explanation, *of_result.remarks)
    )
    journal_entries.record(work, result, request, entry)
