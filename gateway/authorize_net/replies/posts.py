"""How a relay and a Silent Post are sent. `relay_fields` has what they hold."""

from dataclasses import replace
from functools import partial

from gateway.authorize_net.replies import relay_fields
from gateway.authorize_net.replies.values import Signer
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import SILENT_POST
from gateway.services.deliveries import ADMIN_POLICY, signature_to_send
from gateway.store.records import Delivery, DeliveryStatus
from gateway.store.unit_of_work import UnitOfWork
from relay.exchange import Post

SIGNATURE_ADVICE = (
    "If the endpoint checks x_SHA2_Hash: its key is the signature key decoded from hex, and the "
    "delivery's page shows the text that was hashed."
)
_SILENT_POST_SECONDS = 2.0
_OWN_URL = "own_url"  # A delivery has this detail if its URL was not the one in the settings.
_FROM_PROFILE = "from_profile"  # A delivery with this detail never gets a SHA-512 hash.
_HEADERS = {
    "Content-Type": "application/x-www-form-urlencoded",
    "Accept": "*/*",
    "Cache-Control": "no-cache",
    "Pragma": "no-cache",
}


def relay_post(work: UnitOfWork, delivery: Delivery) -> Post:
    delivery.body = body_to_send(delivery, delivery.body)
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


def body_to_send(delivery: Delivery, body: str) -> str:
    """Return the body as it is or, for a bad hash, with every hash in it wrong."""
    return relay_fields.change_hashes(body, partial(signature_to_send, delivery))


def refresh(work: UnitOfWork, delivery: Delivery) -> None:
    """Sign a post with today's keys, and address it to today's URL unless it had its own."""
    signer, is_subscription = Signer.of(work.merchant), "&x_subscription_paynum=" in delivery.body
    if _FROM_PROFILE in delivery.details:
        signer = signer.without_sha512()
    fields = relay_fields.sign_again(delivery.body, signer, is_subscription=is_subscription)
    delivery.body, delivery.hashed_text = fields.body, fields.hashed_text
    if _OWN_URL not in delivery.details:
        delivery.url = saved_url(work, delivery.kind) or delivery.url


def saved_url(work: UnitOfWork, kind: str) -> str:
    settings = Settings.of(work.merchant)
    return settings.silent_post_url if kind == SILENT_POST else settings.relay_url


def delivery_of(work: UnitOfWork, kind: str, url: str, result: Result) -> Delivery:
    """Build a post's record. It is signed as it is stored, masked, so that its hashes verify."""
    fields = relay_fields.build(result, Signer.of(work.merchant))
    marks = {_OWN_URL: url != saved_url(work, kind), _FROM_PROFILE: result.request.is_from_profile}
    return Delivery(
        kind=kind,
        status=DeliveryStatus.QUEUED,
        created_at=work.now,
        url=url,
        body=fields.body,
        hashed_text=fields.hashed_text,
        payment_id=result.payment.id if result.payment else None,
        details={name: "true" for name, applies in marks.items() if applies},
    )


def silent_posts(work: UnitOfWork, result: Result) -> list[Delivery]:
    url = Settings.of(work.merchant).silent_post_url
    is_due = url and result.had_effect and not result.test
    return [delivery_of(work, SILENT_POST, url, result)] if is_due else []
