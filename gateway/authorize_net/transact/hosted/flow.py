"""What a shopper sees next: the form, a receipt, the merchant's answer or an error."""

from dataclasses import dataclass

from gateway.authorize_net.reasons import Reason, Refusal
from gateway.authorize_net.requests import fingerprints
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transact import answers
from gateway.authorize_net.transact.answers import Answer, Page, error_page
from gateway.authorize_net.transact.hosted import checkouts
from gateway.authorize_net.transact.hosted.payment_form import form_page
from gateway.authorize_net.transact.hosted.receipt import cancelled_page, receipt_page
from gateway.authorize_net.transact.relay_urls import RelayPlan, Target
from gateway.authorize_net.transactions import dispatch
from gateway.authorize_net.transactions.result import Result
from gateway.ledger.split_tenders import GroupStatus
from gateway.services.callers import Caller
from gateway.store.records import Checkout, CheckoutStatus
from gateway.store.unit_of_work import UnitOfWork

# The account is unknown or shut, so nothing may be posted in its name.
_NEVER_RELAYED = (Reason.BAD_LOGIN, Reason.UNACCEPTABLE)
# No other card would help.
_FINAL_ERRORS = (Reason.BAD_SPLIT_TENDER_ID, Reason.SPLIT_TENDER_CLOSED)


@dataclass(frozen=True, slots=True)
class Visit:
    work: UnitOfWork
    caller: Caller
    plan: RelayPlan
    direct: bool  # The card came from the shop's own page, not from our form.
    copies_address: bool = False

    def refuse(self, form: Form, refusal: Refusal) -> Answer:
        request = read_request(form)
        result = dispatch.refuse(refusal, request, Settings.of(self.work.merchant))
        if self.plan.always and self.plan.target and refusal.reason not in _NEVER_RELAYED:
            return self._conclude(result, request, self.plan.target)
        return self._conclude(result, request, None if self._is_text(form) else error_page(result))

    def show_form(
        self, checkout: Checkout, form: Form, explanation: str, test_card: str = ""
    ) -> Answer:
        self.work.checkouts.put(checkout)
        page = form_page(
            self.work, checkout, test_card=test_card, copies_address=self.copies_address
        )
        return answers.show(self.work, explanation, read_request(form), self.caller, page)

    def charge(self, checkout: Checkout, form: Form) -> Answer:
        work, plan, request = self.work, self.plan, read_request(form)
        result = dispatch.process_with_faults(work, request)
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

        if plan.target and (is_paid or declined_directly or plan.always):
            return self._end(checkout, result, request, plan.target)
        if self._is_text(form):
            return self._conclude(result, request, None)
        if is_paid:
            return self._end(checkout, result, request, receipt_page(work, result, form))
        if result.reason in _FINAL_ERRORS or (self.direct and not plan.is_on and not is_short):
            return self._conclude(result, request, error_page(result))
        self.work.checkouts.put(checkout)
        page = form_page(
            work, checkout, attempt=form, result=result, copies_address=self.copies_address
        )
        return self._conclude(result, request, page)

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
            return answers.show(
                self.work, "the shopper cancelled", read_request(order), self.caller, page
            )
        # No receipt is mailed for an order that came to nothing.
        void = {"x_type": "VOID", "x_split_tender_id": str(group.id), "x_email_customer": "FALSE"}
        request = read_request(Form([*order.without({*void, "x_amount"}), *void.items()]))
        return self._conclude(dispatch.process(self.work, request), request, page)

    def repeat_ending(self, checkout: Checkout) -> Answer:
        order = checkouts.order_of(checkout)
        if checkout.status is CheckoutStatus.CANCELLED:
            page = cancelled_page(self.work, order)
        else:
            page = Page(checkout.answer, "the order's closing page, again")
        explanation = "the form was sent again after the order had ended; nothing was charged"
        return answers.show(self.work, explanation, read_request(order), self.caller, page)

    def _end(
        self, checkout: Checkout, result: Result, request: Request, by: Page | Target
    ) -> Answer:
        """An error leaves the checkout open, so that the shopper can go back and mend it."""
        answer = self._conclude(result, request, by)
        if result.had_effect and not self.direct:
            checkout.answer = answer.page.body
            checkout.status = CheckoutStatus.RELAYING if answer.relay else CheckoutStatus.FINISHED
            self.work.checkouts.put(checkout)
            if answer.relay:
                answer.relay.checkout = checkout
        return answer

    def _conclude(self, result: Result, request: Request, by: Page | Target | None) -> Answer:
        return answers.conclude(
            self.work, result, request, self.caller, by, silent_post=not self.plan.is_on
        )

    def _is_text(self, form: Form) -> bool:
        """The vendor's SDKs put `x_delim_data` on every form, so it yields to all other flows."""
        return self.direct and not self.plan.is_on and form.flag("x_delim_data")
