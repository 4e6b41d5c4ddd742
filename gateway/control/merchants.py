"""Control routes for merchants, their settings and their clocks."""

from datetime import datetime

from marshmallow import Schema, ValidationError, fields, validates_schema

from gateway.control.frame import ControlRoutes, Listing
from gateway.merchants.credentials import CredentialsSchema, KeysSchema
from gateway.merchants.merchant import Merchant
from gateway.merchants.settings import SharedSettings
from gateway.services import baselines, clock, merchants
from gateway.store.repository import Page, Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Choice, Loaded, Moment, StrictSchema
from gateway.web.context import current_gateway

routes = ControlRoutes("Merchants")


class MerchantSchema(Schema):
    id = fields.String(attribute="public_id")
    login = fields.String()
    transaction_key = fields.String()
    signature_key = fields.String()
    md5_secret = fields.String()
    client_key = fields.String()
    created_at = Moment()


class RotateKeySchema(StrictSchema):
    key = Choice(["transaction_key", "signature_key"], required=True)
    disable_old = fields.Boolean(load_default=False)


class ClockSchema(Schema):
    now = Moment()
    offset_seconds = fields.Float()
    next_settlement_at = Moment()


class MoveClockSchema(StrictSchema):
    advance_seconds = fields.Float()
    set = Moment()

    @validates_schema
    def _exactly_one(self, data: Loaded, **_: object) -> None:
        if len(data) != 1:
            raise ValidationError("Give either advance_seconds or set.")


@routes.add("GET", "/merchants", Listing(MerchantSchema))
def list_merchants(paging: Paging) -> Page[Merchant]:
    """List the merchants."""
    return merchants.page(current_gateway(), paging)


@routes.of_merchant("GET", "", MerchantSchema)
def get_merchant(work: UnitOfWork) -> Merchant:
    """Read a merchant's credentials."""
    return work.merchant


@routes.of_merchant("PATCH", "", MerchantSchema, body=KeysSchema, as_typed=True)
def change_keys(work: UnitOfWork, body: dict[str, str]) -> Merchant:
    """Replace keys at once."""
    merchants.change_keys(work, body)
    return work.merchant


@routes.of_merchant("DELETE", "", None)
def delete_merchant(work: UnitOfWork) -> None:
    """Delete a merchant and all of its data."""
    work.merchants.remove(work.merchant)


@routes.of_merchant("POST", "/reset", MerchantSchema)
def reset_merchant(work: UnitOfWork) -> Merchant:
    """Clear its data, faults and clock, and restore the keys, settings and cards it began with."""
    baselines.reset(work, current_gateway().hooks.config_tables)
    return work.merchant


@routes.of_merchant("POST", "/keys", MerchantSchema, body=RotateKeySchema)
def rotate_key(work: UnitOfWork, body: Loaded) -> Merchant:
    """Generate a new `key`. The old one works for 24 more hours, unless `disable_old` is true."""
    merchants.rotate_key(work, body["key"], disable_old=body["disable_old"])
    return work.merchant


def routes_with_settings(kind: type[SharedSettings]) -> ControlRoutes:
    """Declare the routes whose schemas depend on the vendors' settings."""
    dependent, schema = ControlRoutes("Merchants"), type(kind.schema())

    class NewMerchantSchema(CredentialsSchema):
        settings = fields.Nested(schema)

    @dependent.add("POST", "/merchants", MerchantSchema, body=NewMerchantSchema, creates=True)
    def create_merchant(body: Loaded) -> Merchant:
        """Create a merchant. Credentials that are left out are generated."""
        return merchants.create(current_gateway(), body)

    @dependent.of_merchant("GET", "/settings", schema)
    def get_settings(work: UnitOfWork) -> SharedSettings:
        """Read every setting."""
        return kind.of(work.merchant)

    @dependent.of_merchant("PATCH", "/settings", schema, body=schema, as_typed=True)
    def change_settings(work: UnitOfWork, body: Loaded) -> SharedSettings:
        """Change the settings that are named."""
        merchants.change_settings(work, kind, body)
        return get_settings(work)

    return dependent


@routes.of_merchant("GET", "/clock", ClockSchema)
def get_clock(work: UnitOfWork) -> dict[str, datetime | float]:
    """Read the merchant's clock."""
    merchant = work.merchant
    cutoff = merchant.next_cutoff_at
    if cutoff <= work.now:  # The merchant is still catching up after a long move.
        cutoff = merchant.cutoff.next_after(work.now)
    return {
        "now": work.now,
        "offset_seconds": merchant.clock_offset.total_seconds(),
        "next_settlement_at": cutoff,
    }


@routes.of_merchant("POST", "/clock", ClockSchema, body=MoveClockSchema)
def move_clock(work: UnitOfWork, body: Loaded) -> dict[str, datetime | float]:
    """Move the clock. Whatever falls due on the way happens, and the clock runs on from there."""
    hooks = current_gateway().hooks
    if "set" in body:
        clock.set_clock(work, body["set"], hooks)
    else:
        clock.advance_clock(work, body["advance_seconds"], hooks)
    return get_clock(work)
