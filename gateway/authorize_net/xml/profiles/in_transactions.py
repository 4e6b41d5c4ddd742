"""The `profile` element of `createTransaction`: paying from a profile, or making one."""

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import from_transactions, lookups, payers
from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import KINDS
from gateway.authorize_net.xml import forms
from gateway.authorize_net.xml.calls import PROFILES, CallResult, Content, require_service
from gateway.authorize_net.xml.profiles import storing
from gateway.store.unit_of_work import UnitOfWork


def payer_of(work: UnitOfWork, order: Content) -> Payer | None:
    """Find the profile that a new payment is to use, if it names one. Raises `CallError`."""
    profile = order.get("profile", {})
    if not any(profile.values()) or forms.TYPES.get(order["transactionType"]) not in KINDS:
        return None
    require_service(work, PROFILES)
    _refuse_conflicts(order, profile)
    if profile.get("createProfile"):
        return None
    return payers.find(
        work,
        profile.get("customerProfileId"),
        profile.get("paymentProfile", {}).get("paymentProfileId"),
        profile.get("shippingProfileId"),
        or_default=not order.get("payment"),
    )


def create_profile(work: UnitOfWork, order: Content, result: Result) -> Content:
    """Store the card of a payment that was just made. A failure leaves the payment standing."""
    try:
        is_new = forms.TYPES.get(order["transactionType"]) in KINDS
        if not (is_new and result.succeeded and result.payment):
            raise CallError("E00101", "no new payment was approved or held")
        customer_id = order["profile"].get("customerProfileId")
        customer = lookups.customer(work, customer_id) if customer_id else None
        answer = storing.add_profile(
            work, from_transactions.profile_of(work, result.payment, customer)
        )
    except CallError as failure:
        answer = CallResult.of(failure)
    if answer.is_error:
        result.remarks.append(f"createProfile gave {answer.code}: {answer.explanation}.")
    else:
        result.explanation += f"; createProfile {answer.explanation}"
    return answer.content | {"messages": answer.messages}


def _refuse_conflicts(order: Content, profile: Content) -> None:
    creates, has_payment = profile.get("createProfile"), bool(order.get("payment"))
    names_payment, names_address = "paymentProfile" in profile, "shippingProfileId" in profile
    if creates and (names_payment or names_address):
        raise CallError(
            "E00120", "createProfile cannot go with paymentProfile or shippingProfileId"
        )
    if creates and not has_payment:
        raise CallError("E00089", "createProfile needs a payment to store")
    if names_payment and has_payment:
        raise CallError("E00091", "send paymentProfile or payment, not both")
    if names_address and "shipTo" in order:
        raise CallError("E00092", "send shippingProfileId or shipTo, not both")
    if names_payment and "billTo" in order:
        raise CallError("E00093", "a payment profile has its own billTo, so send none")
    if has_payment and not creates and not names_address:
        why = "with a payment, customerProfileId needs createProfile or a shippingProfileId"
        raise CallError("E00095", why)
