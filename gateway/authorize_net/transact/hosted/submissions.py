"""The two requests of a browser payment: the shop's order, and each submission of our form."""

import time

from gateway.authorize_net.reasons import Reason, Refusal
from gateway.authorize_net.requests import fingerprints
from gateway.authorize_net.requests.authentication import authenticate, require_available
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transact import answers
from gateway.authorize_net.transact.answers import Answer, Page
from gateway.authorize_net.transact.hosted import checkouts
from gateway.authorize_net.transact.hosted.flow import Visit
from gateway.authorize_net.transact.relay_urls import RelayPlan, plan_relay
from gateway.authorize_net.transactions import dispatch
from gateway.authorize_net.vocabulary import CHARGES
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway
from gateway.store.records import Checkout, CheckoutStatus
from gateway.text import quote

_POLL_SECONDS = 0.05


def take_order(gateway: Gateway, form: Form, caller: Caller) -> Page:
    """Show the hosted form, or charge at once."""
    plan = plan_relay(gateway, form, caller, relay_by_default=True)
    with gateway.work(form.get("x_login")) as work:
        visit = Visit(work, caller, plan, direct="x_show_form" not in form)
        try:
            checkout = checkouts.new_checkout(work, form, authenticate(work, form, caller))
            _check_flow(form, plan)
            order = form if visit.direct else checkouts.order_of(checkout)
            dispatch.check_order(
                work, read_request(order), checkouts.shopper_inputs(Settings.of(work.merchant))
            )
        except Refusal as refusal:
            answer = visit.refuse(form, refusal)
        else:
            if visit.direct:
                answer = visit.charge(checkout, form)
            else:
                answer = visit.show_form(checkout, form, "the payment form was shown")
    return answers.deliver(gateway, answer)


def is_form_submission(form: Form) -> bool:
    return bool(form.custom) and bool(checkouts.page_input(form, checkouts.TOKEN))


def submit_form(gateway: Gateway, submitted: Form, caller: Caller) -> Page:
    login, token = submitted.get("x_login"), checkouts.page_input(submitted, checkouts.TOKEN)
    checkout = _find(gateway, login, token)
    plan = RelayPlan()
    if checkout is not None:
        plan = plan_relay(gateway, checkouts.order_of(checkout), caller, relay_by_default=True)
    with gateway.work(login) as work:
        copies_address = bool(checkouts.page_input(submitted, checkouts.COPY_ADDRESS))
        visit = Visit(work, caller, plan, direct=False, copies_address=copies_address)
        checkout = work.checkouts.with_token(token)  # Again, now under the lock.
        if checkout is None:
            explanation = "this payment form is not one that the gateway still holds"
            answer = visit.refuse(submitted, Refusal(Reason.SESSION_EXPIRED, explanation))
        else:
            answer = _act(visit, checkout, submitted)
        wait_seconds = Settings.of(work.merchant).relay_timeout_seconds + 1
    page = answers.deliver(gateway, answer)
    if checkout and checkout.status is CheckoutStatus.RELAYING and answer.relay is None:
        return _await_relay(gateway, login, token, wait_seconds) or page
    return page


def _check_flow(form: Form, plan: RelayPlan) -> None:
    if plan.refusal:
        raise plan.refusal
    if "x_show_form" in form:
        if (kind := form.get("x_show_form")).upper() != "PAYMENT_FORM":
            raise Refusal(Reason.BAD_FORM_TYPE, f"x_show_form is {quote(kind)}, not PAYMENT_FORM")
        if "x_adc_relay_response" in form or "x_adc_relay_url" in form:
            raise Refusal(Reason.RETIRED_INTEGRATION, "use x_relay_response and x_relay_url")
    if form.type not in CHARGES:
        raise Refusal(Reason.BAD_TYPE, "a browser may only send AUTH_CAPTURE or AUTH_ONLY")


def _act(visit: Visit, checkout: Checkout, submitted: Form) -> Answer:
    work = visit.work
    if checkout.status is not CheckoutStatus.OPEN:
        return visit.repeat_ending(checkout)
    checkouts.take_edits(checkout, submitted, Settings.of(work.merchant))
    form = checkouts.attempt(work, checkout, submitted)
    if checkouts.page_input(submitted, checkouts.ACTION) == "cancel":
        return visit.cancel(checkout)
    if checkouts.page_input(submitted, checkouts.PAYMENT_COUNT) != str(checkout.payment_count):
        explanation = "a page from before the last payment was sent again; nothing was charged"
        return visit.show_form(checkout, form, explanation)
    if number := checkouts.page_input(submitted, checkouts.TEST_CARD):
        return visit.show_form(checkout, form, "a test card was filled in", test_card=number)
    try:
        require_available(work, visit.caller)
        if checkout.fingerprint:  # Another tab may have paid with it since this page was shown.
            fingerprints.require_unspent(work, form, checkout.fingerprint)
        if visit.plan.refusal:
            raise visit.plan.refusal
    except Refusal as refusal:
        return visit.refuse(form, refusal)
    return visit.charge(checkout, form)


def _find(gateway: Gateway, login: str, token: str) -> Checkout | None:
    with gateway.view(login) as work:
        return work.checkouts.with_token(token)


def _await_relay(gateway: Gateway, login: str, token: str, seconds: float) -> Page | None:
    """After a double click the browser shows the second answer, so it must be the merchant's."""
    deadline = time.monotonic() + seconds
    if not gateway.relay_slots.acquire(blocking=False):
        return None
    try:
        while time.monotonic() < deadline and (checkout := _find(gateway, login, token)):
            if checkout.status is not CheckoutStatus.RELAYING:
                return Page(checkout.answer)
            time.sleep(_POLL_SECONDS)  # The relay may be in another process.
    finally:
        gateway.relay_slots.release()
    return None
