"""Conversion of a subscription to and from its elements."""

from datetime import datetime
from functools import partial

from gateway.authorize_net.messages import invalid_field
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.subscriptions import profile_links
from gateway.authorize_net.subscriptions.records import Attempt, Subscription
from gateway.authorize_net.subscriptions.terms import Terms
from gateway.authorize_net.vocabulary import account_number
from gateway.authorize_net.xml.calls import Content
from gateway.authorize_net.xml.profiles import content as profiles
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.store.unit_of_work import UnitOfWork

_CUSTOMER_PARTS = {
    "type": "customer_type",
    "id": "merchant_customer_id",
    "email": "email",
    "phoneNumber": "phone",
    "faxNumber": "fax",
}


def read_terms(work: UnitOfWork, sent: Content) -> Terms:
    schedule, order = sent.get("paymentSchedule", {}), sent.get("order", {})
    customer, profile = sent.get("customer", {}), sent.get("profile", {})
    interval, payment = schedule.get("interval"), sent.get("payment")
    return Terms(
        name=sent.get("name"),
        interval=(interval["length"], interval["unit"]) if interval else None,
        start=schedule.get("startDate"),
        total=schedule.get("totalOccurrences"),
        trial_occurrences=schedule.get("trialOccurrences"),
        amount=_cents(sent, "amount"),
        trial_amount=_cents(sent, "trialAmount"),
        invoice_number=order.get("invoiceNumber"),
        description=order.get("description"),
        read_payment=partial(profiles.read_payment, work, payment) if payment else None,
        customer={
            part: customer[name] for name, part in _CUSTOMER_PARTS.items() if name in customer
        },
        bill_to=profiles.read_address(sent.get("billTo", {})),
        ship_to=profiles.read_address(sent.get("shipTo", {})),
        customer_profile_id=profile.get("customerProfileId"),
        payment_profile_id=profile.get("customerPaymentProfileId"),
        address_id=profile.get("customerAddressId"),
    )


def whole(work: UnitOfWork, subscription: Subscription, attempts: list[Attempt]) -> Content:
    schedule = subscription.schedule
    order = {"invoiceNumber": subscription.invoice_number, "description": subscription.description}
    return {
        "name": subscription.name,
        "paymentSchedule": {
            "interval": {"length": schedule.length, "unit": schedule.unit},
            "startDate": schedule.start,
            "totalOccurrences": schedule.total,
            "trialOccurrences": subscription.trial_occurrences,
        },
        "amount": format_amount(subscription.amount),
        "trialAmount": format_amount(subscription.trial_amount),
        "status": subscription.status,
        "profile": _profile(work, subscription),
        "order": order if any(order.values()) else None,
        "arbTransactions": [*map(_attempt, attempts)] or None,
    }


def summary(subscription: Subscription, currency: str) -> Content:
    instrument = subscription.instrument.instrument
    return {
        "id": subscription.id,
        "name": subscription.name,
        "status": subscription.status,
        "createTimeStampUTC": _without_zone(subscription.created_at),
        "firstName": subscription.first_name,
        "lastName": subscription.last_name,
        "totalOccurrences": subscription.schedule.total,
        "pastOccurrences": subscription.past_occurrences,
        "paymentMethod": "creditCard" if instrument.method is Method.CARD else "eCheck",
        "accountNumber": account_number(instrument),
        "invoice": subscription.invoice_number,
        "amount": format_amount(subscription.amount),
        "currencyCode": currency,
        "customerProfileId": subscription.profile.customer,
        "customerPaymentProfileId": subscription.profile.payment,
        "customerShippingProfileId": subscription.profile.address,
    }


def _cents(sent: Content, name: str) -> int | None:
    try:
        return parsers.amount(sent[name]) if name in sent else None
    except ValueError as error:
        raise invalid_field(name, f"{name} {error}") from None


def _profile(work: UnitOfWork, subscription: Subscription) -> Content:
    ids = subscription.profile
    if payer := profile_links.payer_of(work, subscription):
        assert payer.payment_profile is not None
        return profiles.customer(payer.customer) | {
            "paymentProfile": profiles.payment_profile(payer.payment_profile, {}),
            "shippingProfile": payer.address and profiles.shipping_address(payer.address),
        }
    payment = profiles.payment(subscription.instrument, {})
    paying = {"customerPaymentProfileId": ids.payment, "payment": payment}
    return {"customerProfileId": ids.customer, "paymentProfile": paying}


def _attempt(attempt: Attempt) -> Content:
    return {
        "transId": attempt.payment_id,
        "response": attempt.response,
        "submitTimeUTC": _without_zone(attempt.created_at),
        "payNum": attempt.number,
        "attemptNum": attempt.attempt,
    }


def _without_zone(moment: datetime) -> str:
    return moment.replace(tzinfo=None).isoformat(timespec="milliseconds")
