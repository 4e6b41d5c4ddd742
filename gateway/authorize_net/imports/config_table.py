"""The old transactions that a config file lists."""

from datetime import datetime

from gateway.authorize_net.imports import schemas
from gateway.authorize_net.imports.schemas import TIMES, OldTransactionSchema
from gateway.services import imports
from gateway.services.baselines import ConfigTable
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded


def _to_baseline(work: UnitOfWork, entry: Loaded) -> Loaded:
    schemas.require_past(work, entry)
    return entry | {name: entry[name].isoformat() for name in TIMES if name in entry}


def _restore(work: UnitOfWork, new: list[Loaded], old: list[Loaded]) -> None:
    """Store each transaction that is new or has changed, in place of an imported one of its id."""
    before = {kept["id"]: kept for kept in old}
    for kept in new:
        if kept == before.get(kept["id"]):
            continue
        if (stored := work.payments.get(kept["id"])) and stored.is_imported:
            imports.remove_payment(work, stored)
        times = {name: datetime.fromisoformat(kept[name]) for name in TIMES if name in kept}
        schemas.add(work, kept | times)


TRANSACTIONS = ConfigTable(
    name="transactions",
    schema=OldTransactionSchema,
    identify=lambda entry: (str(entry["id"]), f"The id {entry['id']}"),
    to_baseline=_to_baseline,
    restore=_restore,
)
