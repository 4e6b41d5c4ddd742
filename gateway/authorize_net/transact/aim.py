"""A post from a merchant's server. No shopper is there to see a form."""

from gateway.authorize_net.reasons import Reason, Refusal
from gateway.authorize_net.replies import card_present
from gateway.authorize_net.requests.authentication import authenticate
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.transact import answers
from gateway.authorize_net.transact.hosted.receipt import receipt_page
from gateway.authorize_net.transact.pages import Page, error_page
from gateway.authorize_net.transact.relay_plan import Route, plan_route
from gateway.authorize_net.transact.relay_urls import Target
from gateway.authorize_net.transactions import dispatch, forced_results
from gateway.authorize_net.transactions.result import Result
from gateway.services.gateway import Gateway
from gateway.store.unit_of_work import Work
from gateway.web.access import Caller


def take_post(gateway: Gateway, form: Form, caller: Caller) -> Page:
    route = Route()
    if form.flag("x_relay_response") or "x_receipt_link_url" in form:
        route = plan_route(gateway, form, caller, relay_by_default=False)
    with gateway.work(form.get("x_login")) as work:
        target = None
        try:
            authenticate(work, form, caller)
            if route.refusal:
                raise route.refusal
        except Refusal as refusal:
            result = dispatch.refuse(refusal, form, work.merchant.settings)
        else:
            result, target = forced_results.process(work, form), route.target
        answer = answers.conclude(work, result, form, caller, _means(work, result, form, target))
    return answers.deliver(gateway, answer)


def wants_delimited(result: Result, form: Form, *, by_default: bool) -> bool:
    if form.flag("x_relay_response"):
        return False
    if card_present.is_wanted(form):
        return True
    stray_visit = "x_tran_key" not in form and result.reason in (Reason.BAD_LOGIN, Reason.BAD_KEY)
    return form.flag("x_delim_data", by_default and not stray_visit)


def _means(work: Work, result: Result, form: Form, target: Target | None) -> Page | Target | None:
    if target or wants_delimited(
        result, form, by_default=work.merchant.settings.delimited_response
    ):
        return target
    return receipt_page(work, result, form) if result.succeeded else error_page(result)
