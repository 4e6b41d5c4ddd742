"""The wallet API's customers, each known by up to three identifiers."""

import json
from dataclasses import dataclass
from hashlib import sha256

from marshmallow import ValidationError, fields, post_load, validates_schema
from marshmallow.validate import Length

from gateway.store.documents import Document
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import LenientSchema, Text, Uuid
from gateway.values.masking import with_older_stand_ins

_IDENTIFIERS = ("enterpriseId", "hsid", "metadata")  # They are tried in this order.

Identity = dict[str, str | dict[str, str]]  # The keys are those of `_IDENTIFIERS`.


class OptionalCustomerSchema(LenientSchema):
    """A customer's identifiers, which may all be missing. Other details are ignored."""

    HARMLESS_KEYS = (
        *("firstName", "lastName", "email", "dateOfBirth", "ssnLastFour", "zip5", "phoneNumber"),
    )

    enterpriseId = Text()
    hsid = Uuid(error_messages={"invalid": "must be a valid UUID"})
    metadata = fields.Dict(
        Text(), Text(), validate=Length(max=20, error="cannot exceed {max} entries")
    )

    @post_load
    def _drop_empty(self, data: Identity, **_: object) -> Identity:
        return {name: value for name, value in data.items() if value}


class CustomerSchema(OptionalCustomerSchema):
    @validates_schema
    def _is_identified(self, data: Identity, **_: object) -> None:
        if not any(data.values()):
            raise ValidationError("should contain hsid, enterpriseId or metadata")


@dataclass(kw_only=True)
class Customer(Document):
    KIND = "ccg.customer"

    identity: Identity


@dataclass(kw_only=True)
class _Alias(Document):
    """An index entry: `reference` is one identifier of the customer who is its `owner`."""

    KIND = "ccg.customer_alias"


def find(work: UnitOfWork, identity: Identity) -> Customer | None:
    for name in _IDENTIFIERS:
        if name in identity and (alias := _alias(work, name, identity[name])):
            return work.documents(Customer).find(alias.owner or "")
    return None


def find_or_create(work: UnitOfWork, identity: Identity) -> Customer:
    """Find or create a customer, and add any new identifiers that no other customer has."""
    customer = find(work, identity) or Customer(identity={}, **work.timestamps)
    for name, value in identity.items():
        if name not in customer.identity and _alias(work, name, value) is None:
            customer.identity[name] = value
            alias = _Alias(reference=_key(name, value), owner=customer.public_id, **work.timestamps)
            work.documents(_Alias).add(alias)
            work.documents(Customer).store(customer, work.now)
    return customer


def _alias(work: UnitOfWork, name: str, value: object) -> _Alias | None:
    keys = {_key(name, value): None, _key(name, with_older_stand_ins(value)): None}
    return next(filter(None, map(work.documents(_Alias).with_reference, keys)), None)


def _key(name: str, value: object) -> str:
    """Digest an identifier, because metadata can be too long for an index entry."""
    return sha256(json.dumps([name, value], sort_keys=True).encode()).hexdigest()
