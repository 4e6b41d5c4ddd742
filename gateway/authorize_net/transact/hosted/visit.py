"""What a shopper sees next: the form, a receipt, the merchant's answer or an error."""

from dataclasses import dataclass

from gateway.authorize_net.reasons import Reason, Refusal
from gateway.authorize_net.requests import fingerprints
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.transact import answers
from gateway.authorize_net.transact.answers import Answer
from gateway.authorize_net.transact.hosted import checkouts
from gateway.authorize_net.transact.hosted.payment_form import form_page
from gateway.authorize_net.transact.hosted.receipt import cancelled_page, receipt_page
from gateway.authorize_net.transact.pages import Page, error_page
from gateway.authorize_net.transact.relay_plan import Route
from gateway.authorize_net.transact.relay_urls import Target
from gateway.authorize_net.transactions import dispatch, forced_results
from gateway.authorize_net.transactions.result import Result
from gateway.ledger.split_tenders import GroupStatus
from gateway.store.records import Checkout, CheckoutStatus
from gateway.store.unit_of_work import Work
from gateway.web.access import Caller

# The account is unknown or shut, so nothing may be posted in its name.
_NEVER_RELAYED = (Reason.BAD_LOGIN, Reason.UNACCEPTABLE)
# No other card would help.
_DEAD_ENDS = (Reason.BAD_SPLIT_TENDER_ID, Reason.SPLIT_TENDER_CLOSED)


@dataclass(frozen=True, slots=True)
class Visit:
    work: Work
    caller: Caller
    route: Route
    direct: bool  # The card came from the shop's own page, not from our form.
    copies_address: bool = False

    def refuse(self, form: Form, refusal: Refusal) -> Answer:
        result = dispatch.refuse(refusal, form, self.work.merchant.settings)
        if self.route.always and self.route.target and refusal.reason not in _NEVER_RELAYED:
            return self._conclude(result, form, self.route.target)
        return self._conclude(result, form, None if self._is_text(form) else error_page(result))

    def show_form(
        self, checkout: Checkout, form: Form, explanation: str, test_card: str = ""
    ) -> Answer:
        self.work.checkouts.put(checkout)
        page = form_page(
            self.work, checkout, test_card=test_card, copies_address=self.copies_address
        )
        return answers.show(self.work, explanation, form, self.caller, page)

    def charge(self, checkout: Checkout, form: Form) -> Answer:
        work, route = self.work, self.route
        result = forced_results.process(work, form)
        if result.had_effect and checkout.fingerprint:
            fingerprints.spend(work, checkout.fingerprint)
            checkout.fingerprint = None
        is_short = False
        if result.reason == Reason.PARTIALLY_APPROVED and result.group:
            is_short = result.group.status is GroupStatus.HELD
            checkout.split_tender_id = result.group.id
            checkout.payment_count += 1
        is_paid = result.succeeded and not is_short
        declined_directly = self.direct and result.response_code == 2

        if route.target and (is_paid or declined_directly or route.always):
            return self._end(checkout, result, form, route.target)
        if self._is_text(form):
            return self._conclude(result, form, None)
        if is_paid:
            return self._end(checkout, result, form, receipt_page(work, result, form))
        if result.reason in _DEAD_ENDS or (self.direct and not route.relay_is_on and not is_short):
            return self._conclude(result, form, error_page(result))
        self.work.checkouts.put(checkout)
        page = form_page(
            work, checkout, attempt=form, result=result, copies_address=self.copies_address
        )
        return self._conclude(result, form, page)

    def cancel(self, checkout: Checkout) -> Answer:
        order = checkouts.order_of(checkout)
        page = cancelled_page(self.work, order)
        group = checkouts.group_of(self.work, checkout)
        if group and group.status is GroupStatus.COMPLETED:
            explanation = f"the merchant has completed split tender {group.id}, so it stands"
            return self.refuse(order, Refusal(Reason.SPLIT_TENDER_CLOSED, explanation))
        checkout.status = CheckoutStatus.CANCELLED
        self.work.checkouts.put(checkout)
        if group is None:
            return answers.show(self.work, "the shopper cancelled", order, self.caller, page)
        # No receipt is mailed for an order that came to nothing.
        void = {"x_type": "VOID", "x_split_tender_id": str(group.id), "x_email_customer": "FALSE"}
        form = Form([*order.without({*void, "x_amount"}), *void.items()])
        return self._conclude(dispatch.process(self.work, form), form, page)

    def repeat_ending(self, checkout: Checkout) -> Answer:
        order = checkouts.order_of(checkout)
        if checkout.status is CheckoutStatus.CANCELLED:
            page = cancelled_page(self.work, order)
        else:
            page = Page(checkout.answer, "the order's closing page, again")
        explanation = "the form was sent again after the order had ended; nothing was charged"
        return answers.show(self.work, explanation, order, self.caller, page)

    def _end(self, checkout: Checkout, result: Result, form: Form, by: Page | Target) -> Answer:
        """An error leaves the checkout open, so that the shopper can go back and mend it."""
        answer = self._conclude(result, form, by)
        if result.had_effect and not self.direct:
            checkout.answer = answer.page.body
            checkout.status = CheckoutStatus.RELAYING if answer.relay else CheckoutStatus.FINISHED
            self.work.checkouts.put(checkout)
            if answer.relay:
                answer.relay.checkout = checkout
        return answer

    def _conclude(self, result: Result, form: Form, by: Page | Target | None) -> Answer:
        return answers.conclude(
            self.work, result, form, self.caller, by, silent_post=not self.route.relay_is_on
        )

    def _is_text(self, form: Form) -> bool:
        """The vendor's SDKs put `x_delim_data` on every form, so it yields to all other flows."""
        return self.direct and not self.route.relay_is_on and form.flag("x_delim_data")
