"""Webhooks: which are sent, and how they are signed."""

import hmac
from collections.abc import Callable

from gateway.gr4vy import responses
from gateway.gr4vy.records import RefundDetails, Subscription, Transaction
from gateway.ledger.orders import new_public_id
from gateway.ledger.payments import Payment
from gateway.merchants.faults import NO_FACTS, RequestFacts
from gateway.services import orders
from gateway.services.deliveries import signature_to_send
from gateway.services.webhooks import prepare_webhook, webhook_post
from gateway.store.records import Delivery
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject
from relay.exchange import Post

DELIVERY_KIND = "gift_card_webhook"
SIGNATURE_ADVICE = (
    "If the endpoint checks X-Gr4vy-Webhook-Signatures: it is a list with commas, and each signs "
    "the timestamp, a dot and the body, with the subscription's secret as text."
)
FAULT_TYPES = {"authorize": "AUTH_ONLY", "capture": "AUTH_CAPTURE"}  # The keys are intents.

_EVENTS_BY_STATUS = {
    "authorization_succeeded": "transaction.authorized",
    "capture_succeeded": "transaction.captured",
    "authorization_declined": "transaction.declined",
    "authorization_failed": "transaction.failed",
    "authorization_voided": "transaction.voided",
}


def send(
    work: UnitOfWork, name: str, target: Callable[[], JsonObject], facts: RequestFacts = NO_FACTS
) -> None:
    """Send an event to each active subscription. Its `target` is built only if there is one."""
    active = [each for each in work.documents(Subscription).scan(ascending=True) if each.active]
    if not active:
        return
    event_id = new_public_id()
    event = {
        "type": "event",
        "id": event_id,
        "name": name,
        "created_at": responses.timestamp(work.now),
        "merchant_account_id": responses.account_id(work),
        "gr4vy_id": "tenderbox",
        "environment": "sandbox",
        "target": target(),
    }
    for subscription in active:
        prepare_webhook(
            work,
            DELIVERY_KIND,
            subscription.url,
            event,
            facts,
            event=name,
            event_id=event_id,
            subscription=subscription.public_id,
            secret=subscription.secret,
        )


def send_transaction(work: UnitOfWork, transaction: Transaction, name: str) -> None:
    facts = orders.fault_facts(transaction, FAULT_TYPES[transaction.intent])
    send(work, name, lambda: responses.transaction(work, transaction), facts)


def send_refund(work: UnitOfWork, transaction: Transaction, refund: Payment) -> None:
    facts = orders.fault_facts(transaction, "CREDIT", refund.requested)
    name = f"refund.{RefundDetails(refund).status}"
    send(work, name, lambda: responses.refund(transaction, refund), facts)


def save_and_notify(work: UnitOfWork, transaction: Transaction) -> None:
    """Save the transaction, and send a webhook if its status has changed."""
    status = transaction.status
    is_new_status, transaction.notified_status = status != transaction.notified_status, status
    if not (transaction.awaits_approval or transaction.holds_money):
        transaction.due_at = None
    orders.save(work, transaction)
    if is_new_status and status in _EVENTS_BY_STATUS:
        send_transaction(work, transaction, _EVENTS_BY_STATUS[status])


def signed_post(work: UnitOfWork, delivery: Delivery) -> Post:
    """Sign one delivery attempt, with real time and the secrets that are active now."""
    subscription = work.documents(Subscription).find(delivery.details["subscription"])
    secrets = subscription.secrets(work.now) if subscription else [delivery.details["secret"]]
    timestamp = str(int(work.real_now.timestamp()))
    signed = f"{timestamp}.{delivery.body}".encode()
    signatures = (hmac.new(secret.encode(), signed, "sha256").hexdigest() for secret in secrets)
    headers = {
        "X-Gr4vy-Webhook-ID": delivery.details["event_id"],
        "X-Gr4vy-Webhook-Timestamp": timestamp,
        "X-Gr4vy-Webhook-Signatures": ",".join(
            signature_to_send(delivery, each).lower() for each in signatures
        ),
    }
    return webhook_post(delivery, headers)


def refresh(work: UnitOfWork, delivery: Delivery) -> None:
    if subscription := work.documents(Subscription).find(delivery.details["subscription"]):
        delivery.url = subscription.url
