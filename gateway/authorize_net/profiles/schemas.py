"""A profile as a tester writes it: in the control API, the config file and the pages' forms."""

from dataclasses import replace

from marshmallow import ValidationError, fields, validates_schema
from marshmallow.validate import Length, Range

from gateway.authorize_net.profiles.records import (
    LARGEST_ID,
    Customer,
    PaymentProfile,
    Profile,
    ShippingAddress,
)
from gateway.authorize_net.requests import stored_instruments
from gateway.authorize_net.requests.field_names import ADDRESS_PARTS
from gateway.authorize_net.requests.request import ORDER_LENGTHS
from gateway.authorize_net.requests.stored_instruments import BANK_DETAILS, StoredInstrument
from gateway.authorize_net.vocabulary import ACCOUNT_TYPES, CUSTOMER_TYPES, ECHECK_TYPES
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Choice, Loaded, StrictSchema, Text, Whole

ADDRESS_FIELDS = (*ADDRESS_PARTS, "phone", "fax")
_FAR_FUTURE = "2099-12"

AddressSchema = StrictSchema.from_dict(
    {name: Text(max_length=ORDER_LENGTHS[name]) for name in ADDRESS_FIELDS}, name="Address"
)


def _chosen_id(*, required: bool = False) -> Whole:
    return Whole(validate=Range(1, LARGEST_ID), required=required)


class InstrumentSchema(StrictSchema):
    """A card or a bank account."""

    card_number = Text(as_typed=True)
    expiry = Text(metadata={"description": f"{_FAR_FUTURE} unless given."})
    routing_number = Text()
    account_number = Text(as_typed=True)
    name_on_account = Text(max_length=22)
    account_type = Choice(ACCOUNT_TYPES)
    echeck_type = Choice(ECHECK_TYPES)
    bank_name = Text(max_length=ORDER_LENGTHS["bank_name"])

    @validates_schema
    def _card_or_account(self, data: Loaded, **_: object) -> None:
        of_account = [n for n in ("routing_number", "account_number", *BANK_DETAILS) if n in data]
        if "card_number" in data and of_account:
            raise ValidationError("This is for a bank account, and not a card.", of_account[0])
        if "card_number" not in data and not {"routing_number", "account_number"} <= set(data):
            advice = "Give a card number, or a routing number and an account number."
            raise ValidationError(advice, "card_number")
        if "card_number" not in data and "expiry" in data:
            raise ValidationError("This is for a card, and not a bank account.", "expiry")


class NewPaymentProfileSchema(InstrumentSchema):
    id = _chosen_id()
    default = fields.Boolean()
    customer_type = Choice(CUSTOMER_TYPES)
    bill_to = fields.Nested(AddressSchema)


NewShippingAddressSchema = AddressSchema.from_dict(
    {"id": _chosen_id(), "default": fields.Boolean()}, name="NewShippingAddress"
)


class CustomerSchema(StrictSchema):
    merchant_customer_id = Text(max_length=ORDER_LENGTHS["cust_id"])
    description = Text()
    email = Text()


class NewProfileSchema(CustomerSchema):
    id = _chosen_id()
    payment_profiles = fields.List(
        fields.Nested(NewPaymentProfileSchema), validate=Length(max=PaymentProfile.LIMIT)
    )
    addresses = fields.List(
        fields.Nested(NewShippingAddressSchema), validate=Length(max=ShippingAddress.LIMIT)
    )


class ConfiguredProfileSchema(NewProfileSchema):
    id = _chosen_id(required=True)


def build_profile(work: UnitOfWork, given: Loaded) -> Profile:
    """Build the unsaved records of what `NewProfileSchema` has loaded. Raises `CallError`."""
    customer = with_identity(Customer(public_id=given.get("id", 0), created_at=work.now), given)
    if customer.is_blank and customer.public_id:  # A shop's own tables may hold nothing but ids.
        customer.description = f"Profile {customer.public_id}"
    paying = [build_payment_profile(work, each) for each in given.get("payment_profiles", ())]
    addresses = [build_address(work, each) for each in given.get("addresses", ())]
    return Profile(customer, paying, addresses)


def with_identity(customer: Customer, given: Loaded) -> Customer:
    identity: Loaded = {name: given.get(name) for name in CustomerSchema().fields}
    return replace(customer, **identity)


def build_payment_profile(
    work: UnitOfWork, given: Loaded, current: PaymentProfile | None = None
) -> PaymentProfile:
    instrument = build_instrument(work, given, current.instrument if current else None)
    return replace(
        current
        or PaymentProfile(public_id=given.get("id", 0), created_at=work.now, instrument=instrument),
        instrument=instrument,
        is_default=given.get("default", False),
        customer_type=given.get("customer_type"),
        bill_to=given.get("bill_to") or None,
    )


def build_address(
    work: UnitOfWork, given: Loaded, current: ShippingAddress | None = None
) -> ShippingAddress:
    return replace(
        current or ShippingAddress(public_id=given.get("id", 0), created_at=work.now, address={}),
        address={name: given[name] for name in ADDRESS_FIELDS if name in given},
        is_default=given.get("default", False),
    )


def build_instrument(
    work: UnitOfWork, given: Loaded, current: StoredInstrument | None
) -> StoredInstrument:
    return stored_instruments.read(work.merchant, {"expiry": _FAR_FUTURE, **given}, current)
