"""The forms that add and edit a customer profile, a payment profile and an address.

One template has all three parts, and each form shows only the parts that it edits.
"""

from collections.abc import Mapping

from flask import Blueprint, flash, request
from flask.typing import ResponseReturnValue
from marshmallow import ValidationError

from gateway.authorize_net.console.payment_forms import (
    call_errors_as_invalid,
    has_number,
    load_inputs,
    prefixed,
    render_form,
    typed_payment_profile,
    values_of,
)
from gateway.authorize_net.manual_actions import BY_HAND
from gateway.authorize_net.profiles import changes, lookups, schemas, validation
from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.profiles.records import PaymentProfile, Profile, ShippingAddress
from gateway.authorize_net.publishing import publish_without_reply
from gateway.authorize_net.subscriptions import profile_links
from gateway.console.formats import sentence
from gateway.console.forms import Errors, errors_shown_on
from gateway.console.frame import go_to
from gateway.errors import Conflict
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.context import current_caller

blueprint = Blueprint("profile_forms", __name__, url_prefix="/<login>")

_NEW = "new"  # A URL has this in place of the id of a record that is not saved yet.
_CUSTOMER = "/profiles/<id>/edit"
_PAYMENT_PROFILE = "/profiles/<id>/payment-profiles/<child_id>"
_ADDRESS = "/profiles/<id>/addresses/<child_id>"


@blueprint.get("/new-profile")
def new_profile(work: UnitOfWork, errors: Errors = None) -> ResponseReturnValue:
    return _show(work, "Add Profile", None, "customer payment address", {}, errors)


@blueprint.post("/new-profile")
@errors_shown_on(new_profile)
@call_errors_as_invalid()
def add_profile(work: UnitOfWork) -> ResponseReturnValue:
    given = load_inputs(schemas.NewProfileSchema(exclude=("payment_profiles", "addresses")))
    if has_number() or load_inputs(schemas.AddressSchema(), "bill_"):
        given["payment_profiles"] = [typed_payment_profile()]
    if address := load_inputs(schemas.AddressSchema(), "ship_"):
        given["addresses"] = [address]
    new = schemas.build_profile(work, given)
    changes.require_identity(new.customer)
    for paying in new.payment_profiles:
        _validate_if_asked(work, Payer(new.customer, paying))
    changes.add(work, new)
    return _saved(new, new.customer.label)


@blueprint.get(_CUSTOMER)
def edit_profile(work: UnitOfWork, id: str, errors: Errors = None) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    values = schemas.CustomerSchema().dump(found.customer)
    return _show(work, "Edit Profile Info", found, "customer", values, errors)


@blueprint.post(_CUSTOMER)
@errors_shown_on(edit_profile)
@call_errors_as_invalid()
def save_profile(work: UnitOfWork, id: str) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    changed = schemas.with_identity(found.customer, load_inputs(schemas.CustomerSchema()))
    changes.update_customer(work, changed)
    return _saved(found, changed.label)


@blueprint.get(_PAYMENT_PROFILE)
def edit_payment_profile(
    work: UnitOfWork, id: str, child_id: str, errors: Errors = None
) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    if child_id == _NEW:
        return _show(work, "Add Payment Profile", found, "payment", {}, errors)
    record = found.fetch(PaymentProfile, child_id)
    title, users = (
        f"Payment Profile {child_id}",
        profile_links.live_users(work, found.customer, record),
    )
    return _show(work, title, found, "payment", values_of(record), errors, users=users)


@blueprint.post(_PAYMENT_PROFILE)
@errors_shown_on(edit_payment_profile)
@call_errors_as_invalid()
def save_payment_profile(work: UnitOfWork, id: str, child_id: str) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    old = None if child_id == _NEW else found.fetch(PaymentProfile, child_id)
    new = schemas.build_payment_profile(work, typed_payment_profile(), old)
    _validate_if_asked(work, Payer(found.customer, new))
    if old:
        profile_links.update_child(work, found.customer, new)
    else:
        changes.add(work, Profile(found.customer, [new], []))
    return _saved(found, new.label)


@blueprint.get(_ADDRESS)
def edit_address(
    work: UnitOfWork, id: str, child_id: str, errors: Errors = None
) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    if child_id == _NEW:
        return _show(work, "Add Shipping Profile", found, "address", {}, errors)
    record = found.fetch(ShippingAddress, child_id)
    values = prefixed("ship_", record.address) | {"default": record.is_default}
    title, users = (
        f"Shipping Profile {child_id}",
        profile_links.live_users(work, found.customer, record),
    )
    return _show(work, title, found, "address", values, errors, users=users)


@blueprint.post(_ADDRESS)
@errors_shown_on(edit_address)
@call_errors_as_invalid()
def save_address(work: UnitOfWork, id: str, child_id: str) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    old = None if child_id == _NEW else found.fetch(ShippingAddress, child_id)
    given = load_inputs(schemas.AddressSchema(), "ship_") | {"default": "default" in request.form}
    new = schemas.build_address(work, given, old)
    if not new.address:
        raise ValidationError({"": ["Fill in at least one part of the address."]})
    if old:
        profile_links.update_child(work, found.customer, new)
    else:
        changes.add(work, Profile(found.customer, [], [new]))
    return _saved(found, new.label)


def _validate_if_asked(work: UnitOfWork, payer: Payer) -> None:
    if "validate" in request.form:
        result = validation.validate(work, payer, validation.LIVE_MODE, "", BY_HAND)
        publish_without_reply(work, current_caller(), result)
        if not result.succeeded:
            raise Conflict(f"Nothing was saved. {result.text} {sentence(result.explanation)}")


def _saved(profile: Profile, label: str) -> ResponseReturnValue:
    flash(sentence(f"{label} was saved"), "done")
    return go_to("profiles.profile", id=profile.customer.public_id)


def _show(
    work: UnitOfWork,
    title: str,
    profile: Profile | None,
    parts: str,
    values: Mapping[str, object],
    errors: Errors,
    **context: object,
) -> ResponseReturnValue:
    context |= {"title": title, "profile": profile, "shown": parts.split()}
    return render_form(work, "authorize_net/console/profile_form.html", values, errors, **context)
