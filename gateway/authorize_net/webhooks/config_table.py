"""The webhooks that a config file lists. Each is known by its URL there."""

from gateway.authorize_net.webhooks import changes
from gateway.authorize_net.webhooks.records import ACTIVE, Event, Webhook
from gateway.authorize_net.webhooks.schemas import NewWebhookSchema
from gateway.services.baselines import ConfigTable
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded


def _to_baseline(_work: UnitOfWork, entry: Loaded) -> Loaded:
    event_types = list(entry.get("event_types", Event))
    return {"name": "", "status": ACTIVE, **entry, "event_types": event_types}


def _restore(work: UnitOfWork, new: list[Loaded], old: list[Loaded]) -> None:
    for listed in (each for each in new if each not in old):
        if stored := work.documents(Webhook).with_reference(listed["url"]):
            changes.update(work, stored, listed)
        else:
            changes.create(work, listed | {"reference": listed["url"]})


WEBHOOKS = ConfigTable(
    name="webhooks",
    schema=NewWebhookSchema,
    identify=lambda entry: (entry["url"], f"The URL {entry['url']}"),
    to_baseline=_to_baseline,
    restore=_restore,
)
