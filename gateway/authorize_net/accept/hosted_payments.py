"""Accept Hosted: the order behind a token, and paying it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC
from itertools import chain
from typing import Any

from gateway.authorize_net.accept import form_fields
from gateway.authorize_net.accept.form_fields import BILLING, WHOLE_BILLING, WHOLE_SHIPPING
from gateway.authorize_net.accept.options import PaymentOptions
from gateway.authorize_net.accept.tokens import HostedPage
from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import changes, from_transactions, lookups, payers
from gateway.authorize_net.profiles.records import PaymentProfile, Profile
from gateway.authorize_net.publishing import publish_without_reply
from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests.authentication import require_available
from gateway.authorize_net.requests.field_names import PAYMENT_INPUTS, SHIPPING_ADDRESS
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.requests.request import NO_DISCOUNT, Discount, Origin, Pair, StoredPayer
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import dispatch
from gateway.authorize_net.transactions.result import TEST_AUTHORIZATION_CODE, Result
from gateway.authorize_net.vocabulary import ADDRESS, account_number, account_type
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.services.callers import Caller
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded
from gateway.values.text import readable

_STORED_PAYMENTS_OFFERED = 4
_EXTRAS = {"taxAmount": "tax", "shippingAmount": "freight", "dutyAmount": "duty"}
_UNEXPECTED_ERROR = "Unexpected error. Please try again."
_ORDER_DATE_FAILS = (
    "the order has purchaseOrderDateUTC, with which the real form fails too; leave it out, "
    "and mind that older .NET SDKs send it unasked"
)


@dataclass(kw_only=True)
class HostedPayment(HostedPage):
    KIND = "hosted_payment"

    order_fields: list[Pair]
    ref_id: str = ""
    discount: Sequence[Any] = NO_DISCOUNT  # JSON stores a `Discount` as a list.
    has_order_date: bool = False
    response: Loaded = field(default_factory=dict)  # This is empty until the order is paid.

    @property
    def options(self) -> PaymentOptions:
        return PaymentOptions(**self.stored_options)

    @property
    def order(self) -> Form:
        return Form(((name, value) for name, value in self.order_fields), is_decoded=True)

    def methods(self, settings: Settings) -> list[Method]:
        options = self.options
        return form_fields.offered_methods(
            settings, card=options.shows_card, bank=options.shows_bank_account
        )

    @property
    def sections(self) -> dict[str, tuple[str, ...]]:
        """The order's fields that the shopper may change, by their section of the form."""
        options = self.options
        return {
            "billing": BILLING * options.shows_billing + ("x_email",) * options.shows_email,
            "shipping": SHIPPING_ADDRESS * options.shows_shipping,
        }

    def required_fields(self, settings: Settings) -> set[str]:
        options = self.options
        return {
            *(f"x_{name}" for name in settings.form_required),
            *("x_card_code",) * options.requires_card_code,
            *WHOLE_BILLING * (options.shows_billing and options.requires_billing),
            *WHOLE_SHIPPING * (options.shows_shipping and options.requires_shipping),
            *("x_email",) * (options.shows_email and options.requires_email),
        }

    def origin(self, required: set[str]) -> Origin:
        return Origin(
            how="on the Accept Hosted form",
            required=tuple(name.removeprefix("x_") for name in required),
            why_never_partial="Accept Hosted never approves a part, whatever the settings say",
            ref_id=self.ref_id,
        )

    def why_unpayable(self, work: UnitOfWork) -> list[str]:
        """Say what in the order will be refused, whatever the shopper types."""
        if self.has_order_date:
            return [_ORDER_DATE_FAILS]
        origin = self.origin(self.required_fields(Settings.of(work.merchant)))
        typed = {*chain(*self.sections.values(), *PAYMENT_INPUTS.values())}
        try:
            dispatch.check_order(work, read_request(self.order, work.merchant, origin), typed)
        except ReasonCodeError as first:
            return [str(each) for each in (first, *first.others)]
        return []


@dataclass(frozen=True)
class Submission:
    form: Form
    payment_profile_id: str  # This is empty for a new card or account.
    saves_payment: bool


def stored_payments(work: UnitOfWork, page: HostedPayment) -> list[PaymentProfile]:
    """List the customer's newest payment profiles, of the kinds that the form takes."""
    if page.customer_profile_id:
        with suppress(CallError):  # It may have been deleted since.
            profile = lookups.whole(work, lookups.customer(work, page.customer_profile_id))
            methods = page.methods(Settings.of(work.merchant))
            usable = [p for p in profile.payment_profiles if p.instrument.method in methods]
            return usable[::-1][:_STORED_PAYMENTS_OFFERED]
    return []


def pay(work: UnitOfWork, caller: Caller, page: HostedPayment, sent: Submission) -> None:
    """Charge what the shopper gave, and store the outcome in the page."""
    result = _charge(work, caller, page, sent)
    if result.succeeded:
        page.response = _response(work, page, result)
        may_save = page.customer_profile_id and page.options.offers_to_save
        if may_save and sent.saves_payment and not sent.payment_profile_id:
            page.response["createPaymentProfileResponse"] = _save_payment(work, page, result)
    else:
        result.remarks.append("The shopper stays on the form, and the shop's page hears nothing.")
    page.errors = {} if result.succeeded else result.errors_by_field | {"": result.text}
    page.submission = "" if result.is_withheld else form_fields.digest_of(work.merchant, sent.form)
    work.documents(HostedPayment).store(page, work.now)
    publish_without_reply(work, caller, result)


def _charge(work: UnitOfWork, caller: Caller, page: HostedPayment, sent: Submission) -> Result:
    settings, payer, refusal = Settings.of(work.merchant), StoredPayer(), None
    required = page.required_fields(settings)
    edits = {name: sent.form.get(name) for names in page.sections.values() for name in names}
    order = [*page.order.without(edits), *edits.items()]
    try:
        require_available(work, caller)
        if sent.payment_profile_id:
            payer = _payer(work, page, sent.payment_profile_id).stored()
    except ReasonCodeError as error:
        refusal = error
    if payer.instrument:  # The form asks for no card and no billing address then.
        order = Form(order).without({*BILLING, *payer.field_names})
        required -= {"x_card_code", *BILLING}
    else:
        order += form_fields.typed_payment(sent.form, page.methods(settings)).items()
    form = Form(order, is_decoded=True)
    origin, discount = page.origin(required), Discount(*page.discount)
    request = read_request(form, work.merchant, origin, payer, discount=discount)
    if refusal:
        return dispatch.refuse(refusal, request, settings)
    if page.has_order_date:
        refusal = ReasonCodeError(Reason.UNACCEPTABLE, _ORDER_DATE_FAILS)
        return replace(Result.refused(request, refusal), own_text=_UNEXPECTED_ERROR)
    return dispatch.submit(work, request)


def _payer(work: UnitOfWork, page: HostedPayment, payment_profile_id: str) -> payers.Payer:
    try:
        return payers.find(work, page.customer_profile_id, payment_profile_id, None)
    except CallError as unknown:
        raise ReasonCodeError(Reason.UNACCEPTABLE, str(unknown)) from None


def _save_payment(work: UnitOfWork, page: HostedPayment, result: Result) -> dict[str, str]:
    """Store the card that has just paid. A failure leaves the payment standing."""
    try:
        if result.payment is None:
            raise CallError("E00101", "test mode stores nothing")
        customer = lookups.customer(work, page.customer_profile_id or "")
        paying = from_transactions.profile_of(work, result.payment, customer).payment_profiles
        changes.add_from_api(work, Profile(customer, paying, []))
    except CallError as failure:
        result.remarks.append(f"The payment was not saved to the profile: {failure}.")
        return {"success": "false", "message": failure.text}
    result.explanation += f"; it was saved as {paying[0].label}"
    return {"success": "true", "message": "null"}


def _response(work: UnitOfWork, page: HostedPayment, result: Result) -> Loaded:
    """Build the message for the communicator. Empty values are left out, but for the addresses."""
    request, paid_by = result.request, result.request.tender.instrument
    assert paid_by is not None
    order = {name: readable(text) for name, text in request.order.given().items()}
    billing, moment = ADDRESS | {"phoneNumber": "phone"}, work.now.astimezone(UTC)
    extras = {name: format_amount(cents) for name, cents in request.extra_amounts.items()}
    response = {
        "accountType": account_type(paid_by),
        "accountNumber": account_number(paid_by),
        "transId": str(result.transaction_id),
        "responseCode": str(result.response_code),
        "authorization": TEST_AUTHORIZATION_CODE if result.test else result.authorization_code,
        "merchantName": page.options.merchant_name,
        "billTo": {name: order[part] for name, part in billing.items() if part in order},
        "shipTo": {
            name: order[key]
            for name, part in ADDRESS.items()
            if (key := f"ship_to_{part}") in order
        },
        "orderDescription": order.get("description"),
        **{name: extras.get(part) for name, part in _EXTRAS.items()},
        "customerId": order.get("cust_id"),
        "totalAmount": format_amount(result.amount or request.amount or 0),
        "poNumber": order.get("po_num"),
        "orderInvoiceNumber": order.get("invoice_num"),
        "dateTime": f"{moment.month}/{moment.day}/{moment.year} "
        f"{moment.hour % 12 or 12}:{moment:%M:%S} {'AM' if moment.hour < 12 else 'PM'}",
        "refId": page.ref_id,
    }
    return {name: value for name, value in response.items() if value not in (None, "")}
