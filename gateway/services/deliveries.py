"""Posting to merchants, and keeping a record of how it went."""

from collections.abc import Callable
from contextlib import suppress

from gateway.privacy import mask_card_numbers
from gateway.services.core import Gateway, UnknownMerchant
from gateway.services.journal import MAX_TEXT_LENGTH
from gateway.store.records import Delivery, DeliveryStatus
from gateway.text import from_wire, one_line, shorten
from relay.exchange import Outcome, Post, send

Mask = Callable[[str], str]


def deliver_now(
    gateway: Gateway, login: str, delivery: Delivery, post: Post, mask: Mask = str
) -> Outcome:
    """Send while the caller waits. No transaction may be open: the handler may call back.

    `mask` takes out of the stored answer any secret of the post's that the merchant repeats.
    """
    if gateway.relay_slots.acquire(blocking=False):
        try:
            outcome = send(post)
        finally:
            gateway.relay_slots.release()
    else:
        outcome = Outcome(failure="too many other relays are still waiting for an answer")
    note_outcome(delivery, outcome, mask)
    with suppress(UnknownMerchant), gateway.work(login) as work:
        work.deliveries.save(delivery)
    return outcome


def note_outcome(delivery: Delivery, outcome: Outcome, mask: Mask = str) -> None:
    def kept(text: str) -> str:
        return shorten(mask(mask_card_numbers(text)), MAX_TEXT_LENGTH)

    delivery.status = DeliveryStatus.FAILED if outcome.failure else DeliveryStatus.DELIVERED
    delivery.answer_status = outcome.status
    delivery.answer = kept(from_wire(outcome.answer[: 2 * MAX_TEXT_LENGTH]))
    delivery.redirects = [kept(url) for url in outcome.redirects]
    delivery.duration_ms = round(outcome.duration_seconds * 1000)
    delivery.failure = outcome.failure and one_line(kept(outcome.failure))
