"""Webhooks: which are sent, and how they are signed."""

import hmac

from gateway.gr4vy import responses, transaction_responses
from gateway.gr4vy.records import Subscription, Transaction
from gateway.ledger.orders import new_public_id
from gateway.ledger.payments import Payment
from gateway.merchants.faults import NO_SUBJECT, Subject
from gateway.services import deliveries, orders, webhooks
from gateway.store.records import Delivery, DeliveryKind
from gateway.store.unit_of_work import Work
from relay.exchange import Post

_FOR_STATUS = {
    "authorization_succeeded": "transaction.authorized",
    "capture_succeeded": "transaction.captured",
    "authorization_declined": "transaction.declined",
    "authorization_failed": "transaction.failed",
    "authorization_voided": "transaction.voided",
}


def send(work: Work, name: str, target: responses.Shape, subject: Subject = NO_SUBJECT) -> None:
    event = {
        "type": "event",
        "id": new_public_id(),
        "name": name,
        "created_at": responses.time(work.now),
        "merchant_account_id": responses.account_id(work),
        "gr4vy_id": "tenderbox",
        "environment": "sandbox",
        "target": target,
    }
    for subscription in work.documents(Subscription).scan(ascending=True):
        if subscription.active:
            webhooks.prepare(
                work,
                DeliveryKind.GIFT_CARD_WEBHOOK,
                subscription.url,
                event,
                subject,
                event=name,
                event_id=event["id"],
                subscription=subscription.public_id,
                secret=subscription.secret,
            )


def about_transaction(work: Work, transaction: Transaction, name: str) -> None:
    shape = transaction_responses.transaction(work, transaction)
    send(work, name, shape, subject_of(transaction))


def about_refund(work: Work, transaction: Transaction, refund: Payment) -> None:
    shape = transaction_responses.refund(transaction, refund)
    subject = subject_of(transaction, "CREDIT", refund.requested)
    send(work, f"refund.{shape['status']}", shape, subject)


def save_and_announce(work: Work, transaction: Transaction) -> None:
    """One event for each status that the transaction reaches."""
    status = transaction.status
    is_news, transaction.announced_status = status != transaction.announced_status, status
    orders.save(work, transaction)
    if is_news and status in _FOR_STATUS:
        about_transaction(work, transaction, _FOR_STATUS[status])


def subject_of(transaction: Transaction, kind: str = "", amount: int | None = None) -> Subject:
    """For faults, which name a call by Authorize.Net's type of the same meaning."""
    return Subject(
        kind or ("AUTH_CAPTURE" if transaction.intent == "capture" else "AUTH_ONLY"),
        amount or transaction.total,
        transaction.reference or "",
        transaction.tenders[0].instrument.last_four,
    )


def _signed_post(work: Work, delivery: Delivery) -> Post:
    """Each attempt is signed afresh, with real time and the secrets that are active then."""
    subscription = work.documents(Subscription).find(delivery.details["subscription"])
    secrets = subscription.secrets(work.now) if subscription else [delivery.details["secret"]]
    timestamp = str(int(work.real_now.timestamp()))
    signed = f"{timestamp}.{delivery.body}".encode()
    signatures = (hmac.new(secret.encode(), signed, "sha256").hexdigest() for secret in secrets)
    headers = {
        "X-Gr4vy-Webhook-ID": delivery.details["event_id"],
        "X-Gr4vy-Webhook-Timestamp": timestamp,
        "X-Gr4vy-Webhook-Signatures": ",".join(signatures),
    }
    return webhooks.post(delivery, headers)


deliveries.CHANNELS[DeliveryKind.GIFT_CARD_WEBHOOK] = deliveries.Channel(
    _signed_post, webhooks.RETRY_DELAYS
)
