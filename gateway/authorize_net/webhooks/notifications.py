"""Notifications: the signed post that tells a webhook of an event, and its retries."""

import hmac
import json
import re
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from gateway.authorize_net.vocabulary import WEBHOOK
from gateway.authorize_net.webhooks import changes
from gateway.authorize_net.webhooks.records import INACTIVE, Event, Webhook
from gateway.errors import Conflict
from gateway.ledger.orders import new_public_id
from gateway.merchants.faults import NO_FACTS
from gateway.services import deliveries, journal, relays
from gateway.services.callers import THE_CLOCK
from gateway.services.gateway import Gateway
from gateway.services.webhooks import webhook_post
from gateway.store.records import Delivery, DeliveryStatus, Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject
from gateway.values.text import capitalized, quote
from relay.exchange import Post

NO_KEY = "the account has no signature key, and without one no webhook is sent"
NO_KEY_REMARK = f"{capitalized(NO_KEY)}."
SIGNATURE_ADVICE = (
    "If the endpoint checks X-ANET-Signature: its key is the signature key as text, not decoded "
    "from hex, and it signs the body's own bytes, in upper-case hex."
)
_TIME_LIMIT_SECONDS = 10.0
_QUOTED_AMOUNT = re.compile(r'("(?:authAmount|amount)": ?)"([0-9.]+)"')
_PING: JsonObject = {
    "responseCode": 21,
    "authCode": "572",
    "avsResponse": "M",
    "authAmount": 12.5,
    "entityName": "transaction",
    "id": "245",
}


class Retry(NamedTuple):
    stage: int
    number_in_stage: int
    after_event: timedelta


def _retries() -> list[Retry]:
    stages = ((3, timedelta(minutes=3)), (3, timedelta(hours=8)), (4, timedelta(hours=48)))
    retries, elapsed = [], timedelta(0)
    for stage, (count, wait) in enumerate(stages, 1):
        for number in range(1, count + 1):
            elapsed += wait
            retries.append(Retry(stage, number, elapsed))
    return retries


RETRIES = _retries()


def for_event(
    work: UnitOfWork,
    event: Event,
    payload: Callable[[], JsonObject],
    only_to: Webhook | None = None,
) -> list[Delivery]:
    """Build a notification for each active webhook that subscribes to the event, or for one."""
    if only_to:
        return [_notification(work, only_to, event, payload())]
    if not work.merchant.has_webhooks:
        return []
    if not work.merchant.signature_key:
        work.remarks.append(NO_KEY_REMARK)
        return []
    return [
        _notification(work, webhook, event, payload())
        for webhook in changes.oldest_first(work)
        if webhook.is_active and event in webhook.event_types
    ]


def prepare(work: UnitOfWork, event: Event, payload: Callable[[], JsonObject]) -> None:
    """Have an event's notifications queued with the journal entry that is published next."""
    work.prepared_posts += [(each, lambda: NO_FACTS) for each in for_event(work, event, payload)]


def without_blanks(payload: JsonObject) -> JsonObject:
    return {key: value for key, value in payload.items() if value not in (None, "", [])}


def as_json(value: object, indent: int | None = None) -> str:
    """Serialize to JSON. An amount is given as text, and written as a number with its decimals."""
    separators = None if indent else (",", ":")
    text = json.dumps(value, indent=indent, separators=separators, ensure_ascii=False)
    return _QUOTED_AMOUNT.sub(r"\1\2", text)


def utc_text(moment: datetime, timespec: str = "microseconds") -> str:
    """Format a time without its zone, and without trailing zeros in its fraction of a second."""
    text = moment.astimezone(UTC).replace(tzinfo=None).isoformat(timespec=timespec)
    return text.rstrip("0").removesuffix(".")


def event_time(delivery: Delivery) -> datetime:
    return datetime.fromisoformat(json.loads(delivery.body)["eventDate"])


def sign_and_post(work: UnitOfWork, delivery: Delivery) -> Post:
    """Address and sign a notification with today's URL and key, and note both on the delivery."""
    if webhook := work.documents(Webhook).find(delivery.details["webhook"]):
        delivery.url = webhook.url
    # The key is used as text. Everywhere else the vendor decodes its hexadecimal digits first.
    key = work.merchant.signature_key.encode()
    digest = hmac.new(key, delivery.body.encode(), "sha512").hexdigest().upper()
    signature = f"sha512={deliveries.signature_to_send(delivery, digest)}"
    delivery.details = delivery.details | {"signature": signature}
    post = webhook_post(delivery, {"X-ANET-Signature": signature})
    return replace(post, time_limit_seconds=_TIME_LIMIT_SECONDS, takes_any_success=False)


def retry(work: UnitOfWork, failed: Delivery) -> None:
    """Queue the next attempt or, after the last, make the webhook inactive."""
    webhook = work.documents(Webhook).find(failed.details["webhook"])
    if not (webhook and webhook.is_active) or is_ping(failed):
        return
    if failed.attempt > len(RETRIES):
        changes.update(work, webhook, {"status": INACTIVE})
        failed.failure = f"{failed.failure}; that was the last retry, so its webhook is inactive"
        work.deliveries.save(failed)
        _journal_disabling(work, webhook, failed)
        return
    # Count from the event, so that one long move of the clock makes every retry that it passes.
    due = event_time(failed) + RETRIES[failed.attempt - 1].after_event
    details = {key: value for key, value in failed.details.items() if key != "signature"}
    again = replace(failed, details=details)
    deliveries.queue_retry(work, again, due - work.now)


def _journal_disabling(work: UnitOfWork, webhook: Webhook, failed: Delivery) -> None:
    explanation = (
        f"all {failed.attempt} attempts at one notification to {quote(webhook.url)} failed, so the "
        "webhook is inactive, and hears no event until it is made active again"
    )
    entry = journal.new_entry(THE_CLOCK, "A webhook was disabled", explanation, Verdict.ERROR)
    journal.publish(work, entry)


def ping(gateway: Gateway, login: str, public_id: str) -> Delivery:
    """Send a webhook a sample notification, and wait for its answer. No lock may be held."""

    def sample(work: UnitOfWork) -> Delivery:
        if not work.merchant.signature_key:
            raise Conflict(f"Nothing was sent: {NO_KEY}.")
        delivery = _notification(work, changes.fetch(work, public_id), Event.AUTH_CAPTURE, _PING)
        delivery.details["event"] = "ping"
        return delivery

    return relays.send_and_wait(gateway, login, sample)


def is_ping(delivery: Delivery) -> bool:
    return delivery.details["event"] == "ping"


def _notification(
    work: UnitOfWork, webhook: Webhook, event: Event, payload: JsonObject
) -> Delivery:
    notification_id = new_public_id()
    body = {
        "notificationId": notification_id,
        "eventType": event,
        "eventDate": utc_text(work.now) + "Z",
        "webhookId": webhook.public_id,
        "payload": without_blanks(payload),
    }
    text = as_json(body)
    return Delivery(
        kind=WEBHOOK,
        status=DeliveryStatus.QUEUED,
        created_at=work.now,
        url=webhook.url,
        body=text,
        hashed_text=text,
        details={"notification": notification_id, "webhook": webhook.public_id, "event": event},
    )
