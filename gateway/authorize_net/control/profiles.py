"""Control routes for stored profiles."""

from marshmallow import Schema, fields

from gateway.authorize_net.control.failures import as_problems
from gateway.authorize_net.profiles import changes, lookups
from gateway.authorize_net.profiles.records import Profile
from gateway.authorize_net.profiles.schemas import AddressSchema, NewProfileSchema, build_profile
from gateway.authorize_net.subscriptions import profile_links
from gateway.control.frame import ControlRoutes, Id, Listing, ListQuery, Readable
from gateway.store.repository import Page, Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded, Moment, Text

routes = ControlRoutes("Stored profiles")


class PaymentProfileSchema(Schema):
    id = Id(attribute="public_id")
    default = fields.Boolean(attribute="is_default")
    method = fields.String(attribute="instrument.method")
    brand = fields.String(attribute="instrument.brand", allow_none=True)
    last_four = fields.String(attribute="instrument.last_four")
    expiry = fields.Date(
        "%Y-%m", attribute="instrument.expiry", allow_none=True, metadata={"format": "month"}
    )
    customer_type = fields.String(allow_none=True)
    bill_to = fields.Nested(AddressSchema, allow_none=True)


class ShippingAddressSchema(Schema):
    id = Id(attribute="public_id")
    default = fields.Boolean(attribute="is_default")
    address = fields.Nested(AddressSchema)


class ProfileSchema(Schema):
    id = Id(attribute="customer.public_id")
    merchant_customer_id = Readable(attribute="customer.merchant_customer_id", allow_none=True)
    description = Readable(attribute="customer.description", allow_none=True)
    email = Readable(attribute="customer.email", allow_none=True)
    created_at = Moment(attribute="customer.created_at")
    payment_profiles = fields.List(fields.Nested(PaymentProfileSchema))
    addresses = fields.List(fields.Nested(ShippingAddressSchema))


class ProfileQuery(ListQuery):
    search = Text(
        metadata={"description": "Any id, an e-mail, a description, a last name or four digits."}
    )


@routes.of_merchant("GET", "/profiles", Listing(ProfileSchema, ProfileQuery))
def list_profiles(work: UnitOfWork, paging: Paging, search: str = "") -> Page[Profile]:
    """List or search the customer profiles."""
    return lookups.search(work, search, paging)


@routes.of_merchant("POST", "/profiles", ProfileSchema, body=NewProfileSchema, creates=True)
def create_profile(work: UnitOfWork, body: Loaded) -> Profile:
    """Create a customer profile with its payment profiles and addresses. Any `id` may be chosen."""
    with as_problems():
        changes.add(work, profile := build_profile(work, body))
    return lookups.fetch(work, str(profile.customer.public_id))


@routes.of_merchant("GET", "/profiles/<id>", ProfileSchema)
def get_profile(work: UnitOfWork, id: str) -> Profile:
    """Read a customer profile."""
    return lookups.fetch(work, id)


@routes.of_merchant("DELETE", "/profiles/<id>", None)
def delete_profile(work: UnitOfWork, id: str) -> None:
    """Delete a customer profile and all that it owns."""
    with as_problems():
        profile_links.delete_customer(work, lookups.fetch(work, id).customer)
