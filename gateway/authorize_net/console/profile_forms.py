"""The forms that add and edit a customer profile, a payment profile and an address.

One template has all three parts, and each form shows those that it is about.
"""

from collections.abc import Callable, Mapping
from functools import wraps

from flask import flash, request
from flask.typing import ResponseReturnValue
from marshmallow import Schema

from gateway.authorize_net import manual_actions
from gateway.authorize_net.messages import Failure
from gateway.authorize_net.profiles import changes, lookups, schemas, validation
from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.profiles.records import PaymentProfile, Profile, ShippingAddress
from gateway.authorize_net.requests.stored_instruments import MASKED_EXPIRY
from gateway.authorize_net.transactions import sandbox
from gateway.console.formats import sentence
from gateway.console.frame import Errors, Handler, Pages, go_to, load, render
from gateway.errors import Conflict
from gateway.fields import Loaded
from gateway.ledger.instruments import Method
from gateway.privacy import masked_number
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.context import current_caller

pages = Pages()

_NEW = "new"  # In a URL, in place of a record's id.
_CUSTOMER = "/profiles/<id>/edit"
_PAYMENT_PROFILE = "/profiles/<id>/payment-profiles/<child_id>"
_ADDRESS = "/profiles/<id>/addresses/<child_id>"
_CARD_INPUTS = ("card_number", "expiry")
_ACCOUNT_INPUTS = ("account_number", "routing_number", *schemas.BANK_DETAILS)


class _Invalid(Exception):
    def __init__(self, errors: dict[str, str]) -> None:
        self.errors = errors


def _errors_shown_on(page: Handler) -> Callable[[Handler], Handler]:
    """Show `page` again, with the cause, when what was typed cannot be stored."""

    def decorate(view: Handler) -> Handler:
        @wraps(view)
        def submit(work: UnitOfWork, **arguments: str) -> ResponseReturnValue:
            try:
                return view(work, **arguments)
            except _Invalid as invalid:
                errors = invalid.errors
            except Failure as failure:
                errors = {failure.field: sentence(str(failure))}
            except Conflict as conflict:
                errors = {"id": str(conflict)}
            return page(work, errors=errors, **arguments)

        return submit

    return decorate


@pages.get("/new-profile")
def new_profile(work: UnitOfWork, errors: Errors = None) -> ResponseReturnValue:
    return _show(work, "Add Profile", None, "customer payment address", {}, errors)


@pages.post("/new-profile")
@_errors_shown_on(new_profile)
def add_profile(work: UnitOfWork) -> ResponseReturnValue:
    given = _load(schemas.NewProfileSchema(exclude=("payment_profiles", "addresses")))
    has_number = request.form.get(_number_inputs()[0], "").strip()
    if has_number or _load(schemas.AddressSchema(), "bill_"):
        given["payment_profiles"] = [_typed_payment_profile()]
    if address := _load(schemas.AddressSchema(), "ship_"):
        given["addresses"] = [address]
    new = schemas.build_profile(work, given)
    changes.require_identity(new.customer)
    for paying in new.payment_profiles:
        _validate_if_asked(work, Payer(new.customer, paying))
    changes.add(work, new)
    return _saved(new, new.customer.label)


@pages.get(_CUSTOMER)
def edit_profile(work: UnitOfWork, id: str, errors: Errors = None) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    values = schemas.CustomerSchema().dump(found.customer)
    return _show(work, "Edit Profile Info", found, "customer", values, errors)


@pages.post(_CUSTOMER)
@_errors_shown_on(edit_profile)
def save_profile(work: UnitOfWork, id: str) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    changed = schemas.with_identity(found.customer, _load(schemas.CustomerSchema()))
    changes.update_customer(work, changed)
    return _saved(found, changed.label)


@pages.get(_PAYMENT_PROFILE)
def edit_payment_profile(
    work: UnitOfWork, id: str, child_id: str, errors: Errors = None
) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    if child_id == _NEW:
        return _show(work, "Add Payment Profile", found, "payment", {}, errors)
    values = _values_of(found.fetch(PaymentProfile, child_id))
    return _show(work, f"Payment Profile {child_id}", found, "payment", values, errors)


@pages.post(_PAYMENT_PROFILE)
@_errors_shown_on(edit_payment_profile)
def save_payment_profile(work: UnitOfWork, id: str, child_id: str) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    old = None if child_id == _NEW else found.fetch(PaymentProfile, child_id)
    new = schemas.build_payment_profile(work, _typed_payment_profile(), old)
    _validate_if_asked(work, Payer(found.customer, new))
    if old:
        changes.update_child(work, found.customer, new)
    else:
        changes.add(work, Profile(found.customer, [new], []))
    return _saved(found, new.label)


@pages.get(_ADDRESS)
def edit_address(
    work: UnitOfWork, id: str, child_id: str, errors: Errors = None
) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    if child_id == _NEW:
        return _show(work, "Add Shipping Profile", found, "address", {}, errors)
    record = found.fetch(ShippingAddress, child_id)
    values = _prefixed("ship_", record.address) | {"default": record.is_default}
    return _show(work, f"Shipping Profile {child_id}", found, "address", values, errors)


@pages.post(_ADDRESS)
@_errors_shown_on(edit_address)
def save_address(work: UnitOfWork, id: str, child_id: str) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    old = None if child_id == _NEW else found.fetch(ShippingAddress, child_id)
    given = _load(schemas.AddressSchema(), "ship_") | {"default": "default" in request.form}
    new = schemas.build_address(work, given, old)
    if not new.address:
        raise _Invalid({"": "Fill in at least one part of the address."})
    if old:
        changes.update_child(work, found.customer, new)
    else:
        changes.add(work, Profile(found.customer, [], [new]))
    return _saved(found, new.label)


def _load(schema: Schema, prefix: str = "") -> Loaded:
    """Load the inputs whose names are the schema's, after a prefix. Raises `_Invalid`."""
    typed = {name: request.form.get(prefix + name, "") for name in schema.load_fields}
    values, errors = load(schema, typed)
    if errors:
        raise _Invalid({prefix + name: message for name, message in errors.items()})
    return values


def _number_inputs() -> tuple[str, ...]:
    """Name the inputs of the chosen method. The page keeps the other's too, but hidden."""
    return _ACCOUNT_INPUTS if request.form.get("method") == "ECHECK" else _CARD_INPUTS


def _typed_payment_profile() -> Loaded:
    names = _number_inputs()
    if missing := [name for name in names[:2] if not request.form.get(name, "").strip()]:
        raise _Invalid(dict.fromkeys(missing, "Fill this in."))
    given = _load(schemas.NewPaymentProfileSchema(only=(*names, "customer_type", "default")))
    return given | {"bill_to": _load(schemas.AddressSchema(), "bill_")}


def _validate_if_asked(work: UnitOfWork, payer: Payer) -> None:
    if "validate" in request.form:
        result, validated = validation.validate(work, payer, validation.LIVE_MODE, by_hand=True)
        manual_actions.record(work, current_caller(), result, validated)
        if not result.succeeded:
            raise _Invalid({"": f"Nothing was saved. {result.text} {sentence(result.explanation)}"})


def _values_of(record: PaymentProfile) -> dict[str, object]:
    stored, values = record.instrument, _prefixed("bill_", record.bill_to or {})
    values |= {"customer_type": record.customer_type, "default": record.is_default}
    if stored.method is Method.CARD:
        expiry = f"{stored.expiry:%m/%Y}" if stored.expiry else MASKED_EXPIRY
        return values | {"card_number": masked_number(stored.last_four), "expiry": expiry}
    return values | {
        "method": "ECHECK",
        "routing_number": masked_number(stored.routing_number),
        "account_number": masked_number(stored.last_four),
        **{name: getattr(stored, name) for name in schemas.BANK_DETAILS},
    }


def _prefixed(prefix: str, address: Mapping[str, str]) -> dict[str, object]:
    return {prefix + name: text for name, text in address.items()}


def _saved(profile: Profile, label: str) -> ResponseReturnValue:
    flash(sentence(f"{label} was saved"), "done")
    return go_to("profile", id=profile.customer.public_id)


def _show(
    work: UnitOfWork,
    title: str,
    profile: Profile | None,
    shown_parts: str,
    values: Mapping[str, object],
    errors: Errors,
) -> ResponseReturnValue:
    typed: dict[str, object] = {**(request.form.to_dict() if errors else values)}
    for name in ("card_number", "account_number") if errors else ():
        number = request.form.get(name, "")
        if number and number != values.get(name) and not sandbox.is_test_card(work, number):
            typed[name] = ""
            errors = {name: "Type this again. It is never kept."} | (errors or {})
    return render(
        work,
        "authorize_net/console/profile_form.html",
        title=title,
        profile=profile,
        shown=shown_parts.split(),
        typed={name: value for name, value in typed.items() if value},
        address_fields=schemas.ADDRESS_FIELDS,
        errors=errors,
    )
