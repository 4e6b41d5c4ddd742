"""How a relay and a Silent Post are sent. `relay_fields` has what they hold."""

from dataclasses import replace

from gateway.authorize_net.replies import relay_fields
from gateway.authorize_net.replies.values import Signer
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import SILENT_POST
from gateway.services.deliveries import ADMIN_POLICY
from gateway.store.records import Delivery, DeliveryStatus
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


def delivery_of(work: UnitOfWork, kind: str, url: str, result: Result) -> Delivery:
    """Build a post's record. It is signed as it is stored, masked, so that its hashes verify."""
    fields = relay_fields.build(result, Signer.of(work.merchant))
    return Delivery(
        kind=kind,
        status=DeliveryStatus.QUEUED,
        created_at=work.now,
        url=url,
        body=fields.body,
        hashed_text=fields.hashed_text,
        payment_id=result.payment.id if result.payment else None,
    )


def silent_posts(work: UnitOfWork, result: Result) -> list[Delivery]:
    url = Settings.of(work.merchant).silent_post_url
    is_due = url and result.had_effect and not result.test
    return [delivery_of(work, SILENT_POST, url, result)] if is_due else []
