"""The events of profiles and subscriptions. They are queued with their cause's journal entry."""

from collections.abc import Callable

from gateway.authorize_net.profiles.records import Customer, PaymentProfile
from gateway.authorize_net.profiles.repositories import PaymentProfiles
from gateway.authorize_net.subscriptions.records import Status, Subscription
from gateway.authorize_net.webhooks.notifications import NO_KEY, for_event, without_blanks
from gateway.authorize_net.webhooks.records import Event
from gateway.ledger.money import format_amount
from gateway.merchants.faults import NO_FACTS
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject
from gateway.values.text import capitalized

_OF_STATUS = {
    Status.SUSPENDED: Event.SUBSCRIPTION_SUSPENDED,
    Status.TERMINATED: Event.SUBSCRIPTION_TERMINATED,
    Status.CANCELED: Event.SUBSCRIPTION_CANCELLED,
    Status.EXPIRED: Event.SUBSCRIPTION_EXPIRED,
}
_NO_KEY_REMARK = f"{capitalized(NO_KEY)}."


def of_customer(work: UnitOfWork, event: Event, customer: Customer) -> None:
    def payload() -> JsonObject:
        entity: JsonObject = {"entityName": "customerProfile", "id": str(customer.public_id)}
        if event is Event.CUSTOMER_DELETED:
            return entity
        return {
            "paymentProfiles": [
                without_blanks({"customerType": each.customer_type, "id": str(each.public_id)})
                for each in work.open(PaymentProfiles).of(customer)
            ],
            "merchantCustomerId": customer.merchant_customer_id,
            "description": customer.description,
            **entity,
        }

    _prepare(work, event, payload)


def of_payment_profile(
    work: UnitOfWork, event: Event, customer: Customer, paying: PaymentProfile
) -> None:
    payload: JsonObject = {
        "customerProfileId": customer.public_id,
        "customerType": None if event is Event.PAYMENT_PROFILE_DELETED else paying.customer_type,
        "entityName": "customerPaymentProfile",
        "id": str(paying.public_id),
    }
    _prepare(work, event, lambda: payload)


def of_subscription(work: UnitOfWork, event: Event, subscription: Subscription) -> None:
    def payload() -> JsonObject:
        keys = ("customerProfileId", "customerPaymentProfileId", "customerShippingAddressId")
        return {
            "name": subscription.name,
            "amount": format_amount(subscription.amount),
            "status": subscription.status,
            "profile": without_blanks(dict(zip(keys, subscription.profile, strict=True))),
            "entityName": "subscription",
            "id": str(subscription.id),
        }

    _prepare(work, event, payload)


def of_new_status(work: UnitOfWork, subscription: Subscription) -> None:
    """Fire the event of the status that a subscription has just been given. Active has none."""
    if event := _OF_STATUS.get(subscription.status):
        of_subscription(work, event, subscription)


def _prepare(work: UnitOfWork, event: Event, payload: Callable[[], JsonObject]) -> None:
    merchant = work.merchant
    if merchant.has_webhooks and not merchant.signature_key and _NO_KEY_REMARK not in work.remarks:
        work.remarks.append(_NO_KEY_REMARK)
    work.prepared_webhooks += [(each, lambda: NO_FACTS) for each in for_event(work, event, payload)]
