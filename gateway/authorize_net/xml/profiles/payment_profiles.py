"""The calls for a customer's payment profiles."""

from dataclasses import replace
from datetime import date
from functools import partial

from gateway.authorize_net.messages import invalid_field
from gateway.authorize_net.profiles import lookups, validation
from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.profiles.records import PaymentProfile, Profile, ShippingAddress
from gateway.authorize_net.profiles.repositories import Customers, PaymentProfiles
from gateway.authorize_net.subscriptions import profile_links
from gateway.authorize_net.xml import requests
from gateway.authorize_net.xml.calls import PROFILES, CallResult, Content, call, remark_on_paging
from gateway.authorize_net.xml.grammar import required, text
from gateway.authorize_net.xml.profiles import content, elements, storing
from gateway.authorize_net.xml.profiles.elements import CUSTOMER_ID, PAYMENT_ID, VALIDATION_MODE
from gateway.authorize_net.xml.profiles.storing import after_validation
from gateway.ledger.instruments import parse_expiry
from gateway.store.unit_of_work import UnitOfWork

_OWNER = required(CUSTOMER_ID)
_VALIDATION = text("validationDirectResponse")
_FIRST_PAGE = {"limit": 10, "offset": 1}
_call = partial(call, needs=(PROFILES,))


@_call(
    "createCustomerPaymentProfile",
    (_OWNER, required(elements.NEW_PAYMENT_PROFILE), VALIDATION_MODE),
    (CUSTOMER_ID, PAYMENT_ID, _VALIDATION),
)
def create_customer_payment_profile(work: UnitOfWork, body: Content) -> CallResult:
    customer = lookups.customer(work, body["customerProfileId"])
    new = content.read_payment_profile(work, body["paymentProfile"])
    store = partial(storing.add_child, work, Profile(customer, [new], []), new, PAYMENT_ID.name)
    # This is what the real gateway's validation reply has in place of the customer's own.
    stand_in = replace(customer, merchant_customer_id="none", email="email@example.com")
    to_validate = [(Payer(stand_in, new), content.card_code_in(body["paymentProfile"]))]
    return after_validation(work, body, to_validate, _VALIDATION.name, store)


@_call(
    "getCustomerPaymentProfile",
    (_OWNER, PAYMENT_ID, *elements.UNMASKING),
    (elements.MASKED_PAYMENT_PROFILE,),
)
def get_customer_payment_profile(work: UnitOfWork, body: Content) -> CallResult:
    customer = lookups.customer(work, body["customerProfileId"])
    found = lookups.child_or_default(work, PaymentProfile, customer, body.get(PAYMENT_ID.name))
    shown = content.payment_profile(found, body) | {"customerProfileId": customer.public_id}
    shown |= content.subscription_ids(found, profile_links.of_customer(work, customer))
    masked = content.clause_on_expiry([found], body)
    return CallResult(f"found {found.label}{masked}", {"paymentProfile": shown})


@_call(
    "updateCustomerPaymentProfile",
    (_OWNER, required(elements.CHANGED_PAYMENT_PROFILE), VALIDATION_MODE),
    (_VALIDATION,),
)
def update_customer_payment_profile(work: UnitOfWork, body: Content) -> CallResult:
    customer, sent = lookups.customer(work, body["customerProfileId"]), body["paymentProfile"]
    sent_id = lookups.require_id(PaymentProfile, sent.get(PAYMENT_ID.name))
    old = lookups.child(work, PaymentProfile, customer, sent_id)
    new = content.read_payment_profile(work, sent, old)

    def store() -> CallResult:
        storing.remark_on_resumed(work, profile_links.update_child(work, customer, new))
        shown = (
            content.payment_profile(replace(each, is_default=False), {}) for each in (old, new)
        )
        storing.remark_on_erased(work, *shown)
        return CallResult(f"{new.label} was updated")

    to_validate = [(Payer(customer, new), content.card_code_in(sent))]
    return after_validation(work, body, to_validate, _VALIDATION.name, store)


@_call("deleteCustomerPaymentProfile", (_OWNER, required(PAYMENT_ID)))
def delete_customer_payment_profile(work: UnitOfWork, body: Content) -> CallResult:
    customer = lookups.customer(work, body["customerProfileId"])
    found = lookups.child(work, PaymentProfile, customer, body[PAYMENT_ID.name])
    profile_links.delete_child(work, customer, found)
    return CallResult(f"{found.label} was deleted")


@_call(
    "validateCustomerPaymentProfile",
    (
        *(_OWNER, required(PAYMENT_ID), elements.SHIPPING_ID),
        *(requests.CARD_CODE, required(VALIDATION_MODE)),
    ),
    (text("directResponse"),),
)
def validate_customer_payment_profile(work: UnitOfWork, body: Content) -> CallResult:
    if body["validationMode"] == validation.NO_VALIDATION:
        why = "validationMode is none, which leaves this call nothing to do"
        raise invalid_field("validationMode", why)
    customer = lookups.customer(work, body["customerProfileId"])
    paying = lookups.child(work, PaymentProfile, customer, body[PAYMENT_ID.name])
    address_id = body.get(elements.SHIPPING_ID.name)
    address = lookups.child(work, ShippingAddress, customer, address_id) if address_id else None
    to_validate = [(Payer(customer, paying, address), body.get("cardCode", ""))]
    passed = partial(CallResult, f"{paying.label} is valid")
    return after_validation(work, body, to_validate, "directResponse", passed)


@_call("getCustomerPaymentProfileList", elements.EXPIRING_CARDS, elements.EXPIRING_CARD_LIST)
def get_customer_payment_profile_list(work: UnitOfWork, body: Content) -> CallResult:
    paging = body.get("paging", _FIRST_PAGE)
    found, total = work.open(PaymentProfiles).expiring_in(
        _month(work, body["month"]),
        size=paging["limit"],
        number=paging["offset"],
        descending=body.get("sorting", {}).get("orderDescending", False),
    )
    listed = [
        {
            "defaultPaymentProfile": each.is_default or None,
            "customerPaymentProfileId": each.public_id,
            "customerProfileId": work.open(Customers).load(each.customer_id).public_id,
            "billTo": content.address(each.bill_to or {}),
            "payment": content.payment(each.instrument, {}),
        }
        for each in found
    ]
    explanation = f"page {paging['offset']} has {len(found)} of the {total} that expire then"
    remark_on_paging(work, body, len(found), total)
    reply = {"totalNumInResultSet": total, "paymentProfiles": listed or None}
    return CallResult(explanation, reply, "I00001" if found else "I00004")


def _month(work: UnitOfWork, sent: str) -> date:
    """Read the month to search. The schema checks only its length."""
    try:
        month = parse_expiry(sent)
    except ValueError:
        raise invalid_field("month", "month must be one such as 2035-12") from None
    if sent != f"{month:%Y-%m}":
        work.remarks.append(f"month was read as {month:%Y-%m}, the only form that is documented.")
    return month


CALLS = (
    create_customer_payment_profile,
    get_customer_payment_profile,
    update_customer_payment_profile,
    delete_customer_payment_profile,
    validate_customer_payment_profile,
    get_customer_payment_profile_list,
)
