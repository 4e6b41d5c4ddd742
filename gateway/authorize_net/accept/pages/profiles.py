"""The hosted profile pages, where a shopper manages stored payments and addresses."""

from dataclasses import dataclass
from typing import NamedTuple

from gateway.authorize_net.accept import form_fields, hosted_profiles
from gateway.authorize_net.accept.hosted_profiles import HostedProfile, NotSaved
from gateway.authorize_net.accept.pages.frame import Visit
from gateway.authorize_net.accept.tokens import InvalidToken
from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import lookups
from gateway.authorize_net.profiles.records import Child, Customer, PaymentProfile, ShippingAddress
from gateway.authorize_net.requests.field_names import PAYMENT_INPUTS, SECRETS, SHIPPING_ADDRESS
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.masking import masked_form
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.subscriptions import profile_links
from gateway.authorize_net.transact.hosted import checkouts, inputs
from gateway.authorize_net.vocabulary import card_type
from gateway.ledger.instruments import Method
from gateway.store.records import Verdict

MANAGE = "manage"
_FROM_LIST = "tenderbox_from_list"  # The shopper came from the manage page, and returns to it.


class Subject(NamedTuple):
    """The kind of record that a form adds or edits."""

    kind: type[Child]
    id_field: str = ""  # This input names the record to edit.


FORMS = {
    "addPayment": Subject(PaymentProfile),
    "editPayment": Subject(PaymentProfile, "paymentProfileId"),
    "addShipping": Subject(ShippingAddress),
    "editShipping": Subject(ShippingAddress, "shippingAddressId"),
}


def show(name: str, visit: Visit) -> str:
    page = visit.open(HostedProfile)
    try:
        customer = lookups.customer(visit.work, page.customer_profile_id or "")
        return _ProfileVisit(visit, page, customer).answer(name)
    except CallError as unknown:
        raise InvalidToken(str(unknown)) from None


@dataclass(frozen=True)
class _ProfileVisit:
    visit: Visit
    page: HostedProfile
    customer: Customer

    def answer(self, name: str) -> str:
        visit, action = self.visit, self.visit.input(checkouts.ACTION)
        if name == MANAGE:
            visit.note(f"the records of {self.customer.label} were shown")
            return self._list()
        subject = FORMS[name]
        if action not in ("save", "delete"):
            record = self._record(subject)
            if not visit.input(checkouts.TEST_CARD):
                visit.note(f"the form for a {subject.kind.NOUN} was shown")
            return self._form(subject, record, {})
        if visit.repeats_submission_to(self.page):
            visit.note("the form was sent again, as by a double click or a reload; nothing changed")
        else:
            self._carry_out(action, subject)
        errors = self.page.errors
        if errors and action == "save":
            return self._form(subject, self._record(subject), errors)
        message = "" if errors or action == "delete" else "action=successfulSave"
        if visit.input(_FROM_LIST):
            return self._list(errors=errors, message=message)
        return visit.render("profile_saved", options=self.page.options, message=message)

    def _record(self, subject: Subject) -> Child | None:
        if not subject.id_field:
            return None
        sent_id = self.visit.input(subject.id_field)
        if not sent_id:
            raise InvalidToken(f"this page needs a {subject.id_field} beside the token")
        return lookups.child(self.visit.work, subject.kind, self.customer, sent_id)

    def _carry_out(self, action: str, subject: Subject) -> None:
        visit, page, record = self.visit, self.page, self._record(subject)
        try:
            outcome, page.errors = self._change(action, subject, record), {}
        except (NotSaved, CallError) as problem:
            refusal = NotSaved.of(problem) if isinstance(problem, CallError) else problem
            outcome, page.errors = f"nothing changed: {refusal}", refusal.errors
        page.submission = form_fields.digest_of(visit.work.merchant, visit.form)
        visit.work.documents(HostedProfile).store(page, visit.work.now)
        visit.note(outcome, Verdict.ERROR if page.errors else Verdict.DONE)

    def _change(self, action: str, subject: Subject, record: Child | None) -> str:
        work, customer = self.visit.work, self.customer
        form = masked_form(self.visit.form, work.merchant)
        if action == "delete" and record:
            profile_links.delete_child(work, customer, record)
            return f"{record.label} was deleted"
        saved: Child
        if subject.kind is PaymentProfile:
            paying = record if isinstance(record, PaymentProfile) else None
            caller = self.visit.caller
            saved = hosted_profiles.save_payment(work, caller, self.page, customer, form, paying)
        else:
            address = record if isinstance(record, ShippingAddress) else None
            saved = hosted_profiles.save_address(work, customer, form, address)
        return f"{saved.label} was saved"

    def _list(self, **context: object) -> str:
        return self.visit.render(
            "profile_list",
            options=self.page.options,
            profile=lookups.whole(self.visit.work, self.customer),
            card_type=card_type,
            **context,
        )

    def _form(self, subject: Subject, record: Child | None, errors: dict[str, str]) -> str:
        visit, test_card = self.visit, self.visit.input(checkouts.TEST_CARD)
        values = hosted_profiles.values_of(record) if record else {}
        if errors or test_card:
            values = self._typed_values(values, test_card)
        names: dict[str, tuple[str, ...]] = {"shipping": SHIPPING_ADDRESS}
        methods = []
        if subject.kind is PaymentProfile:
            methods = form_fields.offered_methods(Settings.of(visit.work.merchant))
            names = {each: PAYMENT_INPUTS[each] for each in methods}
            names["billing"] = form_fields.BILLING
        sections = {
            section: inputs.editable_inputs(its_names, values, self.page.required_fields, errors)
            for section, its_names in names.items()
        }
        carried = (subject.id_field, _FROM_LIST)
        return visit.render(
            "profile_form",
            **inputs.payment_context(visit.work, methods),
            options=self.page.options,
            method=Method.CARD if test_card else Form(values.items()).method,
            sections=sections,
            errors=errors,
            first_error=inputs.first_error(sections, errors),
            is_new=record is None,
            carried={name: visit.input(name) for name in carried if name and visit.input(name)},
        )

    def _typed_values(self, stored: dict[str, str], test_card: str) -> dict[str, str]:
        """Choose what to put back in the inputs. A secret goes back only if it is a mask."""
        form = self.visit.form
        typed = {
            name: value
            for name, value in form.values.items()
            if name not in SECRETS or value == stored.get(name)
        }
        return typed | inputs.payment_values(self.visit.work, form, test_card)
