"""The webhooks that a config file lists. Each is known by its URL there."""

from gateway.authorize_net.webhooks import changes
from gateway.authorize_net.webhooks.records import ACTIVE, Event, Webhook
from gateway.authorize_net.webhooks.schemas import NewWebhookSchema
from gateway.services.baselines import ConfigTable
from gateway.store.records import Baseline
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded


def _add_to_baseline(_work: UnitOfWork, baseline: Baseline, entry: Loaded) -> None:
    event_types = list(entry.get("event_types", Event))
    baseline.webhooks.append({"name": "", "status": ACTIVE, **entry, "event_types": event_types})


def _restore(work: UnitOfWork, new: Baseline, old: Baseline) -> None:
    for listed in (each for each in new.webhooks if each not in old.webhooks):
        if stored := work.documents(Webhook).with_reference(listed["url"]):
            changes.update(work, stored, listed)
        else:
            changes.create(work, listed | {"reference": listed["url"]})


WEBHOOKS = ConfigTable(
    name="webhooks",
    schema=NewWebhookSchema,
    identify=lambda entry: (entry["url"], f"The URL {entry['url']}"),
    add_to_baseline=_add_to_baseline,
    restore=_restore,
)
