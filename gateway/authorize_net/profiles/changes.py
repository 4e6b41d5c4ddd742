"""Creating, updating and deleting profiles. Everything is checked before anything is stored."""

from collections.abc import Sequence
from datetime import timedelta
from typing import TypeVar

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import events
from gateway.authorize_net.profiles.records import (
    Child,
    Customer,
    PaymentProfile,
    Profile,
    ProfileRecord,
    ShippingAddress,
)
from gateway.authorize_net.profiles.repositories import Customers, children
from gateway.authorize_net.webhooks.records import Event
from gateway.errors import Conflict
from gateway.merchants.faults import Action, RequestFacts
from gateway.services import faults
from gateway.store.unit_of_work import UnitOfWork

C = TypeVar("C", bound=Child)

_SAME_IN: dict[type, str] = {
    Customer: "merchantCustomerId, description and email",
    PaymentProfile: "number, and billing name, address and ZIP",
    ShippingAddress: "name, address, ZIP and phone number",
}
_LIMIT_CODES: dict[type, str] = {PaymentProfile: "E00042", ShippingAddress: "E00043"}


class Duplicate(CallError):
    def __init__(self, existing: ProfileRecord) -> None:
        if isinstance(existing, Customer):
            text = f"A duplicate record with ID {existing.public_id} already exists."
        else:
            text = f"A duplicate customer {existing.NOUN} already exists."
        other = existing.label if existing.id else f"another {existing.NOUN} in this request"
        super().__init__("E00039", f"{other} has the same {_SAME_IN[type(existing)]}", text)
        self.existing = existing


def require_identity(customer: Customer) -> None:
    if customer.is_blank:
        why = "a customer profile needs a merchant's customer ID, a description or an e-mail"
        raise CallError("E00041", why, field="merchant_customer_id")


def require_within_limits(new: Profile) -> None:
    _require_room(PaymentProfile, len(new.payment_profiles))
    _require_room(ShippingAddress, len(new.addresses))


def add(work: UnitOfWork, new: Profile) -> None:
    """Store a customer, unless it is stored already, and its new records.

    Raises `CallError`, or `Conflict` for a chosen id that is taken.
    """
    customer, customers = new.customer, work.open(Customers)
    if not customer.id:
        require_identity(customer)
        if customer.public_id and customers.with_public_id(customer.public_id):
            raise _taken(customer)
        if existing := customers.duplicate_of(customer):
            raise Duplicate(existing)
    check_children(work, customer, PaymentProfile, new.payment_profiles)
    check_children(work, customer, ShippingAddress, new.addresses)
    if is_new := not customer.id:
        customers.add(customer)
    records: list[Child] = [*new.payment_profiles, *new.addresses]
    chosen = {record.public_id for record in records}
    for record in records:
        record.customer_id = customer.id
        children(work, type(record)).add(record, reserved=chosen)
        _keep_one_default(work, customer, record)
    if is_new or new.addresses:
        event = Event.CUSTOMER_CREATED if is_new else Event.CUSTOMER_UPDATED
        events.of_customer(work, event, customer)
    for paying in new.payment_profiles:
        _announce(work, Event.PAYMENT_PROFILE_CREATED, customer, paying)


def add_from_api(work: UnitOfWork, new: Profile) -> None:
    """Store a profile as `add` does, and keep it unknown for a while if a fault says so."""
    newest: Sequence[ProfileRecord] = new.payment_profiles if new.customer.id else [new.customer]
    add(work, new)
    last_four = next((each.instrument.last_four for each in new.payment_profiles), "")
    facts = RequestFacts("", None, "", last_four)
    if newest and (fault := faults.fire(work, lambda: facts, {Action.UNKNOWN_PROFILE})):
        for record in newest:
            record.known_at = work.now + timedelta(seconds=fault.seconds or 0)
            _save(work, record)


def update_customer(work: UnitOfWork, customer: Customer) -> None:
    require_identity(customer)
    _save(work, customer)
    events.of_customer(work, Event.CUSTOMER_UPDATED, customer)


def save_child(work: UnitOfWork, customer: Customer, record: Child) -> None:
    _save(work, record)
    _keep_one_default(work, customer, record)
    _announce(work, Event.PAYMENT_PROFILE_UPDATED, customer, record)


def remove(work: UnitOfWork, customer: Customer) -> None:
    """Remove a customer and all that it owns. Its transactions stay."""
    kinds: tuple[type[Child], ...] = (PaymentProfile, ShippingAddress)
    for repository in (children(work, kind) for kind in kinds):
        for record in repository.of(customer):
            repository.remove(record)
    work.open(Customers).remove(customer)


def remove_child(work: UnitOfWork, customer: Customer, record: Child) -> None:
    children(work, type(record)).remove(record)
    _announce(work, Event.PAYMENT_PROFILE_DELETED, customer, record)


def check_children(work: UnitOfWork, owner: Customer, kind: type[C], new: Sequence[C]) -> None:
    repository = children(work, kind)
    others = repository.of(owner) if owner.id and new else []
    for record in new:
        chosen = record.public_id
        if chosen and (
            repository.with_public_id(chosen) or chosen in (o.public_id for o in others)
        ):
            raise _taken(record)
        compared = record.compared
        if existing := next((each for each in others if each.compared == compared), None):
            raise Duplicate(existing)
        others.append(record)
        _require_room(kind, len(others))


def _announce(work: UnitOfWork, event: Event, owner: Customer, record: Child) -> None:
    """Fire a payment profile's event. An address has none, and counts as its owner's update."""
    if isinstance(record, PaymentProfile):
        events.of_payment_profile(work, event, owner, record)
    else:
        events.of_customer(work, Event.CUSTOMER_UPDATED, owner)


def _require_room(kind: type[Child], count: int) -> None:
    if count > kind.LIMIT:
        why = f"that is a {kind.NOUN} too many, since a customer can have {kind.LIMIT}"
        raise CallError(_LIMIT_CODES[kind], why)


def _keep_one_default(work: UnitOfWork, owner: Customer, newest: Child) -> None:
    for other in children(work, type(newest)).of(owner) if newest.is_default else ():
        if other.is_default and other.id != newest.id:
            other.is_default = False
            _save(work, other)


def _save(work: UnitOfWork, record: ProfileRecord) -> None:
    if isinstance(record, Child):
        children(work, type(record)).save(record)
    elif isinstance(record, Customer):
        work.open(Customers).save(record)


def _taken(record: ProfileRecord) -> Conflict:
    return Conflict(f"There is a {record.label} already.", field="id")
