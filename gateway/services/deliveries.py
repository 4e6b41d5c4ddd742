"""How each kind of delivery is posted, and the record of how it went."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial

from gateway.merchants.faults import Action, Fault
from gateway.services import faults
from gateway.store.columns import EPOCH
from gateway.store.logs import MAX_TEXT_LENGTH
from gateway.store.records import Delivery, DeliveryStatus, JournalEntry
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.masking import Masker
from gateway.values.text import from_wire, one_line
from relay.exchange import Post, PostOutcome
from relay.policy import Policy

# This policy is for a URL that an admin has saved, or has asked to post to again.
ADMIN_POLICY = Policy(any_host=True)
DROPPED = PostOutcome(failure="a fault dropped it")
_LEASE_MARGIN = timedelta(seconds=5)


@dataclass(frozen=True, slots=True)
class Channel:
    """How one kind of background delivery is posted, and how a failed one is tried again."""

    post: Callable[[UnitOfWork, Delivery], Post]
    retry: Callable[[UnitOfWork, Delivery], None] | None = None
    # This gives a stored delivery today's URL and keys, where `post` does not do so anyway.
    refresh: Callable[[UnitOfWork, Delivery], None] | None = None
    signature_advice: str = ""  # The journal gives this when an endpoint turns a post away.


def signature_to_send(delivery: Delivery, signature: str) -> str:
    """Return the signature or, for a bad hash, as many hexadecimal digits that are easy to spot."""
    return ("BAD0" * len(signature))[: len(signature)] if delivery.has_bad_hash else signature


def _queue(work: UnitOfWork, delivery: Delivery, describe: faults.Describe) -> None:
    """Queue a post for the outbox, which sends it after the commit."""
    delivery.status, delivery.due_at = DeliveryStatus.QUEUED, work.real_now
    match faults.fire_on_delivery(work, delivery, describe):
        case Fault(action=Action.DROP_DELIVERY):
            note_outcome(delivery, DROPPED)
        case Fault(action=Action.DELAY_DELIVERY, seconds=seconds):
            delivery.due_at += timedelta(seconds=seconds or 0)
        case Fault(action=Action.DUPLICATE_DELIVERY):
            work.deliveries.add(replace(delivery))
        case Fault(action=Action.BAD_HASH):
            delivery.has_bad_hash = True
    work.deliveries.add(delivery)
    work.wakes_worker = True


def queue_prepared(work: UnitOfWork, cause: JournalEntry | None = None) -> None:
    """Queue the posts that have been prepared, linked to the journal entry of their cause."""
    prepared, work.prepared_posts = work.prepared_posts, []
    for delivery, describe in prepared:
        if cause:
            delivery.journal_entry_id, delivery.order_id = cause.id, cause.order_id
        _queue(work, delivery, describe)


def queue_retry(work: UnitOfWork, failed: Delivery, delay: timedelta) -> None:
    """Queue the next attempt. One that a move of the clock has passed goes before newer posts."""
    retry = failed.new_attempt(work.now)
    retry.attempt, retry.has_bad_hash = failed.attempt + 1, False
    if delay > timedelta(0):
        retry.retry_at = work.now + delay
    else:
        retry.created_at, retry.due_at = work.now + delay, EPOCH
    work.deliveries.add(retry)
    work.schedule_catch_up(retry.retry_at)


def lease(delivery: Delivery, post: Post, real_now: datetime) -> None:
    delivery.status = DeliveryStatus.SENDING
    delivery.due_at = real_now + timedelta(seconds=post.time_limit_seconds) + _LEASE_MARGIN


def note_outcome(delivery: Delivery, outcome: PostOutcome, secrets: Sequence[str] = ()) -> None:
    """Record how a post ended. The merchant's answer may repeat the request's `secrets`."""

    kept = partial(Masker(secrets=secrets).excerpt, length=MAX_TEXT_LENGTH)
    delivery.status = DeliveryStatus.FAILED if outcome.failure else DeliveryStatus.DELIVERED
    delivery.due_at = None
    delivery.answer_status = outcome.status
    delivery.answer = kept(from_wire(outcome.answer[: 2 * MAX_TEXT_LENGTH]))
    delivery.redirects = [kept(url) for url in outcome.redirects]
    delivery.duration_ms = round(outcome.duration_seconds * 1000)
    delivery.failure = outcome.failure and one_line(kept(outcome.failure))


def save_outcome(work: UnitOfWork, delivery: Delivery) -> None:
    """Save a post that has ended. Raises `NotFound` if its merchant was reset while it was out.

    Ids are never reused, so that also holds for a merchant that was deleted and made again.
    """
    work.deliveries.fetch(str(delivery.id), "delivery")
    work.deliveries.save(delivery)
