"""Posts that are sent while their caller waits."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from gateway.errors import NotFound
from gateway.merchants.faults import Action, Fault
from gateway.services import deliveries
from gateway.services.gateway import Gateway
from gateway.store.records import Delivery
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import counted
from relay.exchange import Post, PostOutcome, send
from relay.policy import Policy


def begin(work: UnitOfWork, delivery: Delivery, post: Post) -> None:
    """Store the delivery with the payment. Send it after the commit."""
    deliveries.lease(delivery, post, work.real_now)
    work.deliveries.add(delivery)


def send_now(gateway: Gateway, login: str, post: Post, fault: Fault | None = None) -> PostOutcome:
    """Send a post and wait. No transaction may be open: the merchant may call the gateway."""
    if fault and fault.action is Action.DROP_DELIVERY:
        return deliveries.DROPPED
    with gateway.relay_slots.take(login) as has_slot:
        if not has_slot:
            return PostOutcome(failure="too many other relays are still waiting for an answer")
        return _send_late(post, fault.seconds) if fault and fault.seconds else send(post)


def _send_late(post: Post, seconds: float) -> PostOutcome:
    """Send a post after a delay, which counts against the time limit as a slow network would."""
    limit = post.time_limit_seconds
    time.sleep(min(seconds, limit))
    if seconds >= limit:
        failure = f"a fault held it past the {counted(limit, 'second')}"
        return PostOutcome(failure=failure, duration_seconds=limit)
    outcome = send(replace(post, time_limit_seconds=limit - seconds))
    outcome.duration_seconds += seconds
    return outcome


def send_again(
    gateway: Gateway,
    login: str,
    original: Delivery,
    policy: Policy = deliveries.ADMIN_POLICY,
    *,
    refresh: bool = False,
    bad_hash: bool = False,
) -> Delivery:
    """Send a delivery again as a new record, leaving the original as it was.

    With `refresh` it gets today's URL and keys, and with `bad_hash` a wrong signature.
    """

    def copy_of_original(work: UnitOfWork) -> Delivery:
        work.deliveries.fetch(str(original.id), "delivery")  # This raises after a reset.
        copy = original.new_attempt(work.now)
        if refresh and (bring_up_to_date := gateway.hooks.channels[copy.kind].refresh):
            bring_up_to_date(work, copy)
        copy.has_bad_hash = bad_hash or (original.has_bad_hash and not refresh)
        return copy

    return send_and_wait(gateway, login, copy_of_original, policy)


def send_and_wait(
    gateway: Gateway,
    login: str,
    build: Callable[[UnitOfWork], Delivery],
    policy: Policy = deliveries.ADMIN_POLICY,
) -> Delivery:
    """Store a new delivery, send it, and return it once it has ended. Faults do not apply."""
    with gateway.work(login) as work:
        delivery = build(work)
        post = replace(gateway.hooks.channels[delivery.kind].post(work, delivery), policy=policy)
        begin(work, delivery, post)
    deliveries.note_outcome(delivery, send_now(gateway, login, post))
    with suppress(NotFound), gateway.work(login) as work:
        deliveries.save_outcome(work, delivery)
    return delivery
