"""The webhook events of subscriptions."""

from gateway.authorize_net.subscriptions.records import Status, Subscription
from gateway.authorize_net.webhooks.notifications import prepare, without_blanks
from gateway.authorize_net.webhooks.records import Event
from gateway.ledger.money import format_amount
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject

_OF_STATUS = {
    Status.SUSPENDED: Event.SUBSCRIPTION_SUSPENDED,
    Status.TERMINATED: Event.SUBSCRIPTION_TERMINATED,
    Status.CANCELED: Event.SUBSCRIPTION_CANCELLED,
    Status.EXPIRED: Event.SUBSCRIPTION_EXPIRED,
}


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

    prepare(work, event, payload)


def of_new_status(work: UnitOfWork, subscription: Subscription) -> None:
    """Fire the event of the status that a subscription has just been given. Active has none."""
    if event := _OF_STATUS.get(subscription.status):
        of_subscription(work, event, subscription)
