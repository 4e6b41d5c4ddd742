"""Finding the profile that a call names, or saying exactly why there is none."""

from typing import TypeVar

from gateway.authorize_net import mistaken_ids
from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles.records import (
    Child,
    Customer,
    PaymentProfile,
    Profile,
    ProfileRecord,
    ShippingAddress,
)
from gateway.authorize_net.profiles.repositories import (
    Customers,
    PaymentProfiles,
    ShippingAddresses,
    children,
)
from gateway.authorize_net.requests.parsers import id_or_zero
from gateway.errors import NotFound
from gateway.store.repository import Page, Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote

P = TypeVar("P", bound=ProfileRecord)
C = TypeVar("C", bound=Child)

_ID_LABELS: dict[type, str] = {
    Customer: "Customer Profile ID",
    PaymentProfile: "Customer Payment Profile ID",
    ShippingAddress: "Customer Address ID",
}


def customer(work: UnitOfWork, sent_id: str, text: str = "") -> Customer:
    """Find a customer. Raises `CallError`, with `text` in place of the usual one for E00040."""
    found = work.open(Customers).with_public_id(id_or_zero(sent_id))
    return require_known(work, found or _raise_unknown(work, Customer, sent_id, text), text)


def child(work: UnitOfWork, kind: type[C], owner: Customer, sent_id: str, text: str = "") -> C:
    """Find one of a customer's records. Raises `CallError`."""
    found = children(work, kind).with_public_id(id_or_zero(sent_id))
    found = found or _raise_unknown(work, kind, sent_id, text)
    if found.customer_id != owner.id:
        real_owner = work.open(Customers).load(found.customer_id)
        why = f"{found.label} belongs to {real_owner.label}, and not to {owner.public_id}"
        raise CallError("E00040", why, text)
    return require_known(work, found, text)


def child_or_default(
    work: UnitOfWork, kind: type[C], owner: Customer, sent_id: str | None, text: str = ""
) -> C:
    if sent_id is not None:
        return child(work, kind, owner, sent_id, text)
    for each in children(work, kind).of(owner):
        if each.is_default:
            return require_known(work, each, text)
    raise CallError("E00121", f"no {kind.NOUN} was named, and {owner.label} has no default one")


def require_id(kind: type[ProfileRecord], sent_id: str | None) -> str:
    if sent_id is None:
        raise CallError(
            "E00014", f"the {kind.NOUN}'s id is missing", f"{_ID_LABELS[kind]} is required."
        )
    return sent_id


def require_known(work: UnitOfWork, record: P, text: str = "") -> P:
    if record.known_at and work.now < record.known_at:
        seconds = (record.known_at - work.now).total_seconds()
        why = f"a fault keeps the new {record.label} unknown for {seconds:.0f} more seconds"
        raise CallError("E00040", why, text)
    return record


def whole(work: UnitOfWork, owner: Customer) -> Profile:
    return Profile(
        owner, work.open(PaymentProfiles).of(owner), work.open(ShippingAddresses).of(owner)
    )


def fetch(work: UnitOfWork, public_id: str) -> Profile:
    """Load a profile by its id in one of our own URLs, whatever faults say. Raises `NotFound`."""
    found = work.open(Customers).with_public_id(id_or_zero(public_id))
    if found is None:
        raise NotFound(f"This merchant has no customer profile {quote(public_id)}.")
    return whole(work, found)


def search(work: UnitOfWork, text: str, paging: Paging) -> Page[Profile]:
    page = work.open(Customers).search(text, paging)
    return Page([whole(work, each) for each in page.items], page.next_before)


def _raise_unknown(work: UnitOfWork, kind: type[P], sent_id: str, text: str) -> P:
    why = (
        f"this merchant has no {kind.NOUN} {quote(sent_id)}{mistaken_ids.what_it_is(work, sent_id)}"
    )
    raise CallError("E00040", why, text)
