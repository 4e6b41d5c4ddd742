"""Creating, changing and deleting webhooks."""

from dataclasses import replace

from gateway.authorize_net.vocabulary import WEBHOOK
from gateway.authorize_net.webhooks.records import Event, Webhook
from gateway.errors import Conflict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded

MAX_WEBHOOKS = 100


def oldest_first(work: UnitOfWork) -> list[Webhook]:
    return list(work.documents(Webhook).scan(ascending=True))


def fetch(work: UnitOfWork, public_id: str) -> Webhook:
    return work.documents(Webhook).require(public_id, "webhook")


def create(work: UnitOfWork, given: Loaded) -> Webhook:
    if len(oldest_first(work)) >= MAX_WEBHOOKS:
        raise Conflict(f"A merchant has at most {MAX_WEBHOOKS} webhooks. Delete some first.")
    return update(work, Webhook(url="", event_types=list(Event), **work.timestamps), given)


def update(work: UnitOfWork, old: Webhook, changes: Loaded) -> Webhook:
    """Change what is given. An inactive webhook's waiting notifications are given up."""
    webhook = replace(old, **changes)
    work.documents(Webhook).store(webhook, work.now)
    _note_whether_any_is_active(work)
    if not webhook.is_active:
        work.deliveries.give_up(
            WEBHOOK, webhook.public_id, "its webhook became inactive before it was sent"
        )

    return webhook


def delete(work: UnitOfWork, webhook: Webhook) -> None:
    work.documents(Webhook).remove(webhook)
    _note_whether_any_is_active(work)
    work.deliveries.give_up(
        WEBHOOK, webhook.public_id, "its webhook was deleted before it was sent"
    )


def _note_whether_any_is_active(work: UnitOfWork) -> None:
    work.merchant.has_webhooks = any(each.is_active for each in oldest_first(work))
    work.save_merchant()
