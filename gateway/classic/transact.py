"""One request to transact.dll: admit it, process it, journal it, commit, then relay or reply."""

from functools import partial

from gateway.access import Caller
from gateway.accounts.merchant import Merchant
from gateway.authnet import journalling, masking, processing
from gateway.authnet.authentication import authenticate, unknown_login
from gateway.authnet.form import Form
from gateway.authnet.reasons import Reason, Refusal
from gateway.authnet.reply import Signer
from gateway.authnet.result import Result
from gateway.classic import delimited, pages, relaying
from gateway.services import deliveries, journal
from gateway.services.core import Gateway, UnknownMerchant
from gateway.store.records import JournalEntry
from gateway.text import to_wire


def transact(gateway: Gateway, form: Form, caller: Caller) -> bytes:
    if caller.method not in ("POST", "GET"):
        refusal = Refusal(Reason.UNACCEPTABLE, "only POST and GET are accepted")
        return turn_away(gateway, form, caller, refusal)
    try:
        if form.flag("x_relay_response"):
            return _answer_by_relay(gateway, form, caller)
        return _answer_directly(gateway, form, caller)
    except UnknownMerchant:
        return turn_away(gateway, form, caller, unknown_login(form))


def turn_away(gateway: Gateway, form: Form, caller: Caller, refusal: Refusal) -> bytes:
    """Refuse a request that reached no merchant."""
    signer = Signer(form.get("x_login"))
    result = processing.refuse(refusal, form, signer.settings)
    entry = journalling.entry_for(result, form, signer.settings, caller, gateway.real_time())
    reply = _reply(result, form, signer, entry)
    journal.record_unowned(gateway, entry)
    journal.announce(entry)
    return reply


def apologise(form: Form) -> bytes:
    """The reply when the emulator itself has failed. It needs no database."""
    signer = Signer(form.get("x_login"))
    result = Result.refused(Refusal(Reason.INTERNAL_ERROR, "an internal error"))
    if _wants_delimited(result, form, signer):
        return to_wire(delimited.build(result, form, signer).line)
    return to_wire(pages.error_page(result))


def _answer_directly(
    gateway: Gateway, form: Form, caller: Caller, refusal: Refusal | None = None
) -> bytes:
    with gateway.work(form.get("x_login")) as work:
        merchant = work.merchant
        if refusal := refusal or _refusal_at_the_door(merchant, form, caller):
            result = processing.refuse(refusal, form, merchant.settings)
        else:
            result = processing.process(work, form)
        entry = journalling.entry_for(result, form, merchant.settings, caller, work.now)
        reply = _reply(result, form, Signer.of(merchant), entry)
        journal.record(work.journal, entry)
    journal.announce(entry)
    return reply


def _answer_by_relay(gateway: Gateway, form: Form, caller: Caller) -> bytes:
    login = form.get("x_login")
    with gateway.view(login) as work:
        merchant = work.merchant
    try:
        if refusal := _refusal_at_the_door(merchant, form, caller):
            raise refusal
        target = relaying.choose_target(form, merchant.settings, caller, gateway.config)
    except Refusal as refusal:
        return _answer_directly(gateway, form, caller, refusal)

    with gateway.work(login) as work:
        result = processing.process(work, form)
        entry = journalling.entry_for(result, form, merchant.settings, caller, work.now)
        entry.reply = "(the merchant's answer to the relay)"
        journal.record(work.journal, entry)
        relay = relaying.prepare(work, target, result, form, entry)

    mask = partial(masking.mask_text, form)
    outcome = deliveries.deliver_now(gateway, login, relay.delivery, relay.post, mask)
    if outcome.failure:
        journal.announce(entry, f"; the relay failed: {relay.delivery.failure}")
        return to_wire(pages.relay_failure_page(result))
    journal.announce(entry, f"; relayed in {relay.delivery.duration_ms} ms")
    return outcome.answer


def _refusal_at_the_door(merchant: Merchant, form: Form, caller: Caller) -> Refusal | None:
    if caller.method == "GET" and not merchant.era.accepts_get:
        return Refusal(Reason.UNACCEPTABLE, f"the gateway of {merchant.settings.era} takes no GET")
    try:
        authenticate(merchant, form, caller)
    except Refusal as refusal:
        return refusal
    return None


def _wants_delimited(result: Result, form: Form, signer: Signer) -> bool:
    if form.flag("x_relay_response"):
        return False
    from_a_browser = "x_tran_key" not in form and result.reason in (13, 103)
    return form.flag("x_delim_data", signer.settings.delimited_response and not from_a_browser)


def _reply(result: Result, form: Form, signer: Signer, entry: JournalEntry) -> bytes:
    """Render the reply, and put its masked twin in the journal entry."""
    if not _wants_delimited(result, form, signer):
        entry.reply = pages.result_page(result)
        return to_wire(entry.reply)
    sent = delimited.build(result, form, signer)
    kept_form = masking.masked(form)
    kept = sent if kept_form is form else delimited.build(result, kept_form, signer)
    entry.reply, entry.reply_values = kept.line, kept.values
    entry.remarks += kept.remarks()
    return to_wire(entry.reply if kept is sent else sent.line)
