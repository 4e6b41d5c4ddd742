"""Updating and deleting the records of a profile, which subscriptions may be using."""

from contextlib import suppress

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import changes as profile_changes
from gateway.authorize_net.profiles import events as profile_events
from gateway.authorize_net.profiles import payers
from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.profiles.records import (
    Child,
    Customer,
    PaymentProfile,
    ProfileRecord,
    ShippingAddress,
)
from gateway.authorize_net.subscriptions import events
from gateway.authorize_net.subscriptions.records import Status, Subscription
from gateway.authorize_net.subscriptions.repositories import Subscriptions, store
from gateway.authorize_net.webhooks.records import Event
from gateway.store.unit_of_work import UnitOfWork

_IN_USE: dict[type, tuple[str, str]] = {
    PaymentProfile: ("E00105", "payment profile"),
    Customer: ("E00106", "customer profile"),
    ShippingAddress: ("E00107", "shipping profile"),
}


def of_customer(work: UnitOfWork, customer: Customer) -> list[Subscription]:
    with_its_id = work.open(Subscriptions).of_customer(customer.public_id)
    return [each for each in with_its_id if not each.customer_was_deleted]


def payer_of(work: UnitOfWork, subscription: Subscription) -> Payer | None:
    """Find a subscription's profile, which may have been deleted once it had ended."""
    if not subscription.customer_was_deleted:
        with suppress(CallError):
            return payers.find_by_ids(work, subscription.profile)
    return None


def using(record: ProfileRecord, subscriptions: list[Subscription]) -> list[Subscription]:
    """Pick, from a customer's subscriptions, those that use one of its records."""
    if isinstance(record, PaymentProfile):
        return [each for each in subscriptions if each.profile.payment == record.public_id]
    if isinstance(record, ShippingAddress):
        return [each for each in subscriptions if each.profile.address == record.public_id]
    return subscriptions


def live_users(work: UnitOfWork, customer: Customer, record: ProfileRecord) -> list[Subscription]:
    """List the active and suspended subscriptions that use one of a customer's records."""
    return [each for each in using(record, of_customer(work, customer)) if each.is_live]


def delete_customer(work: UnitOfWork, customer: Customer) -> None:
    """Delete a customer. A new one that is given its id does not inherit its history."""
    _require_unused(work, customer, customer)
    for subscription in of_customer(work, customer):
        subscription.customer_was_deleted = True
        store(work, subscription)
    work.payments.unlink("customer_profile_id", customer.public_id)
    profile_changes.remove(work, customer)
    profile_events.of_customer(work, Event.CUSTOMER_DELETED, customer)


def delete_child(work: UnitOfWork, customer: Customer, record: Child) -> None:
    _require_unused(work, customer, record)
    if isinstance(record, PaymentProfile):
        work.payments.unlink("payment_profile_id", record.public_id)
    profile_changes.remove_child(work, customer, record)


def _require_unused(work: UnitOfWork, customer: Customer, record: ProfileRecord) -> None:
    """Refuse to delete a record that a subscription still needs. Raises `CallError`."""
    if users := live_users(work, customer, record):
        code, noun = _IN_USE[type(record)]
        text = f"The specified {noun} is associated with an active or suspended subscription"
        why = f"subscription {users[0].id} uses {record.label}, so cancel that first"
        raise CallError(code, why, f"{text} and cannot be deleted.")


def update_child(work: UnitOfWork, customer: Customer, record: Child) -> list[Subscription]:
    """Save a payment profile or an address. That updates each subscription that uses it too.

    Returns those that had been suspended.
    """
    profile_changes.save_child(work, customer, record)
    users = live_users(work, customer, record)
    suspended = [each for each in users if each.status is Status.SUSPENDED]
    for subscription in users:
        if isinstance(record, PaymentProfile):
            subscription.copy_from(record)
        subscription.next_is_first = True
        subscription.resume(work.now)
        store(work, subscription)
        events.of_new_status(work, subscription)
    return suspended
