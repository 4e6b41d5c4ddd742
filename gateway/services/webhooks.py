"""Webhooks: JSON events that are queued together with the journal entry that caused them."""

import json
from collections.abc import Mapping
from datetime import timedelta
from functools import partial
from itertools import accumulate, count, pairwise, takewhile

from gateway.merchants.faults import RequestFacts
from gateway.services import deliveries, journal
from gateway.store.records import Delivery, DeliveryKind, DeliveryStatus, JournalEntry
from gateway.store.unit_of_work import UnitOfWork
from relay.exchange import Post

TIME_LIMIT_SECONDS = 5.0
_RETRY_FOR = timedelta(days=7)


def _retry_delays() -> tuple[timedelta, ...]:
    """List the waits between attempts, doubling from five seconds up to a day."""
    delays = (min(timedelta(seconds=5 * 2**step), timedelta(days=1)) for step in count())
    totals = [timedelta(0), *takewhile(lambda total: total <= _RETRY_FOR, accumulate(delays))]
    return tuple(later - earlier for earlier, later in pairwise(totals))


RETRY_DELAYS = _retry_delays()


def prepare_webhook(
    work: UnitOfWork,
    kind: DeliveryKind,
    url: str,
    body: object,
    facts: RequestFacts,
    **details: str,
) -> None:
    delivery = Delivery(
        kind=kind,
        status=DeliveryStatus.QUEUED,
        created_at=work.now,
        url=url,
        body=json.dumps(body, separators=(",", ":")),
        details=details,
    )
    work.prepared_webhooks.append((delivery, lambda: facts))


def record(work: UnitOfWork, entry: JournalEntry) -> None:
    """Journal what has happened, and queue the webhooks that it caused."""
    journal.record(work, entry)
    for delivery, describe in work.prepared_webhooks:
        delivery.journal_entry_id, delivery.order_id = entry.id, entry.order_id
        deliveries.queue(work, delivery, describe)
    work.prepared_webhooks.clear()
    work.remarks.clear()
    work.after_commit.append(partial(journal.log_entry, entry))


def webhook_post(delivery: Delivery, headers: Mapping[str, str]) -> Post:
    return Post(
        url=delivery.url,
        body=delivery.body.encode(),
        headers={"Content-Type": "application/json", **headers},
        policy=deliveries.ADMIN_POLICY,  # The URL was admitted when it was saved.
        time_limit_seconds=TIME_LIMIT_SECONDS,
        follows_redirects=False,
        takes_any_success=True,
    )
