"""Control routes for merchants, their settings and their clocks."""

from datetime import datetime
from http import HTTPStatus
from typing import Any

from marshmallow import Schema, ValidationError, fields, validates_schema

from gateway.authorize_net.settings import Settings, SettingsSchema
from gateway.control.fields import ListQuery
from gateway.control.frame import MERCHANT, Listing, paging_of, route
from gateway.fields import Choice, Moment, StrictSchema
from gateway.merchants.credentials import CredentialsSchema, KeysSchema
from gateway.merchants.merchant import Merchant
from gateway.services import baselines, clock, merchants
from gateway.services.gateway import current_gateway
from gateway.store.repository import Page, Paging
from gateway.store.unit_of_work import Work


class HealthSchema(Schema):
    status = fields.String()


class NewMerchantSchema(CredentialsSchema):
    settings = fields.Nested(SettingsSchema)


class MerchantSchema(Schema):
    id = fields.String(attribute="public_id")
    login = fields.String()
    transaction_key = fields.String()
    signature_key = fields.String()
    md5_secret = fields.String()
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
    def _exactly_one(self, data: dict[str, Any], **_: Any) -> None:
        if len(data) != 1:
            raise ValidationError("Give either advance_seconds or set.")


@route("GET", "/health", answer=HealthSchema)
def health() -> dict[str, str]:
    """Answers once the gateway can take payments."""
    merchants.page(current_gateway(), Paging(limit=1))
    return {"status": "ok"}


@route(
    "POST", "/merchants", body=NewMerchantSchema, answer=MerchantSchema, status=HTTPStatus.CREATED
)
def create_merchant(body: dict[str, Any]) -> Merchant:
    """Create a merchant. Credentials that are left out are generated."""
    return merchants.create(current_gateway(), **body)


@route("GET", "/merchants", query=ListQuery, answer=Listing(MerchantSchema))
def list_merchants(query: dict[str, Any]) -> Page[Merchant]:
    """List the merchants."""
    return merchants.page(current_gateway(), paging_of(query))


@route("GET", MERCHANT, answer=MerchantSchema)
def get_merchant(login: str) -> Merchant:
    """Read a merchant's credentials."""
    with current_gateway().view(login) as work:
        return work.merchant


@route("PATCH", MERCHANT, body=KeysSchema, answer=MerchantSchema)
def change_keys(login: str, body: dict[str, str]) -> Merchant:
    """Replace keys at once."""
    with current_gateway().work(login) as work:
        merchants.change_keys(work, body)
        return work.merchant


@route("DELETE", MERCHANT, answer=None)
def delete_merchant(login: str) -> None:
    """Remove a merchant and everything that it owns."""
    with current_gateway().work(login) as work:
        work.merchants.remove(work.merchant)


@route("POST", f"{MERCHANT}/reset", answer=MerchantSchema)
def reset_merchant(login: str) -> Merchant:
    """Clear its data, faults and clock, and restore the keys, settings and cards it began with."""
    with current_gateway().work(login) as work:
        baselines.reset(work)
        return work.merchant


@route("POST", f"{MERCHANT}/keys", body=RotateKeySchema, answer=MerchantSchema)
def rotate_key(login: str, body: dict[str, Any]) -> Merchant:
    """Generate a new `key`. The old one works for 24 more hours, unless `disable_old` is true."""
    with current_gateway().work(login) as work:
        merchants.rotate_key(work, body["key"], disable_old=body["disable_old"])
        return work.merchant


@route("GET", f"{MERCHANT}/settings", answer=SettingsSchema)
def get_settings(login: str) -> Settings:
    """Read every setting."""
    with current_gateway().view(login) as work:
        return work.merchant.settings


@route("PATCH", f"{MERCHANT}/settings", body=SettingsSchema, answer=SettingsSchema)
def change_settings(login: str, body: dict[str, Any]) -> Settings:
    """Change the settings that are named."""
    with current_gateway().work(login) as work:
        merchants.change_settings(work, body)
        return work.merchant.settings


@route("GET", f"{MERCHANT}/clock", answer=ClockSchema)
def get_clock(login: str) -> dict[str, datetime | float]:
    """Read the merchant's clock."""
    with current_gateway().view(login) as work:
        return _clock(work)


@route("POST", f"{MERCHANT}/clock", body=MoveClockSchema, answer=ClockSchema)
def move_clock(login: str, body: dict[str, Any]) -> dict[str, datetime | float]:
    """Move the clock. Whatever falls due on the way happens, and the clock runs on from there."""
    with current_gateway().work(login) as work:
        if "set" in body:
            clock.set_clock(work, body["set"])
        else:
            clock.advance_clock(work, body["advance_seconds"])
        return _clock(work)


def _clock(work: Work) -> dict[str, datetime | float]:
    return {
        "now": work.now,
        "offset_seconds": work.merchant.clock_offset.total_seconds(),
        "next_settlement_at": work.merchant.next_cutoff_at,
    }
