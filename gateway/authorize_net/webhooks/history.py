"""The notifications that the REST API lists, put together from the delivery log."""

import json
from dataclasses import dataclass
from datetime import datetime

from gateway.authorize_net.vocabulary import WEBHOOK
from gateway.authorize_net.webhooks import notifications
from gateway.authorize_net.webhooks.notifications import RETRIES, Retry
from gateway.store.records import Delivery, DeliveryStatus
from gateway.store.unit_of_work import UnitOfWork

DELIVERED, RETRY_PENDING, FAILED = STATUSES = ("Delivered", "RetryPending", "Failed")


@dataclass(frozen=True)
class Notification:
    public_id: str
    attempts: list[Delivery]  # The oldest comes first.

    @property
    def event_type(self) -> str:
        return self.attempts[0].details["event"]

    @property
    def webhook_id(self) -> str:
        return self.attempts[0].details["webhook"]

    @property
    def event_time(self) -> datetime:
        return notifications.event_time(self.attempts[0])

    @property
    def payload(self) -> object:
        return json.loads(self.attempts[0].body, parse_float=str)["payload"]

    @property
    def status(self) -> str:
        statuses = {each.status for each in self.attempts}
        if DeliveryStatus.DELIVERED in statuses:
            return DELIVERED
        return FAILED if statuses == {DeliveryStatus.FAILED} else RETRY_PENDING

    @property
    def retries(self) -> list[tuple[Retry, Delivery]]:
        """The retries that have been sent, each with its place in the schedule."""
        sent = (each for each in self.attempts if each.duration_ms is not None)
        return [(RETRIES[each.attempt - 2], each) for each in sent if each.attempt > 1]


def by_id(work: UnitOfWork) -> dict[str, Notification]:
    """Collect the notifications, oldest first. Pings are not among them."""
    found: dict[str, Notification] = {}
    for delivery in work.deliveries.of_kind(WEBHOOK):
        if not notifications.is_ping(delivery):
            public_id = delivery.details["notification"]
            found.setdefault(public_id, Notification(public_id, [])).attempts.append(delivery)
    return found
