"""The route of transact.dll: read the form, choose its flow, and send the answer."""

from dataclasses import replace

from flask import Blueprint, Response
from flask import request as http_request
from flask.blueprints import BlueprintSetupState
from werkzeug.routing import BaseConverter

from gateway.authorize_net import journal_entries
from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.replies.values import Signer
from gateway.authorize_net.requests import masking
from gateway.authorize_net.requests.authentication import is_from_browser, unknown_login
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings import DEFAULTS
from gateway.authorize_net.transact import aim, answers, form_body
from gateway.authorize_net.transact.answers import Page, error_page
from gateway.authorize_net.transact.hosted import flow
from gateway.authorize_net.transactions import dispatch
from gateway.authorize_net.transactions.result import Result
from gateway.services import journal, merchants
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway, UnknownMerchant
from gateway.values.masking import HIDDEN
from gateway.values.text import to_wire
from gateway.web.bodies import Unreadable, discard_unread
from gateway.web.context import current_caller, current_gateway
from gateway.web.fault_responses import apply_fault
from gateway.web.payment_hosts import headers_for_merchant_html
from gateway.web.routes import route_any_method

_HEADERS = [
    ("Content-Type", "text/html"),
    ("Cache-Control", "private, must-revalidate, max-age=0"),
    ("Expires", "Tue, 01 Jan 1980 00:00:00 GMT"),
]

# Our own client sends this, to learn its journal entry's id. No other reply has it.
_JOURNAL_HEADER = "Tenderbox-Journal-Entry"

blueprint = Blueprint("transact", __name__)


class TransactPath(BaseConverter):
    """Matches the path as the vendor's server does: in any case, and with any extra slashes."""

    regex = r"(?i:gateway/+transact\.dll/*)"
    part_isolating = False


@blueprint.record_once
def _add_converter(state: BlueprintSetupState) -> None:
    state.app.url_map.converters["transact"] = TransactPath


def transact_dll(_path: str) -> Response:
    gateway, form, was_read = current_gateway(), Form([]), False
    try:
        caller = current_caller()
        try:
            form, was_read = Form(form_body.read_pairs(http_request.environ)), True
        except Unreadable as error:
            page = _refuse(gateway, form, caller, ReasonCodeError(Reason.UNACCEPTABLE, str(error)))
        else:
            page = choose_flow(gateway, form, caller)
    except Exception:
        journal.log.exception("transact.dll failed, and answered with reason 19")
        page = _internal_error(form)
    response = Response(to_wire(page.body), headers=_HEADERS)
    response.headers.update(headers_for_merchant_html())  # Even a reply echoes the caller's text.
    if _JOURNAL_HEADER in http_request.headers:
        response.headers[_JOURNAL_HEADER] = str(page.entry_id)
    if page.location:
        response.status_code, response.location = 303, page.location
    return apply_fault(page.fault, response if was_read else discard_unread(response))


route_any_method(blueprint, "/<transact:_path>", transact_dll)


def choose_flow(gateway: Gateway, form: Form, caller: Caller) -> Page:
    if caller.method not in ("POST", "GET"):
        refusal = ReasonCodeError(Reason.UNACCEPTABLE, "only POST and GET are accepted")
        return _refuse(gateway, form, caller, refusal)
    masking.masked(form)  # Now, so that a huge request is not searched under the lock.
    try:
        if flow.is_form_submission(form):
            return flow.submit_form(gateway, form, caller)
        if is_from_browser(form):
            return flow.take_order(gateway, form, caller)
        return aim.take_post(gateway, form, read_request(form), caller)
    except UnknownMerchant:
        refusal = unknown_login(form)
    if merchants.exists(gateway, form.get("x_tran_key")):
        refusal = ReasonCodeError(Reason.BAD_LOGIN, "x_login and x_tran_key have been swapped")
        form = Form([("x_login", HIDDEN), *form.without({"x_login"})])
    return _refuse(gateway, form, caller, refusal)


def _refuse(gateway: Gateway, form: Form, caller: Caller, refusal: ReasonCodeError) -> Page:
    """Answer and journal a request that reaches no merchant."""
    request = read_request(form)
    result = dispatch.refuse(refusal, request, DEFAULTS)
    entry = journal_entries.entry_for(result, request, DEFAULTS, caller, gateway.real_time())
    page = _page_unless_delimited(result, form, request)
    page = answers.render(result, request, Signer(request.login), entry, page)
    journal.record_without_merchant(gateway, entry)
    journal.log_entry(entry)
    return replace(page, entry_id=entry.id)


def _internal_error(form: Form) -> Page:
    """Build the reply for when the emulator itself has failed. It needs no database."""
    request = read_request(form)
    result = Result.refused(ReasonCodeError(Reason.INTERNAL_ERROR, "an internal error"))
    page = _page_unless_delimited(result, form, request)
    return page or Page(answers.direct_reply(result, request, Signer(request.login)).line)


def _page_unless_delimited(result: Result, form: Form, request: Request) -> Page | None:
    on_a_form = "x_show_form" in form or flow.is_form_submission(form)
    as_text = aim.wants_delimited(result, form, request, by_default=not is_from_browser(form))
    return None if as_text and not on_a_form else error_page(result)
