"""Schemas and fields that several of the gift-card API's routes share."""

from collections.abc import Mapping
from typing import cast

from marshmallow import ValidationError, fields, post_load, validates_schema
from marshmallow.validate import Length, Range

from gateway.fields import (
    CardNumber,
    Choice,
    Currency,
    LenientSchema,
    Loaded,
    Text,
    Whole,
    matching,
)
from gateway.gr4vy.buyers import BUYER_KEYS
from gateway.gr4vy.gift_card_issuer import GiftCardNumber, pin_field
from gateway.gr4vy.records import DEVICE_WALLETS, REDIRECT_METHODS
from gateway.gr4vy.requests import PaymentMethod

MAX_AMOUNT = 99_999_999
_ADDRESS = "city country postal_code state state_code house_number_or_name line1 line2 organization"
_CONTACT = "first_name last_name email_address phone_number"


def amount(least: int = 1, *, required: bool = False) -> Whole:
    return Whole(required=required, validate=Range(least, MAX_AMOUNT))


def identifier(*, allow_none: bool = False) -> Text:
    return Text(validate=Length(1, 200), allow_none=allow_none)


def country(*, required: bool = False) -> Text:
    return matching("[A-Z]{2}", "Give two capitals, such as AU.", required=required)


def _security_code() -> Text:
    return matching(r"\d{3,4}", "Give 3 or 4 digits.")


class _EchoedSchema(LenientSchema):
    """A schema whose data is echoed in responses, with null for each missing field."""

    @post_load
    def _fill(self, data: Loaded, **_: object) -> Loaded:
        return dict.fromkeys(self.load_fields) | data


class _TaxId(LenientSchema):
    value = Text(required=True)
    kind = Text(required=True)


_Address = _EchoedSchema.from_dict(
    {name: Text() for name in _ADDRESS.split()} | {"country": country()}
)
_BillingDetails = _EchoedSchema.from_dict(
    {
        **{name: Text() for name in _CONTACT.split()},
        "address": fields.Nested(_Address),
        "tax_id": fields.Nested(_TaxId),
    }
)


class BuyerSchema(LenientSchema):
    display_name = identifier(allow_none=True)
    external_identifier = identifier(allow_none=True)
    account_number = identifier(allow_none=True)
    billing_details = fields.Nested(_BillingDetails, allow_none=True)


class BuyerReferenceSchema(LenientSchema):
    buyer_id = Text()
    buyer_external_identifier = identifier()

    @validates_schema
    def _at_most_one_buyer(self, data: Loaded, **_: object) -> None:
        given = [key for key in (*BUYER_KEYS, "buyer") if key in data]
        if len(given) > 1:
            raise ValidationError(f"Give this or {given[0]}, not both.", given[1])


class GiftCardSchema(LenientSchema):
    """A stored card by its id, or any card by its number and PIN."""

    id = Text()
    number = GiftCardNumber()
    pin = pin_field()

    @validates_schema
    def _require_id_or_number(self, data: Loaded, **_: object) -> None:
        for key in ("number", "pin"):
            if ("id" in data) == (key in data):
                raise ValidationError("Give an id, or else a number and a PIN.", key)


class CardSchema(LenientSchema):
    method = Choice(["card"], load_default="card")
    number = CardNumber(longest=19, required=True)
    expiration_date = matching(r"(0[1-9]|1[0-2])/\d\d", "Give a month as MM/YY.", required=True)
    security_code = _security_code()
    external_identifier = identifier()


class _StoredMethod(LenientSchema):
    method = Choice(["id"])
    id = Text(required=True)
    security_code = _security_code()


class _Redirect(LenientSchema):
    method = Choice(REDIRECT_METHODS)
    country = country(required=True)
    currency = Currency(required=True)
    # Any scheme, because an app has one of its own.
    redirect_url = matching(
        r"[A-Za-z][A-Za-z0-9+.-]*://[^\x00-\x1f\x7f]+",
        "Give a whole URL.",
        required=True,
        max_length=2048,
    )


class _DeviceWallet(LenientSchema):
    method = Choice(DEVICE_WALLETS)
    token = fields.Raw(required=True)
    card_suffix = matching(r"\d{4}", "Give the last four digits.")
    card_scheme = Text(max_length=50)


class PrimaryMethod(fields.Field[PaymentMethod]):
    """A primary payment method, validated by the schema that its `method` selects."""

    _SCHEMAS: Mapping[str, LenientSchema] = {
        "card": CardSchema(),
        "id": _StoredMethod(),
        **dict.fromkeys(REDIRECT_METHODS, _Redirect()),
        **dict.fromkeys(DEVICE_WALLETS, _DeviceWallet()),
    }
    _METHOD = LenientSchema.from_dict({"method": Choice(_SCHEMAS.keys(), load_default="card")})()

    def _deserialize(self, value: Loaded, *_: object, **__: object) -> PaymentMethod:
        return cast(PaymentMethod, self._SCHEMAS[self._METHOD.load(value)["method"]].load(value))
