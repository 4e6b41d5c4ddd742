"""One request to transact.dll: choose its flow, and answer those that reach no merchant."""

from gateway.authorize_net import journal_entries
from gateway.authorize_net.reasons import Reason, Refusal
from gateway.authorize_net.replies.values import Signer
from gateway.authorize_net.requests import masking
from gateway.authorize_net.requests.authentication import comes_from_a_browser, unknown_login
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.settings import DEFAULTS
from gateway.authorize_net.transact import aim, answers
from gateway.authorize_net.transact.hosted import submissions
from gateway.authorize_net.transact.pages import Page, error_page
from gateway.authorize_net.transactions import dispatch
from gateway.authorize_net.transactions.result import Result
from gateway.privacy import HIDDEN
from gateway.services import journal, merchants
from gateway.services.gateway import Gateway, UnknownMerchant
from gateway.web.access import Caller


def transact(gateway: Gateway, form: Form, caller: Caller) -> Page:
    if caller.method not in ("POST", "GET"):
        refusal = Refusal(Reason.UNACCEPTABLE, "only POST and GET are accepted")
        return turn_away(gateway, form, caller, refusal)
    masking.masked(form)  # Now, so that a huge request is not searched under the lock.
    try:
        if submissions.is_form_submission(form):
            return submissions.submit_form(gateway, form, caller)
        if comes_from_a_browser(form):
            return submissions.take_order(gateway, form, caller)
        return aim.take_post(gateway, form, caller)
    except UnknownMerchant:
        refusal = unknown_login(form)
    if merchants.exists(gateway, form.get("x_tran_key")):
        refusal = Refusal(Reason.BAD_LOGIN, "x_login and x_tran_key have been swapped")
        form = Form([("x_login", HIDDEN), *form.without({"x_login"})])
    return turn_away(gateway, form, caller, refusal)


def turn_away(gateway: Gateway, form: Form, caller: Caller, refusal: Refusal) -> Page:
    signer = Signer(form.get("x_login"))
    result = dispatch.refuse(refusal, form, DEFAULTS)
    entry = journal_entries.entry_for(result, form, DEFAULTS, caller, gateway.real_time())
    page = answers.render(result, form, signer, entry, _page_unless_delimited(result, form))
    journal.record_unowned(gateway, entry)
    journal.announce(entry)
    return page


def apologise(form: Form) -> Page:
    """The reply when the emulator itself has failed. It needs no database."""
    result = Result.refused(Refusal(Reason.INTERNAL_ERROR, "an internal error"))
    page = _page_unless_delimited(result, form)
    return page or Page(answers.direct_reply(result, form, Signer(form.get("x_login"))).line)


def _page_unless_delimited(result: Result, form: Form) -> Page | None:
    on_a_form = "x_show_form" in form or submissions.is_form_submission(form)
    as_text = aim.wants_delimited(result, form, by_default=not comes_from_a_browser(form))
    return None if as_text and not on_a_form else error_page(result)
