"""Schemas for what a merchant says about an order. The gateway checks it, and only echoes it."""

from datetime import date
from typing import Any

from marshmallow import Schema, ValidationError, fields
from marshmallow.validate import Length, Range

from gateway.gr4vy.api import schemas
from gateway.values.fields import LenientSchema, Moment, Text, Whole, moment_text

_MOST_ITEMS = 249


class _Time(Text):
    def parse(self, text: str) -> str:
        return moment_text(Moment().parse(text))


class _Date(Text):
    def parse(self, text: str) -> str:
        try:
            return date.fromisoformat(text).isoformat()
        except ValueError:
            raise ValidationError("Give a date such as 1990-01-31.") from None


def _schema(
    texts: str, amounts: str = "", flags: str = "", **others: fields.Field[Any]
) -> type[Schema]:
    """Make a schema from the names of its optional fields, by their type."""
    return schemas.EchoedSchema.from_dict(
        {
            **{name: Text(max_length=2083, lines=True) for name in texts.split()},
            **{name: schemas.amount(0) for name in amounts.split()},
            **{name: fields.Boolean() for name in flags.split()},
            **others,
        }
    )


def _list_of(schema: type[Schema]) -> fields.List[object]:
    return fields.List(fields.Nested(schema), validate=Length(max=_MOST_ITEMS))


_CartItem = _schema(
    """external_identifier sku upc product_url image_url brand product_type seller_country
    unit_of_measure commodity_code description""",
    amounts="discount_amount tax_amount duty_amount shipping_amount",
    flags="tax_exempt",
    name=Text(required=True, validate=Length(min=1)),
    quantity=schemas.amount(required=True),
    unit_amount=schemas.amount(0, required=True),
    categories=fields.List(Text()),
    subcategories=fields.List(Text()),
)
_Leg = _schema(
    """arrival_airport arrival_city arrival_country departure_airport departure_city
    departure_country carrier_code carrier_name iata_designator icao_code coupon_number
    fare_basis_code flight_class flight_number route_type seat_class""",
    amounts="departure_tax_amount fare_amount fee_amount tax_amount",
    flags="stop_over",
    arrival_at=_Time(),
    departure_at=_Time(),
)
_Passenger = _schema(
    """age_group title first_name last_name email_address phone_number country_code
    frequent_flyer_number passport_number ticket_number""",
    date_of_birth=_Date(),
)
_Airline = _schema(
    """booking_code issued_address issuing_carrier_code issuing_carrier_name
    issuing_iata_designator issuing_icao_code passenger_name_record reservation_system
    ticket_delivery_method ticket_number travel_agency_code travel_agency_invoice_number
    travel_agency_name travel_agency_plan_name""",
    flags="is_cardholder_traveling restricted_ticket",
    issued_at=_Time(),
    legs=_list_of(_Leg),
    passengers=_list_of(_Passenger),
)
_StatementDescriptor = _schema("name description city country phone_number url postal_code")
_Recipient = _schema(
    "account_number",
    first_name=Text(required=True),
    last_name=Text(required=True),
    address=fields.Nested(schemas.Address),
    date_of_birth=_Date(),
)
_Tracking = _schema("url", number=Text(required=True), carrier=Text(required=True))


class GoodsSchema(LenientSchema):
    """The goods being bought. A transaction, a capture and a checkout session can list them."""

    cart_items = _list_of(_CartItem)
    airline = fields.Nested(_Airline)


class ShipmentSchema(GoodsSchema):
    tracking = _list_of(_Tracking)


class OrderSchema(GoodsSchema):
    statement_descriptor = fields.Nested(_StatementDescriptor)
    recipient = fields.Nested(_Recipient)
    account_funding_transaction = fields.Boolean()
    installment_count = Whole(validate=Range(1, 100))
    tax_amount = schemas.amount(0)
    duty_amount = schemas.amount(0)
    shipping_amount = schemas.amount(0)
    amount_includes_tax = fields.Boolean()
    merchant_tax_id = Text()
    purchase_order_number = Text()
    customer_reference_number = Text()
    supplier_order_number = Text()
