"""AIM: a post from a merchant's server, answered with delimited text or a relay."""

from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.replies import card_present
from gateway.authorize_net.requests.authentication import authenticate
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.requests.remarks import ignored
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transact import answers
from gateway.authorize_net.transact.answers import Page, PendingReply, error_page
from gateway.authorize_net.transact.hosted.receipt import receipt_page
from gateway.authorize_net.transact.relay_urls import RelayPlan
from gateway.authorize_net.transactions import dispatch
from gateway.authorize_net.transactions.result import Result
from gateway.services.callers import Caller
from gateway.store.unit_of_work import UnitOfWork


def take_post(work: UnitOfWork, form: Form, caller: Caller, plan: RelayPlan) -> PendingReply:
    request, target = read_request(form, work.merchant), None
    work.remarks += plan.remarks_on(form)
    if plan.is_on and form.flag("x_delim_data"):
        work.remarks += ignored(["x_delim_data"], "with a relay, the reply is the relay's answer")
    try:
        authenticate(work, form, caller)
        if plan.refusal:
            raise plan.refusal
    except ReasonCodeError as refusal:
        result = dispatch.refuse(refusal, request, Settings.of(work.merchant))
    else:
        result, target = dispatch.submit(work, request), plan.target
    return answers.conclude(work, result, caller, target or _page(work, result, form))


def wants_delimited(result: Result, form: Form, *, by_default: bool) -> bool:
    if form.flag("x_relay_response"):
        return False
    if card_present.is_wanted(result.request):
        return True
    is_unauthenticated = result.reason in (Reason.BAD_LOGIN, Reason.BAD_KEY)
    lacks_credentials = is_unauthenticated and "x_tran_key" not in form
    return form.flag("x_delim_data", by_default and not lacks_credentials)


def _page(work: UnitOfWork, result: Result, form: Form) -> Page | None:
    """Choose the page to answer with, or None for a delimited reply."""
    by_default = Settings.of(work.merchant).delimited_response
    if wants_delimited(result, form, by_default=by_default):
        return None
    if not by_default and "x_delim_data" not in form:
        work.remarks.append(
            "The reply is a page: x_delim_data is absent, and delimited_response is off."
        )
    return receipt_page(work, result, form) if result.succeeded else error_page(result)
