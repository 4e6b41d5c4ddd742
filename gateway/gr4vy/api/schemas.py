"""Schemas and fields that several of the gift-card API's routes share."""

from collections.abc import Mapping

from marshmallow import ValidationError, fields, post_load, validates_schema
from marshmallow.validate import Length, Range

from gateway.gr4vy.buyers import BUYER_KEYS
from gateway.gr4vy.gift_card_issuer import GiftCardNumber, pin_field
from gateway.gr4vy.records import DEVICE_WALLETS, REDIRECT_METHODS
from gateway.values.fields import (
    CardNumber,
    Choice,
    Currency,
    LenientSchema,
    Loaded,
    Text,
    Whole,
    matching,
)

MAX_AMOUNT = 99_999_999
_CARD_TYPES = ("credit", "debit", "prepaid")
_ADDRESS = "city country postal_code state state_code house_number_or_name line1 line2 organization"
_CONTACT = "first_name last_name email_address phone_number"


def amount(least: int = 1, *, required: bool = False) -> Whole:
    return Whole(required=required, validate=Range(least, MAX_AMOUNT))


def identifier(*, allow_none: bool = False) -> Text:
    return Text(validate=Length(1, 200), allow_none=allow_none)


def country(*, required: bool = False) -> Text:
    return matching("[A-Z]{2}", "Give two capitals, such as AU.", required=required)


def metadata(*, allow_none: bool = False) -> fields.Dict:
    values = Text(max_length=1000, lines=True)
    return fields.Dict(Text(), values, validate=Length(max=100), allow_none=allow_none)


def expiration_date(*, required: bool = False) -> Text:
    return matching(r"(0[1-9]|1[0-2])/\d\d", "Give a month as MM/YY.", required=required)


def _security_code() -> Text:
    return matching(r"\d{3,4}", "Give 3 or 4 digits.", as_typed=True)


class EchoedSchema(LenientSchema):
    """A schema whose data is echoed in responses, with null for each missing field."""

    @post_load
    def _fill(self, data: Loaded, **_: object) -> Loaded:
        return dict.fromkeys(self.load_fields) | data


class _TaxId(LenientSchema):
    value = Text(required=True)
    kind = Text(required=True)


Address = EchoedSchema.from_dict(
    {name: Text() for name in _ADDRESS.split()} | {"country": country()}
)
_BillingDetails = EchoedSchema.from_dict(
    {
        **{name: Text() for name in _CONTACT.split()},
        "address": fields.Nested(Address),
        "tax_id": fields.Nested(_TaxId),
    }
)
ShippingDetailsSchema = LenientSchema.from_dict(
    {
        **{name: Text(allow_none=True) for name in _CONTACT.split()},
        "address": fields.Nested(Address, allow_none=True),
    }
)


class BuyerSchema(LenientSchema):
    display_name = identifier(allow_none=True)
    external_identifier = identifier(allow_none=True)
    account_number = identifier(allow_none=True)
    billing_details = fields.Nested(_BillingDetails, allow_none=True)


class GuestBuyerSchema(BuyerSchema):
    shipping_details = fields.Nested(ShippingDetailsSchema)


class CredentialSchema(LenientSchema):
    """One of a service's credentials, which are neither checked nor kept."""

    key = Text(required=True)
    value = Text(max_length=5000, lines=True)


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


class _NewMethod(BuyerReferenceSchema):
    HARMLESS_KEYS = ("redirect_url", "cardholder_name", "assurance_details")

    external_identifier = identifier()


class _Card(_NewMethod):
    method = Choice(["card"], load_default="card")
    number = CardNumber(longest=19, required=True)
    expiration_date = expiration_date(required=True)
    security_code = _security_code()
    card_type = Choice(_CARD_TYPES)


class _StoredMethod(LenientSchema):
    HARMLESS_KEYS = ("redirect_url",)

    method = Choice(["id"])
    id = Text(required=True)
    security_code = _security_code()


class _CheckoutSession(_NewMethod):
    method = Choice(["checkout-session"])
    id = Text(required=True)


class _Redirect(_NewMethod):
    method = Choice(REDIRECT_METHODS)
    country = country(required=True)
    currency = Currency(required=True)
    # Any scheme is allowed, because a mobile app has one of its own.
    redirect_url = matching(
        r"[A-Za-z][A-Za-z0-9+.-]*://[^\x00-\x1f\x7f]+",
        "Give a whole URL.",
        required=True,
        max_length=2048,
        as_typed=True,
    )


class _DeviceWallet(_NewMethod):
    method = Choice(DEVICE_WALLETS)
    token = fields.Raw(required=True)
    card_suffix = matching(r"\d{4}", "Give the last four digits.")
    card_scheme = Text(max_length=50)
    card_type = Text(max_length=50)


_METHOD_SCHEMAS: Mapping[str, LenientSchema] = {
    "card": _Card(),
    "id": _StoredMethod(),
    "checkout-session": _CheckoutSession(),
    **dict.fromkeys(REDIRECT_METHODS, _Redirect()),
    **dict.fromkeys(DEVICE_WALLETS, _DeviceWallet()),
}


class PaymentMethodSchema(LenientSchema):
    """A payment method, validated by the schema that its `method` selects."""

    method = Choice(_METHOD_SCHEMAS.keys(), load_default="card")

    def variant_for(self, sent: Mapping[str, object]) -> LenientSchema:
        return _METHOD_SCHEMAS.get(str(sent.get("method") or "card"), self)

    @post_load(pass_original=True)
    def _load_by_method(self, data: Loaded, original: Loaded, **_: object) -> Loaded:
        return dict(_METHOD_SCHEMAS[data["method"]].load(original))
