"""The background worker's tasks: catching merchants up, and claiming their due deliveries."""

from contextlib import suppress
from functools import partial

from gateway.errors import NotFound
from gateway.services import deliveries
from gateway.services.gateway import Gateway
from gateway.services.journal import log
from gateway.store.merchants import Merchants
from gateway.store.records import Delivery, DeliveryKind
from relay.exchange import Outcome
from relay.outbox import Job

_ABANDONED = Outcome(failure="the server stopped before an answer came")


def start(gateway: Gateway) -> None:
    gateway.outbox.start(partial(claim_next, gateway))


def claim_next(gateway: Gateway) -> Job | None:
    """Lease the next due delivery, if any. An idle worker only reads, so it takes no lock."""
    _catch_up_merchants(gateway)
    while True:
        with gateway.database.reading() as transaction:
            login = Merchants(transaction).login_with_due_delivery(gateway.real_time())
        if login is None:
            return None
        with suppress(NotFound):  # The merchant has just been deleted, and its deliveries with it.
            if job := _claim(gateway, login):
                return job


def _catch_up_merchants(gateway: Gateway) -> None:
    """Catch up merchants with something due, so that it happens even if nobody calls."""
    with gateway.database.reading() as transaction:
        logins = Merchants(transaction).logins_to_catch_up(gateway.real_time())
    for login in logins:
        try:
            with gateway.work(login) as work:
                work.wakes_worker = True  # More merchants may be behind.
        except NotFound:
            continue
        except Exception:  # One merchant's error must not hold up the others' posts.
            log.exception(f"The merchant {login} could not be caught up to its clock")


def _claim(gateway: Gateway, login: str) -> Job | None:
    with gateway.work(login) as work:
        delivery = work.deliveries.next_due(work.real_now)  # Another worker may have been first.
        if delivery is None:
            return None
        if delivery.kind is DeliveryKind.RELAY:  # Nobody is waiting for its answer any more.
            deliveries.note_outcome(delivery, _ABANDONED)
            work.deliveries.save(delivery)
            deliveries.note_on_entry(work, delivery)
            return None
        post = gateway.hooks.channels[delivery.kind].post(work, delivery)
        deliveries.lease(delivery, post, work.real_now)
        work.deliveries.save(delivery)
    return Job(post, partial(_finish, gateway, login, delivery))


def _finish(gateway: Gateway, login: str, delivery: Delivery, outcome: Outcome) -> None:
    deliveries.note_outcome(delivery, outcome)
    try:
        with gateway.work(login) as work:
            if work.deliveries.get(delivery.id) is None:
                return  # The merchant was reset meanwhile.
            work.deliveries.save(delivery)
            channel = gateway.hooks.channels[delivery.kind]
            if not channel.retry_delays:
                deliveries.note_on_entry(work, delivery)
            elif delivery.failure:
                deliveries.queue_retry(work, delivery, channel)
    except NotFound:
        return
    if delivery.failure:
        log.info(f"{delivery.title} {delivery.id} failed: {delivery.failure}")
