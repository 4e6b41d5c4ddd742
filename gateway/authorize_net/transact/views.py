"""The route of transact.dll: read the form, choose its flow, and send the answer."""

from collections.abc import Callable
from functools import partial

from flask import Blueprint, Response
from flask import request as http_request
from flask.blueprints import BlueprintSetupState
from werkzeug.routing import BaseConverter

from gateway.authorize_net.publishing import entry_for
from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.replies.values import Signer
from gateway.authorize_net.requests import masking
from gateway.authorize_net.requests.authentication import is_from_browser, unknown_login
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.settings import DEFAULTS
from gateway.authorize_net.transact import aim, answers, form_body
from gateway.authorize_net.transact.answers import Page, error_page
from gateway.authorize_net.transact.hosted import flow
from gateway.authorize_net.transact.relay_urls import RelayPlan, plan_relay
from gateway.authorize_net.transactions import dispatch
from gateway.authorize_net.transactions.result import Result
from gateway.services import merchants
from gateway.store.records import JournalEntry
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.masking import HIDDEN
from gateway.values.text import to_wire
from gateway.web.bodies import Unreadable
from gateway.web.exchange import Exchange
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
    return _FormExchange().serve()


route_any_method(blueprint, "/<transact:_path>", transact_dll)


class _FormExchange(Exchange):
    form = Form(())
    plan = RelayPlan()

    def read(self) -> str:
        form = self.form = Form(form_body.read_pairs(http_request.environ))
        if self.caller.method not in ("POST", "GET"):
            raise Unreadable("only POST and GET are accepted")
        if flow.is_form_submission(form):
            self.plan = flow.plan_for_submission(self.gateway, form, self.caller)
        elif is_from_browser(form) or form.flag("x_relay_response") or "x_receipt_link_url" in form:
            self.plan = plan_relay(
                self.gateway, form, self.caller, from_browser=is_from_browser(form)
            )
        return form.get("x_login")

    def handle(self, work: UnitOfWork) -> Callable[[], Response]:
        if flow.is_form_submission(self.form):
            take = flow.take_submission
        else:
            take = flow.take_order if is_from_browser(self.form) else aim.take_post
        answer = take(work, self.form, self.caller, self.plan)
        return lambda: _response(answers.deliver(self.gateway, answer), answer.entry)

    def refuse(self, error: Exception) -> tuple[JournalEntry, Callable[[], Response]]:
        form = self.form
        if isinstance(error, Unreadable):
            refusal = ReasonCodeError(Reason.UNACCEPTABLE, str(error))
        elif merchants.exists(self.gateway, form.get("x_tran_key")):
            refusal = ReasonCodeError(Reason.BAD_LOGIN, "x_login and x_tran_key have been swapped")
            form = Form([("x_login", HIDDEN), *form.without({"x_login"})])
        else:
            refusal = unknown_login(form)
        result = dispatch.refuse(refusal, read_request(form, None), DEFAULTS)
        entry, login = entry_for(result, DEFAULTS, self.caller), form.get("x_login")
        entry.login, entry.explanation = map(masking.hide_assignments, (login, entry.explanation))
        page = answers.render(result, Signer(login), entry, _page_unless_delimited(result, form))
        return entry, partial(_response, page, entry)

    def internal_error(self) -> Response:
        refusal = ReasonCodeError(Reason.INTERNAL_ERROR, "an internal error")
        result = Result.refused(read_request(self.form, None), refusal)
        line = answers.direct_reply(result.as_sent, Signer(self.form.get("x_login"))).line
        return _response(_page_unless_delimited(result, self.form) or Page(line))


def _response(page: Page, entry: JournalEntry | None = None) -> Response:
    response = Response(to_wire(page.body), headers=_HEADERS)
    response.headers.update(headers_for_merchant_html())  # Even a reply echoes the caller's text.
    if _JOURNAL_HEADER in http_request.headers:
        response.headers[_JOURNAL_HEADER] = str(entry.id if entry else 0)
    if page.location:
        response.status_code, response.location = 303, page.location
    return response


def _page_unless_delimited(result: Result, form: Form) -> Page | None:
    on_a_form = "x_show_form" in form or flow.is_form_submission(form)
    as_text = aim.wants_delimited(result, form, by_default=not is_from_browser(form))
    return None if as_text and not on_a_form else error_page(result)
