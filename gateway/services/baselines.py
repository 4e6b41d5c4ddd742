"""The state in which a merchant was created or configured, and resetting it to that state."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

from marshmallow import Schema

from gateway.services import clock
from gateway.store.records import Baseline
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded

KEY_NAMES = ("transaction_key", "signature_key", "md5_secret", "client_key")


@dataclass(frozen=True, kw_only=True)
class ConfigTable:
    """A kind of record that a config file lists under a merchant, and that a reset restores."""

    name: str
    schema: type[Schema]
    # This returns a value that no two entries may share, and the entry's name for an error.
    identify: Callable[[Loaded], tuple[str, str]]
    # This turns an entry into the JSON that the baseline keeps, which must hold no card data.
    to_baseline: Callable[[UnitOfWork, Loaded], Loaded]
    # This takes the new and the old baseline's entries, and stores the records that differ.
    restore: Callable[[UnitOfWork, list[Loaded], list[Loaded]], None]
    demo_entries: Sequence[Loaded] = ()


def of_merchant(work: UnitOfWork) -> Baseline:
    """Return the merchant's baseline, or its current keys and settings if it has none."""
    merchant = work.merchant
    keys = {name: getattr(merchant, name) for name in KEY_NAMES}
    return work.baselines.current() or Baseline(keys=keys, settings=merchant.settings)


def replace_baseline(
    work: UnitOfWork, new: Baseline, tables: Sequence[ConfigTable], hooks: clock.ClockHooks
) -> None:
    """Replace the baseline, applying only what differs, so that a restart changes nothing."""
    old, merchant = of_merchant(work), work.merchant
    if replace(new, id=old.id) != old:  # Otherwise a long catch-up need not hold up the start.
        clock.catch_up(work, hooks)
    for name, key in new.keys.items():
        if key != old.keys.get(name):  # An earlier version's baseline has no client key.
            setattr(merchant, name, key)
    clock.apply_settings(work, merchant.settings.with_difference(old.settings, new.settings))
    for table in tables:
        table.restore(work, new.entries.get(table.name, []), old.entries.get(table.name, []))
    new.id = old.id
    work.baselines.put(new)


def reset(work: UnitOfWork, tables: Sequence[ConfigTable]) -> None:
    """Clear everything that has happened, and restore the baseline. Ids go on rising."""
    baseline, merchant = of_merchant(work), work.merchant
    work.merchants.clear(merchant)
    work.baselines.add(baseline)
    for name, key in baseline.keys.items():
        setattr(merchant, name, key)
    merchant.old_transaction_key = merchant.old_signature_key = None
    merchant.old_transaction_key_until = merchant.old_signature_key_until = None
    merchant.settings = baseline.settings
    merchant.has_faults = merchant.has_webhooks = False
    merchant.clock_offset, merchant.last_cutoff_at, work.now = timedelta(0), None, work.real_now
    clock.reschedule(work)
    for table in tables:
        table.restore(work, baseline.entries.get(table.name, []), [])
