"""The calls that issue nonces and the tokens of hosted pages."""

from dataclasses import asdict, replace

from gateway.authorize_net.accept import nonces, options, tokens
from gateway.authorize_net.accept.hosted_payments import HostedPayment
from gateway.authorize_net.accept.hosted_profiles import HostedProfile
from gateway.authorize_net.accept.options import Options, PaymentOptions, ProfileOptions
from gateway.authorize_net.messages import CallError, invalid_field
from gateway.authorize_net.profiles import lookups
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.field_names import SECRETS
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.masking import masked_form
from gateway.authorize_net.requests.remarks import ignored
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.vocabulary import CHARGES
from gateway.authorize_net.xml import forms, requests
from gateway.authorize_net.xml.calls import PROFILES, CallResult, Content, call, require_service
from gateway.authorize_net.xml.grammar import group, required, text, texts, word
from gateway.authorize_net.xml.profiles import storing
from gateway.authorize_net.xml.profiles.content import read_payment
from gateway.authorize_net.xml.profiles.elements import CUSTOMER_ID
from gateway.ledger.money import format_amount
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote

_ON_AN_HTTP_PAGE = "Accept.js on http:"  # Our script sends this `clientId` from such a page.
_CONTAINER = group(
    "data",
    required(word("type", "TOKEN PAN")),
    required(text("id", 64, shortest=1)),
    group(
        "token",
        *requests.CARD.children[:3],
        text("zip", 20, shortest=1),
        text("fullName", 64, shortest=1),
    ),
    replace(requests.BANK_ACCOUNT, name="bankToken"),
)
_TOKEN = (text("token"),)


@call(
    "securePaymentContainer",
    (required(_CONTAINER),),
    (group("opaqueData", *texts("dataDescriptor dataValue")),),
    takes_client_key=True,
)
def secure_payment_container(work: UnitOfWork, body: Content) -> CallResult:
    if body.get("clientId") == _ON_AN_HTTP_PAGE:
        if Settings.of(work.merchant).accept_js_needs_https:
            raise CallError("E_WC_02", "the page is plain HTTP, and accept_js_needs_https is on")
        work.remarks.append("The page is plain HTTP, which the real Accept.js refuses: E_WC_02.")
    card, account = body["data"].get("token", {}), body["data"].get("bankToken", {})
    if not (card or account):
        raise CallError("E00117", "data has neither a token nor a bankToken")
    stored = read_payment(work, {"creditCard": card, "bankAccount": account})
    value = nonces.issue(work, stored, card.get("zip", ""), card.get("cardCode", ""))
    reply = {"opaqueData": {"dataDescriptor": nonces.DESCRIPTOR, "dataValue": value}}
    storing.remark_on_bad_card(work, stored)
    explanation = f"a nonce was issued for {stored.instrument.label}"
    return CallResult(
        f"{explanation}; nothing is charged until a call sends it as opaqueData", reply
    )


@call(
    "getHostedPaymentPage",
    (required(requests.TRANSACTION), requests.settings("hostedPaymentSettings")),
    _TOKEN,
)
def get_hosted_payment_page(work: UnitOfWork, body: Content) -> CallResult:
    order = body["transactionRequest"]
    amount = _require_chargeable(order)
    chosen = _read_options(work, PaymentOptions, body.get("hostedPaymentSettings", []))
    if customer_id := order.get("profile", {}).get("customerProfileId"):
        require_service(work, PROFILES)
        lookups.customer(work, customer_id)
    form = forms.form_of(body, [*forms.fields_of(order).items(), *forms.repeatable_fields(order)])
    page = HostedPayment(
        stored_options=asdict(chosen),
        customer_profile_id=customer_id,
        order_fields=masked_form(form, work.merchant).without(
            {*SECRETS, "x_authentication_indicator"}
        ),
        ref_id=body.get("refId", ""),
        discount=forms.discount_of(order),
        has_order_date="purchaseOrderDateUTC" in order.get("order", {}),
        **work.timestamps,
    )
    work.remarks += [*_remarks_on_payment_page(work, chosen), *_remarks_on_order(order, form)]
    for why in page.why_unpayable(work):
        work.remarks.append(
            f"Nobody can pay this form: {forms.in_element_names(why, forms.ELEMENT_NAMES)}."
        )
    explanation = f"a token was issued for a payment of {format_amount(amount)}"
    return CallResult(explanation, {"token": tokens.issue(work, page)})


@call(
    "getHostedProfilePage",
    (required(CUSTOMER_ID), requests.settings("hostedProfileSettings")),
    _TOKEN,
    needs=(PROFILES,),
)
def get_hosted_profile_page(work: UnitOfWork, body: Content) -> CallResult:
    customer = lookups.customer(work, body["customerProfileId"])
    chosen = _read_options(work, ProfileOptions, body.get("hostedProfileSettings", []))
    page = HostedProfile(
        stored_options=asdict(chosen),
        customer_profile_id=str(customer.public_id),
        **work.timestamps,
    )
    return CallResult(
        f"a token was issued for {customer.label}", {"token": tokens.issue(work, page)}
    )


CALLS = (secure_payment_container, get_hosted_payment_page, get_hosted_profile_page)


def _require_chargeable(order: Content) -> int:
    """Return the amount, if this is an order that the form can take. Raises `CallError`."""
    if "payment" in order:
        raise CallError("E00119", "the shopper gives the card on the form, so send no payment")
    if forms.TYPES.get(kind := order["transactionType"]) not in CHARGES:
        why = f"transactionType is {quote(kind)}, and the form takes only the two that authorize"
        raise invalid_field("transactionType", why)
    amount = parsers.or_none(parsers.amount, str(order.get("amount", "")))
    if amount is None:
        raise invalid_field("amount", "amount is missing or invalid")
    return amount


def _read_options(work: UnitOfWork, kind: type[Options], settings: list[Content]) -> Options:
    sent = forms.settings_by_name(settings)
    chosen = options.read(kind, sent)
    work.remarks += options.remarks_on(chosen, sent)
    return chosen


def _remarks_on_order(order: Content, form: Form) -> list[str]:
    profile = order.get("profile", {})
    unused = [name for name in profile if profile[name] and name != "customerProfileId"]
    remarks = ignored(unused, "of a profile, the form takes only customerProfileId")
    if form.flag("x_allow_partial_auth"):
        remarks += ignored(["allowPartialAuth"], "Accept Hosted never approves a part")
    if form.custom:
        remarks.append("The communicator's transactResponse will not have the userFields.")
    return remarks + forms.remarks_on_order(order)


def _remarks_on_payment_page(work: UnitOfWork, chosen: PaymentOptions) -> list[str]:
    remarks = {
        "A return URL has a bare &, so the form will be empty, as the real one is. Write %26.": (
            chosen.has_bare_ampersand
        ),
        "showReceipt is true, so the communicator will not be sent transactResponse.": (
            chosen.shows_receipt and chosen.communicator_url
        ),
        "showReceipt is false, but without a communicator the receipt is shown all the same.": (
            not chosen.shows_receipt and not chosen.communicator_url
        ),
        "The account has no signature key, for which the real gateway may answer E00122.": (
            not work.merchant.signature_key
        ),
    }
    return [remark for remark, applies in remarks.items() if applies]
