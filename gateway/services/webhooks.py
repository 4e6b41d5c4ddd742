"""Webhooks: JSON events that are queued together with the journal entry that caused them."""

import json
from collections.abc import Mapping
from datetime import timedelta
from itertools import accumulate, count, pairwise, takewhile

from gateway.config import Config
from gateway.merchants.faults import RequestFacts
from gateway.services import deliveries, delivery_notes
from gateway.services.callers import Caller
from gateway.store.records import Delivery, DeliveryStatus
from gateway.store.unit_of_work import UnitOfWork
from relay.exchange import Post
from relay.policy import Policy, check_literal

TIME_LIMIT_SECONDS = 5.0
_RETRY_FOR = timedelta(days=7)


def _retry_delays() -> tuple[timedelta, ...]:
    """List the waits between attempts, doubling from five seconds up to a day."""
    delays = (min(timedelta(seconds=5 * 2**step), timedelta(days=1)) for step in count())
    totals = [timedelta(0), *takewhile(lambda total: total <= _RETRY_FOR, accumulate(delays))]
    return tuple(later - earlier for earlier, later in pairwise(totals))


RETRY_DELAYS = _retry_delays()


def retry_with_backoff(work: UnitOfWork, failed: Delivery) -> None:
    if failed.attempt <= len(RETRY_DELAYS):
        deliveries.queue_retry(work, failed, RETRY_DELAYS[failed.attempt - 1])
    else:
        remark = f"All {failed.attempt} attempts failed, so it was given up."
        delivery_notes.remark_on_cause(work, failed, remark)


def check_url(url: str, caller: Caller, config: Config) -> None:
    """Raise `DestinationRefused` unless this caller may have webhooks sent to that URL."""
    check_literal(Policy(any_host=caller.is_local, hosts=config.relay_hosts).admit(url))


def prepare_webhook(
    work: UnitOfWork,
    kind: str,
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
    work.prepared_posts.append((delivery, lambda: facts))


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
