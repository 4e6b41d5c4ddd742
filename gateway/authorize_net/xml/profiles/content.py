"""Conversion of a profile's records to and from their elements."""

import re
from dataclasses import replace

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles.records import (
    Address,
    Customer,
    PaymentProfile,
    Profile,
    ProfileRecord,
    ShippingAddress,
)
from gateway.authorize_net.requests import stored_instruments
from gateway.authorize_net.requests.stored_instruments import MASKED_EXPIRY, StoredInstrument
from gateway.authorize_net.subscriptions.profile_links import using
from gateway.authorize_net.subscriptions.records import Subscription
from gateway.authorize_net.vocabulary import account_number, usual_echeck_type
from gateway.authorize_net.xml.calls import Content
from gateway.authorize_net.xml.opaque_data import nonce_in
from gateway.authorize_net.xml.report_content import card_type
from gateway.authorize_net.xml.requests import BILL_TO
from gateway.ledger.instruments import Method
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.masking import masked_number

_ADDRESS_PARTS = {each.name: each.x_field.removeprefix("x_") for each in BILL_TO.children}
_IDENTITY = {
    "merchantCustomerId": "merchant_customer_id",
    "description": "description",
    "email": "email",
}
_INSTRUMENT = {
    "cardNumber": "card_number",
    "expirationDate": "expiry",
    "routingNumber": "routing_number",
    "accountNumber": "account_number",
    "nameOnAccount": "name_on_account",
    "accountType": "account_type",
    "echeckType": "echeck_type",
    "bankName": "bank_name",
}
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)|^(?:19|20)\d\d|(?:19|20)\d\d$")


def read_customer(work: UnitOfWork, sent: Content, current: Customer | None = None) -> Customer:
    """Read a customer. As in every update, what is left out is erased."""
    customer = current or Customer(created_at=work.now)
    identity: Content = {name: sent.get(element) for element, name in _IDENTITY.items()}
    return replace(
        customer, **identity, profile_type=sent.get("profileType", customer.profile_type)
    )


def read_payment_profile(
    work: UnitOfWork, sent: Content, current: PaymentProfile | None = None
) -> PaymentProfile:
    """Read a payment profile. A masked value keeps that of `current`.

    So does a `billTo` that is left out whole. Raises `CallError`.
    """
    instrument = read_payment(
        work, sent.get("payment", {}), current.instrument if current else None
    )
    old = current or PaymentProfile(created_at=work.now, instrument=instrument)
    license_details = sent.get("driversLicense", {})
    return replace(
        old,
        instrument=instrument,
        is_default=sent.get("defaultPaymentProfile", old.is_default),
        customer_type=sent.get("customerType"),
        bill_to=read_address(sent["billTo"]) if "billTo" in sent else old.bill_to,
        license_number=_mask(license_details.get("number"), old.license_number, "license_number"),
        license_state=license_details.get("state"),
        date_of_birth=_mask_of_date(license_details.get("dateOfBirth"), old.date_of_birth),
        tax_id=_mask(sent.get("taxId"), old.tax_id, "tax_id"),
    )


def read_payment(
    work: UnitOfWork, payment: Content, current: StoredInstrument | None = None
) -> StoredInstrument:
    if nonce := nonce_in(payment):
        return nonce.instrument
    if sent := payment.get("creditCard") or payment.get("bankAccount"):
        given = {name: sent[element] for element, name in _INSTRUMENT.items() if element in sent}
        return stored_instruments.read(work.merchant, given, current)
    other = next((name for name in payment if name != "dataSource"), None)
    why = f"storing {other} is not emulated" if other else "payment is missing"
    raise CallError("E00029", f"{why}; send a creditCard, a bankAccount or opaqueData")


def card_code_in(payment_profile: Content) -> str:
    payment = payment_profile["payment"]
    nonce = nonce_in(payment)
    return nonce.card_code if nonce else str(payment.get("creditCard", {}).get("cardCode", ""))


def read_address(sent: Content) -> Address:
    return {part: sent[element] for element, part in _ADDRESS_PARTS.items() if element in sent}


def read_shipping_address(work: UnitOfWork, sent: Content) -> ShippingAddress:
    return ShippingAddress(created_at=work.now, address=read_address(sent))


def new_ids(profile: Profile) -> Content:
    return {
        "customerProfileId": profile.customer.public_id,
        "customerPaymentProfileIdList": [each.public_id for each in profile.payment_profiles],
        "customerShippingAddressIdList": [each.public_id for each in profile.addresses],
    }


def customer(record: Customer) -> Content:
    identity = {element: getattr(record, name) for element, name in _IDENTITY.items()}
    return identity | {"customerProfileId": record.public_id}


def subscription_ids(record: ProfileRecord, of_customer: list[Subscription]) -> Content:
    return {"subscriptionIds": [each.id for each in using(record, of_customer)] or None}


def whole_profile(profile: Profile, options: Content, subscriptions: list[Subscription]) -> Content:
    paying = [
        payment_profile(each, options) | subscription_ids(each, subscriptions)
        for each in profile.payment_profiles
    ]
    return customer(profile.customer) | {
        "paymentProfiles": paying or None,
        "shipToList": [*map(shipping_address, profile.addresses)] or None,
        "profileType": profile.customer.profile_type,
    }


def payment_profile(record: PaymentProfile, options: Content) -> Content:
    """Show a payment profile, masked as far as the request's `options` say."""
    license_details = {
        "number": record.license_number,
        "state": record.license_state,
        "dateOfBirth": record.date_of_birth,
    }
    return {
        "customerType": record.customer_type,
        "billTo": None if record.bill_to is None else address(record.bill_to),
        "customerPaymentProfileId": record.public_id,
        "defaultPaymentProfile": record.is_default or None,
        "payment": payment(record.instrument, options),
        "driversLicense": license_details if record.license_number else None,
        "taxId": record.tax_id,
    }


def clause_on_expiry(shown: list[PaymentProfile], options: Content) -> str:
    """Say in the journal why a reply's expiry dates are masked, if they are."""
    has_card = any(each.instrument.method is Method.CARD for each in shown)
    is_masked = has_card and not options.get("unmaskExpirationDate")
    return f"; an expiry date is {MASKED_EXPIRY} without unmaskExpirationDate" if is_masked else ""


def payment(stored: StoredInstrument, options: Content) -> Content:
    number = account_number(stored.instrument)
    if stored.method is Method.CARD:
        expiry = stored.expiry if options.get("unmaskExpirationDate") else None
        card = {
            "cardNumber": number,
            "expirationDate": f"{expiry:%Y-%m}" if expiry else MASKED_EXPIRY,
            "cardType": card_type(stored.instrument),
            "issuerNumber": (options.get("includeIssuerInfo") and stored.first_six) or None,
        }
        return {"creditCard": card}
    kind = stored.account_type or "checking"
    account = {
        "accountType": kind,
        "routingNumber": masked_number(stored.routing_number.zfill(4)),
        "accountNumber": number,
        "nameOnAccount": stored.name_on_account,
        "echeckType": stored.echeck_type or usual_echeck_type(kind),
        "bankName": stored.bank_name,
    }
    return {"bankAccount": account}


def address(stored: Address) -> Content:
    return {element: stored.get(part) for element, part in _ADDRESS_PARTS.items()}


def shipping_address(record: ShippingAddress) -> Content:
    return address(record.address) | {"customerAddressId": record.public_id}


def _mask(sent: str | None, stored_mask: str | None, field: str) -> str | None:
    if sent is None:
        return None
    if stored_instruments.is_mask_of(sent, stored_mask and stored_mask[4:], field):
        return stored_mask
    return masked_number(sent)


def _mask_of_date(sent: str | None, stored_mask: str | None) -> str | None:
    if sent is None:
        return None
    if sent.upper().startswith("XX") and sent.upper() != stored_mask:
        raise stored_instruments.invalid("date_of_birth", "is masked, but not as the stored one is")
    year = _YEAR.search(sent)
    return f"XX/XX/{year[0] if year else 'XXXX'}"
