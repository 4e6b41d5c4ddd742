"""The subscriptions that a config file lists. The baseline keeps no card number."""

from datetime import date

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles.schemas import build_instrument
from gateway.authorize_net.requests.stored_instruments import StoredInstrument
from gateway.authorize_net.subscriptions import changes
from gateway.authorize_net.subscriptions.repositories import Subscriptions
from gateway.authorize_net.subscriptions.schemas import ConfiguredSubscriptionSchema, new_terms
from gateway.errors import Conflict
from gateway.services.baselines import ConfigTable
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded
from gateway.values.text import capitalized


def _to_baseline(work: UnitOfWork, entry: Loaded) -> Loaded:
    kept = dict(entry)
    if "start_date" in entry:
        kept["start_date"] = entry["start_date"].isoformat()
    if payment := entry.get("payment"):
        try:
            instrument = build_instrument(work, payment, None)
        except CallError as failure:
            raise _conflict(entry["id"], failure) from None
        payer = {name: payment[name] for name in ("bill_to", "customer_type") if name in payment}
        kept["payment"] = payer | {"instrument": instrument.as_json()}
    return kept


def _restore(work: UnitOfWork, new: list[Loaded], old: list[Loaded]) -> None:
    """Store each subscription that is new or has changed, in place of an imported one of its id."""
    before = {kept["id"]: kept for kept in old}
    for kept in new:
        if kept == before.get(kept["id"]):
            continue
        if (stored := work.open(Subscriptions).get(kept["id"])) and stored.is_imported:
            changes.remove(work, stored)
        try:
            _create(work, kept)
        except CallError as failure:
            raise _conflict(kept["id"], failure) from None


def _create(work: UnitOfWork, kept: Loaded) -> None:
    start = {"start_date": date.fromisoformat(kept["start_date"])} if "start_date" in kept else {}
    terms = new_terms(work, kept | start)
    if "payment" in kept:
        terms.read_payment = lambda _: StoredInstrument.from_json(kept["payment"]["instrument"])
    changes.create(work, terms)


def _conflict(subscription_id: int, failure: CallError) -> Conflict:
    return Conflict(
        f"Subscription {subscription_id} cannot be stored. {capitalized(str(failure))}."
    )


SUBSCRIPTIONS = ConfigTable(
    name="subscriptions",
    schema=ConfiguredSubscriptionSchema,
    identify=lambda entry: (str(entry["id"]), f"The id {entry['id']}"),
    to_baseline=_to_baseline,
    restore=_restore,
)
