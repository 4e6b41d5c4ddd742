"""What a change to a profile means for the subscriptions that use it."""

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles.records import (
    Customer,
    PaymentProfile,
    ProfileRecord,
    ShippingAddress,
)
from gateway.authorize_net.subscriptions.records import Subscription
from gateway.authorize_net.subscriptions.repositories import Subscriptions, store
from gateway.authorize_net.webhooks import customer_events
from gateway.store.unit_of_work import UnitOfWork

_IN_USE: dict[type, tuple[str, str]] = {
    PaymentProfile: ("E00105", "payment profile"),
    Customer: ("E00106", "customer profile"),
    ShippingAddress: ("E00107", "shipping profile"),
}


def of_customer(work: UnitOfWork, customer: Customer) -> list[Subscription]:
    return work.open(Subscriptions).of_customer(customer.public_id)


def using(record: ProfileRecord, subscriptions: list[Subscription]) -> list[Subscription]:
    """Pick, from a customer's subscriptions, those that use one of its records."""
    if isinstance(record, PaymentProfile):
        return [each for each in subscriptions if each.profile.payment == record.public_id]
    if isinstance(record, ShippingAddress):
        return [each for each in subscriptions if each.profile.address == record.public_id]
    return subscriptions


def require_unused(work: UnitOfWork, customer: Customer, record: ProfileRecord) -> None:
    """Refuse to delete a record that a subscription still needs. Raises `CallError`."""
    for subscription in using(record, of_customer(work, customer)):
        if subscription.is_live:
            code, noun = _IN_USE[type(record)]
            text = f"The specified {noun} is associated with an active or suspended subscription"
            why = f"subscription {subscription.id} uses {record.label}, so cancel that first"
            raise CallError(code, why, f"{text} and cannot be deleted.")


def note_update(work: UnitOfWork, customer: Customer, record: ProfileRecord) -> None:
    """Count a payment profile's or an address's update as one of each subscription that uses it."""
    for subscription in using(record, of_customer(work, customer)):
        if subscription.is_live:
            if isinstance(record, PaymentProfile):
                subscription.copy_from(record)
            subscription.next_is_first = True
            subscription.resume(work.now)
            store(work, subscription)
            customer_events.of_new_status(work, subscription)
