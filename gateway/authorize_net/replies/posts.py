"""How a relay and a Silent Post are sent. `relay_fields` has what they hold."""

from dataclasses import replace
from functools import partial

from gateway.authorize_net.replies import relay_fields
from gateway.authorize_net.replies.relay_fields import RelayFields
from gateway.authorize_net.replies.values import Signer
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions.dispatch import fault_facts
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import SILENT_POST
from gateway.services import deliveries
from gateway.services.deliveries import ADMIN_POLICY
from gateway.store.records import Delivery, DeliveryStatus, JournalEntry
from gateway.store.unit_of_work import UnitOfWork
from relay.exchange import Post

_SILENT_POST_SECONDS = 2.0
_HEADERS = {
    "Content-Type": "application/x-www-form-urlencoded",
    "Accept": "*/*",
    "Cache-Control": "no-cache",
    "Pragma": "no-cache",
}


def relay_post(work: UnitOfWork, delivery: Delivery) -> Post:
    return Post(
        url=delivery.url,
        body=delivery.body.encode(),
        headers=_HEADERS,
        policy=ADMIN_POLICY,
        time_limit_seconds=Settings.of(work.merchant).relay_timeout_seconds,
    )


def silent_post(work: UnitOfWork, delivery: Delivery) -> Post:
    post = relay_post(work, delivery)
    return replace(post, time_limit_seconds=_SILENT_POST_SECONDS, follows_redirects=False)


def delivery_of(
    work: UnitOfWork, kind: str, url: str, fields: RelayFields, entry: JournalEntry | None
) -> Delivery:
    """Build a post's record. Make `fields` from the masked request, so that its hashes verify."""
    return Delivery(
        kind=kind,
        status=DeliveryStatus.QUEUED,
        created_at=work.now,
        url=url,
        body=fields.body,
        hashed_text=fields.hashed_text,
        journal_entry_id=entry.id if entry else None,
        payment_id=entry.payment_id if entry else None,
    )


def queue_silent_post(
    work: UnitOfWork, result: Result, request: Request, entry: JournalEntry
) -> None:
    url = Settings.of(work.merchant).silent_post_url
    if url and result.had_effect and not result.test:
        fields = relay_fields.build(result, request.masked, Signer.of(work.merchant))
        delivery = delivery_of(work, SILENT_POST, url, fields, entry)
        deliveries.queue(work, delivery, partial(fault_facts, work, request))
