"""The profiles that a config file lists. The baseline keeps them as stored, without numbers."""

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import changes
from gateway.authorize_net.profiles.records import (
    Customer,
    PaymentProfile,
    Profile,
    ProfileRecord,
    ShippingAddress,
)
from gateway.authorize_net.profiles.repositories import Customers, details_of, values_in
from gateway.authorize_net.profiles.schemas import ConfiguredProfileSchema, build_profile
from gateway.errors import Conflict
from gateway.services.baselines import ConfigTable
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded
from gateway.values.text import capitalized


def _to_baseline(work: UnitOfWork, entry: Loaded) -> Loaded:
    try:
        profile = build_profile(work, entry)
    except CallError as failure:
        raise _conflict(entry["id"], failure) from None
    return {
        "customer": _as_json(profile.customer),
        "payment_profiles": [*map(_as_json, profile.payment_profiles)],
        "addresses": [*map(_as_json, profile.addresses)],
    }


def _restore(work: UnitOfWork, new: list[Loaded], old: list[Loaded]) -> None:
    """Store each profile that is new or has changed, in place of any that has its id."""
    changed = [_from_json(work, kept) for kept in new if kept not in old]
    for profile in changed:  # Remove all first: a payment profile may have changed its owner.
        if stored := work.open(Customers).with_public_id(profile.customer.public_id):
            changes.remove(work, stored)
    for profile in changed:
        try:
            changes.add(work, profile)
        except (CallError, Conflict) as problem:
            raise _conflict(profile.customer.public_id, problem) from None


def _as_json(record: ProfileRecord) -> Loaded:
    return {"public_id": record.public_id, **details_of(record)}


def _from_json(work: UnitOfWork, kept: Loaded) -> Profile:
    now = work.now
    return Profile(
        Customer(created_at=now, **kept["customer"]),
        [PaymentProfile(created_at=now, **values_in(each)) for each in kept["payment_profiles"]],
        [ShippingAddress(created_at=now, **each) for each in kept["addresses"]],
    )


def _conflict(public_id: int, problem: Exception) -> Conflict:
    return Conflict(
        f"Profile {public_id} cannot be stored. {capitalized(str(problem)).rstrip('.')}."
    )


PROFILES = ConfigTable(
    name="profiles",
    schema=ConfiguredProfileSchema,
    identify=lambda entry: (str(entry["id"]), f"The id {entry['id']}"),
    to_baseline=_to_baseline,
    restore=_restore,
)
