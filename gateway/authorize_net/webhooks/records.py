"""A webhook, and the events that it can subscribe to."""

from dataclasses import dataclass
from enum import StrEnum

from gateway.store.documents import Document

ACTIVE, INACTIVE = "active", "inactive"


class Event(StrEnum):
    CUSTOMER_CREATED = "net.authorize.customer.created"
    CUSTOMER_DELETED = "net.authorize.customer.deleted"
    CUSTOMER_UPDATED = "net.authorize.customer.updated"
    PAYMENT_PROFILE_CREATED = "net.authorize.customer.paymentProfile.created"
    PAYMENT_PROFILE_DELETED = "net.authorize.customer.paymentProfile.deleted"
    PAYMENT_PROFILE_UPDATED = "net.authorize.customer.paymentProfile.updated"
    SUBSCRIPTION_CANCELLED = "net.authorize.customer.subscription.cancelled"
    SUBSCRIPTION_CREATED = "net.authorize.customer.subscription.created"
    SUBSCRIPTION_EXPIRED = "net.authorize.customer.subscription.expired"
    SUBSCRIPTION_EXPIRING = "net.authorize.customer.subscription.expiring"
    SUBSCRIPTION_FAILED = "net.authorize.customer.subscription.failed"
    SUBSCRIPTION_SUSPENDED = "net.authorize.customer.subscription.suspended"
    SUBSCRIPTION_TERMINATED = "net.authorize.customer.subscription.terminated"
    SUBSCRIPTION_UPDATED = "net.authorize.customer.subscription.updated"
    AUTH_CAPTURE = "net.authorize.payment.authcapture.created"
    AUTHORIZATION = "net.authorize.payment.authorization.created"
    CAPTURE_ONLY = "net.authorize.payment.capture.created"
    FRAUD_APPROVED = "net.authorize.payment.fraud.approved"
    FRAUD_DECLINED = "net.authorize.payment.fraud.declined"
    FRAUD_HELD = "net.authorize.payment.fraud.held"
    PRIOR_AUTH_CAPTURE = "net.authorize.payment.priorAuthCapture.created"
    REFUND = "net.authorize.payment.refund.created"
    VOID = "net.authorize.payment.void.created"


@dataclass(kw_only=True)
class Webhook(Document):
    KIND = "webhook"

    name: str = ""
    url: str
    event_types: list[str]
    status: str = ACTIVE

    @property
    def is_active(self) -> bool:
        return self.status == ACTIVE
