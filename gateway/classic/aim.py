"""A post from a merchant's server. No shopper is there to see a form."""

from gateway.access import Caller
from gateway.authnet import faulting, processing
from gateway.authnet.authentication import authenticate
from gateway.authnet.form import Form
from gateway.authnet.reasons import Reason, Refusal
from gateway.authnet.result import Result
from gateway.classic import answering, card_present
from gateway.classic.browser.receipt import receipt_page
from gateway.classic.browser.routing import Route, plan_route
from gateway.classic.pages import Page, error_page
from gateway.classic.relaying import Target
from gateway.services.core import Gateway
from gateway.store.work import Work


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
            result = processing.refuse(refusal, form, work.merchant.settings)
        else:
            result, target = faulting.process(work, form), route.target
        answer = answering.conclude(work, result, form, caller, _means(work, result, form, target))
    return answering.deliver(gateway, answer)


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
