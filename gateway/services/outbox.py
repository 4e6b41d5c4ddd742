"""Handing stored deliveries to the outbox worker, and storing what came of them."""

import logging
from collections.abc import Callable
from datetime import datetime
from functools import partial

from gateway.services import deliveries
from gateway.store.database import Database
from gateway.store.logs import Deliveries
from gateway.store.outbox import next_due
from gateway.store.records import Delivery, DeliveryKind
from relay.exchange import Outcome
from relay.outbox import Job

log = logging.getLogger("tenderbox")

_ABANDONED = Outcome(failure="the server stopped before an answer came")


def claim_next(database: Database, real_time: Callable[[], datetime]) -> Job | None:
    with database.reading() as transaction:  # An idle outbox never takes the writers' lock.
        if next_due(transaction, real_time()) is None:
            return None
    with database.writing() as transaction:
        while due := next_due(transaction, real_time()):
            merchant_id, delivery_id = due
            records = Deliveries(transaction, merchant_id)
            delivery = records.get(delivery_id)
            assert delivery is not None
            if delivery.kind is DeliveryKind.RELAY:  # Nobody is waiting for its answer any more.
                deliveries.note_outcome(delivery, _ABANDONED)
                records.save(delivery)
                continue
            post = deliveries.silent_post(delivery)
            deliveries.lease(delivery, post, real_time())
            records.save(delivery)
            return Job(post, partial(_finish, database, merchant_id, delivery))
    return None


def _finish(database: Database, merchant_id: int, delivery: Delivery, outcome: Outcome) -> None:
    deliveries.note_outcome(delivery, outcome)
    with database.writing() as transaction:
        Deliveries(transaction, merchant_id).save(delivery)
    if delivery.failure:
        log.info(f"Silent Post {delivery.id} failed: {delivery.failure}")
