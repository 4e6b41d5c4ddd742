"""The steps of a browser payment: the shop's order, then each submission of the payment form."""

import time
from dataclasses import dataclass, replace
from functools import partial

from gateway.authorize_net.publishing import note_for
from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests import fingerprints
from gateway.authorize_net.requests.authentication import authenticate, require_available
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.requests.remarks import ignored
from gateway.authorize_net.requests.request import Origin
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transact import answers
from gateway.authorize_net.transact.answers import Page, PendingReply, error_page
from gateway.authorize_net.transact.hosted import checkouts
from gateway.authorize_net.transact.hosted.payment_form import form_page
from gateway.authorize_net.transact.hosted.receipt import cancelled_page, closed_page, receipt_page
from gateway.authorize_net.transact.relay_urls import RelayPlan, Target, plan_relay
from gateway.authorize_net.transactions import constructors, dispatch
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import CHARGES
from gateway.ledger.split_tenders import GroupStatus
from gateway.services import journal
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway
from gateway.store.records import Checkout, CheckoutStatus
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote

# The account is unknown or inactive, so nothing may be posted in its name.
_NEVER_RELAYED = (Reason.BAD_LOGIN, Reason.UNACCEPTABLE)
# A Direct Post relays these: its fingerprint was right, so the shop did send it.
_RELAYED_IF_DIRECT = (Reason.FINGERPRINT_OUT_OF_TIME, Reason.FINGERPRINT_SPENT)
# These end the order, because no other card would help.
_FINAL_ERRORS = (Reason.BAD_SPLIT_TENDER_ID, Reason.SPLIT_TENDER_CLOSED, Reason.BAD_CURRENCY)
_SHOPPER_TYPES_THEM = "with x_show_form, the shopper gives the card or account on the form"
_RESUMED = (
    "This fingerprint has been used, by a form that took a partial payment. "
    "The real gateway probably answers reason 98."
)
_POLL_SECONDS = 0.05


@dataclass(frozen=True, slots=True)
class BrowserRequest:
    """One request from a shopper's browser. Each public method answers it in one way."""

    work: UnitOfWork
    caller: Caller
    plan: RelayPlan
    direct: bool  # The card came from the shop's own page, not from our form.
    copies_address: bool = False

    def refuse(self, form: Form, refusal: ReasonCodeError) -> PendingReply:
        merchant = self.work.merchant
        result = dispatch.refuse(refusal, read_request(form, merchant), Settings.of(merchant))
        is_due = self.plan.always or (self.direct and refusal.reason in _RELAYED_IF_DIRECT)
        if is_due and self.plan.target and refusal.reason not in _NEVER_RELAYED:
            return self._conclude(result, self.plan.target)
        return self._conclude(result, None if self._is_text(form) else error_page(result))

    def show_form(
        self, checkout: Checkout, form: Form, explanation: str, test_card: str = ""
    ) -> PendingReply:
        """Show the order as it stands: its form, unless its split tender has ended meanwhile."""
        group = checkouts.group_of(self.work, checkout)
        if group and not group.is_open:
            explanation = f"split tender {group.id} is {group.status}, so the form takes no more"
            return self._show(explanation, form, closed_page(self.work, form, group))
        self.work.checkouts.put(checkout)
        page = form_page(self.work, checkout, self.copies_address, test_card=test_card)
        return self._show(explanation, form, page)

    def charge(self, checkout: Checkout, form: Form) -> PendingReply:
        work, plan = self.work, self.plan
        result = dispatch.submit(work, read_request(form, work.merchant))
        if result.had_effect and checkout.fingerprint:
            fingerprints.spend(work, checkout.fingerprint, checkout.token)
            checkout.fingerprint = None
        is_short = False
        if result.reason == Reason.PARTIALLY_APPROVED and result.group:
            is_short = result.group.status is GroupStatus.HELD
            checkout.split_tender_id = result.group.id
            checkout.payment_count += 1
        is_paid = result.succeeded and not is_short
        is_relayed_if_direct = is_short or result.response_code == 2

        if plan.target and (is_paid or plan.always or (self.direct and is_relayed_if_direct)):
            return self._end(checkout, result, plan.target)
        if self._is_text(form):
            return self._conclude(result, None)
        if is_paid:
            return self._end(checkout, result, receipt_page(work, result, form))
        if result.reason in _FINAL_ERRORS or (self.direct and not plan.is_on and not is_short):
            return self._conclude(result, error_page(result))
        self.work.checkouts.put(checkout)
        page = form_page(work, checkout, self.copies_address, attempt=form, result=result)
        return self._conclude(result, page)

    def cancel(self, checkout: Checkout) -> PendingReply:
        order = checkouts.order_of(checkout)
        page = cancelled_page(self.work, checkout)
        group = checkouts.group_of(self.work, checkout)
        if group and group.status is GroupStatus.COMPLETED:
            explanation = f"split tender {group.id} is completed, so nothing was cancelled"
            return self._show(explanation, order, closed_page(self.work, order, group))
        checkout.status = CheckoutStatus.CANCELLED
        self.work.checkouts.put(checkout)
        if group is None or not group.is_open:
            return self._show("the shopper cancelled", order, page)
        sale = read_request(order, self.work.merchant)
        void = constructors.void_group(
            group.id,
            Origin(faults=()),
            order=sale.order,
            custom_fields=sale.custom_fields,
            reply=replace(sale.reply, email_customer=False),  # The order came to nothing.
        )
        return self._conclude(dispatch.submit(self.work, void), page)

    def repeat_last_page(self, checkout: Checkout, action: str) -> PendingReply:
        order = checkouts.order_of(checkout)
        if checkout.status is CheckoutStatus.CANCELLED:
            # A redirect would make the browser's Back button bounce off this page.
            page = cancelled_page(self.work, checkout, may_redirect=action != checkouts.SHOW)
        else:
            page = Page(checkout.answer, "the order's closing page, again")
        explanation = "the shopper came back after the order had ended; nothing was charged"
        answer = self._show(explanation, order, page)
        if checkout.status is CheckoutStatus.RELAYING:
            seconds = Settings.of(self.work.merchant).relay_timeout_seconds + 1
            answer.await_earlier = partial(
                _await_relay, answer.entry.login, checkout.token, seconds
            )
        return answer

    def _end(self, checkout: Checkout, result: Result, by: Page | Target) -> PendingReply:
        """Answer, and close the checkout. An error leaves it open for the shopper to correct."""
        answer = self._conclude(result, by)
        if result.had_effect and not self.direct:
            checkout.answer = answer.page.body
            checkout.status = CheckoutStatus.RELAYING if answer.relay else CheckoutStatus.FINISHED
            self.work.checkouts.put(checkout)
            if answer.relay:
                answer.relay.checkout = checkout
        return answer

    def _show(self, explanation: str, form: Form, page: Page) -> PendingReply:
        """Journal a request that had no result, and answer with a page."""
        work, settings = self.work, Settings.of(self.work.merchant)
        entry = note_for(explanation, read_request(form, work.merchant), settings, self.caller)
        entry.reply = page.in_journal
        journal.publish(work, entry)
        return PendingReply(entry, page)

    def _conclude(self, result: Result, by: Page | Target | None) -> PendingReply:
        return answers.conclude(self.work, result, self.caller, by, silent_post=not self.plan.is_on)

    def _is_text(self, form: Form) -> bool:
        """Tell whether to reply with text. The vendor's SDKs put `x_delim_data` on every form."""
        return self.direct and not self.plan.is_on and form.flag("x_delim_data")


def take_order(work: UnitOfWork, form: Form, caller: Caller, plan: RelayPlan) -> PendingReply:
    """Show the hosted form, or charge at once."""
    browser = BrowserRequest(work, caller, plan, direct="x_show_form" not in form)
    try:
        checkout = checkouts.new_checkout(work, form, authenticate(work, form, caller))
        _check_flow(form, plan)
        order = form if browser.direct else checkouts.order_of(checkout)
        still_to_come = checkouts.shopper_inputs(Settings.of(work.merchant))
        dispatch.check_order(work, read_request(order, work.merchant), still_to_come)
    except ReasonCodeError as refusal:
        if refusal.reason == Reason.FINGERPRINT_SPENT and not browser.direct:
            return _resume(browser, form, refusal)
        return browser.refuse(form, refusal)
    work.remarks += plan.remarks_on(form)
    if browser.direct:
        return browser.charge(checkout, form)
    work.remarks += ignored(checkouts.dropped_fields(form), _SHOPPER_TYPES_THEM)
    return browser.show_form(checkout, form, "the payment form was shown")


def is_form_submission(form: Form) -> bool:
    return bool(form.custom) and bool(checkouts.page_input(form, checkouts.TOKEN))


def plan_for_submission(gateway: Gateway, submitted: Form, caller: Caller) -> RelayPlan:
    token = checkouts.page_input(submitted, checkouts.TOKEN)
    if checkout := _find(gateway, submitted.get("x_login"), token):
        return plan_relay(gateway, checkouts.order_of(checkout), caller, from_browser=True)
    return RelayPlan()


def take_submission(work: UnitOfWork, form: Form, caller: Caller, plan: RelayPlan) -> PendingReply:
    copies_address = bool(checkouts.page_input(form, checkouts.COPY_ADDRESS))
    browser = BrowserRequest(work, caller, plan, direct=False, copies_address=copies_address)
    if checkout := work.checkouts.with_token(checkouts.page_input(form, checkouts.TOKEN)):
        return _handle_submission(browser, _current(work, checkout, form), form)
    explanation = "this payment form is not one that the gateway still holds"
    return browser.refuse(form, ReasonCodeError(Reason.SESSION_EXPIRED, explanation))


def _check_flow(form: Form, plan: RelayPlan) -> None:
    if plan.refusal:
        raise plan.refusal
    if "x_show_form" in form:
        if (kind := form.get("x_show_form")).upper() != "PAYMENT_FORM":
            raise ReasonCodeError(
                Reason.BAD_FORM_TYPE, f"x_show_form is {quote(kind)}, not PAYMENT_FORM"
            )
        if "x_adc_relay_response" in form or "x_adc_relay_url" in form:
            raise ReasonCodeError(
                Reason.RETIRED_INTEGRATION, "use x_relay_response and x_relay_url"
            )
    if form.type not in CHARGES:
        raise ReasonCodeError(Reason.BAD_TYPE, "a browser may only send AUTH_CAPTURE or AUTH_ONLY")


def _resume(browser: BrowserRequest, form: Form, refusal: ReasonCodeError) -> PendingReply:
    """Answer the shop's post again, as after a reload: with its order, if that is partly paid."""
    work = browser.work
    repeated = checkouts.new_checkout(work, form, fingerprints.digest_of(work, form))
    checkout = checkouts.find_duplicate(work, repeated)
    if checkout is None or not checkouts.is_partly_paid(checkout):
        return browser.refuse(form, refusal)
    work.remarks.append(_RESUMED)
    return browser.show_form(checkout, form, "the order was shown as it stands")


def _current(work: UnitOfWork, checkout: Checkout, submitted: Form) -> Checkout:
    """Follow an order that was opened twice to the checkout in which a card was tried."""
    other = checkouts.find_duplicate(work, checkout)
    if other is None:
        return checkout
    is_paying = not checkouts.page_input(submitted, checkouts.ACTION)
    # A new payment with the used fingerprint is reason 98, as at the real gateway.
    return checkout if is_paying and not checkouts.is_partly_paid(other) else other


def _handle_submission(
    browser: BrowserRequest, checkout: Checkout, submitted: Form
) -> PendingReply:
    work = browser.work
    action = checkouts.page_input(submitted, checkouts.ACTION)
    if checkout.status is not CheckoutStatus.OPEN:
        return browser.repeat_last_page(checkout, action)
    checkouts.take_edits(work, checkout, submitted)
    form = checkouts.attempt(work, checkout, submitted)
    if action == checkouts.CANCEL:
        return browser.cancel(checkout)
    if action == checkouts.SHOW:
        return browser.show_form(checkout, form, "the order was shown as it stands")
    if checkouts.page_input(submitted, checkouts.PROGRESS) != checkouts.progress_of(work, checkout):
        explanation = "a page with an earlier balance was sent; nothing was charged"
        return browser.show_form(checkout, form, explanation)
    if number := checkouts.page_input(submitted, checkouts.TEST_CARD):
        return browser.show_form(checkout, form, "a test card was filled in", test_card=number)
    try:
        require_available(work, browser.caller)
        if checkout.fingerprint:  # Another tab may have paid with it since this page was shown.
            fingerprints.require_unspent(work, form, checkout.fingerprint)
        if browser.plan.refusal:
            raise browser.plan.refusal
    except ReasonCodeError as refusal:
        return browser.refuse(form, refusal)
    return browser.charge(checkout, form)


def _find(gateway: Gateway, login: str, token: str) -> Checkout | None:
    with gateway.view(login) as work:
        return work.checkouts.with_token(token)


def _await_relay(login: str, token: str, seconds: float, gateway: Gateway) -> Page | None:
    """Wait for the first click's relay. After a double click the browser shows this answer."""
    deadline = time.monotonic() + seconds
    with gateway.relay_slots.take(login) as has_slot:
        while (
            has_slot and time.monotonic() < deadline and (checkout := _find(gateway, login, token))
        ):
            if checkout.status is not CheckoutStatus.RELAYING:
                return Page(checkout.answer)
            time.sleep(_POLL_SECONDS)  # The relay may be in another process.
    return None
