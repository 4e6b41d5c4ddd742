"""What the forms for profiles and subscriptions share: a card or bank account, and errors."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from flask import request
from flask.typing import ResponseReturnValue
from marshmallow import Schema, ValidationError

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import schemas
from gateway.authorize_net.profiles.records import PaymentProfile
from gateway.authorize_net.requests.stored_instruments import BANK_DETAILS, MASKED_EXPIRY
from gateway.authorize_net.transactions import sandbox
from gateway.console.formats import sentence
from gateway.console.forms import Errors, load
from gateway.console.frame import render
from gateway.ledger.instruments import Method
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded
from gateway.values.masking import masked_number

_CARD_INPUTS = ("card_number", "expiry")
_ACCOUNT_INPUTS = ("account_number", "routing_number", *BANK_DETAILS)


@contextmanager
def call_errors_as_invalid() -> Iterator[None]:
    """Turn a `CallError` into a `ValidationError`, which `errors_shown_on` can show."""
    try:
        yield
    except CallError as first:
        errors: dict[str, list[str]] = {}
        for failure in (first, *first.others):
            # The cause goes at the top if the form has no input for it.
            name = failure.field if failure.field in request.form else ""
            errors.setdefault(name, []).append(sentence(str(failure)))
        raise ValidationError(errors) from None


def load_inputs(schema: Schema, prefix: str = "") -> Loaded:
    """Load the input named `prefix + name` for each schema field. Raises `ValidationError`."""
    typed = {name: request.form.get(prefix + name, "") for name in schema.load_fields}
    values, errors = load(schema, typed)
    if errors:
        raise ValidationError({prefix + name: [message] for name, message in errors.items()})
    return values


def is_filled(name: str) -> bool:
    return bool(request.form.get(name, "").strip())


def require(*names: str) -> None:
    """Raise `ValidationError` for each of these inputs that is blank."""
    if missing := [name for name in names if not is_filled(name)]:
        raise ValidationError({name: ["Fill this in."] for name in missing})


def has_number() -> bool:
    return is_filled(_inputs_of_method()[0])


def typed_payment_profile() -> Loaded:
    names = _inputs_of_method()
    require(*names[:2])
    given = load_inputs(schemas.NewPaymentProfileSchema(only=(*names, "customer_type", "default")))
    return given | {"bill_to": load_inputs(schemas.AddressSchema(), "bill_")}


def values_of(record: PaymentProfile) -> dict[str, object]:
    """Fill the inputs from a payment profile. A number that comes back masked is not changed."""
    stored, values = record.instrument, prefixed("bill_", record.bill_to or {})
    values |= {"customer_type": record.customer_type, "default": record.is_default}
    if stored.method is Method.CARD:
        expiry = f"{stored.expiry:%m/%Y}" if stored.expiry else MASKED_EXPIRY
        return values | {"card_number": masked_number(stored.last_four), "expiry": expiry}
    return values | {
        "method": "ECHECK",
        "routing_number": masked_number(stored.routing_number),
        "account_number": masked_number(stored.last_four),
        **{name: getattr(stored, name) for name in BANK_DETAILS},
    }


def is_unchanged(record: PaymentProfile) -> bool:
    """Tell whether the inputs are as `values_of` filled them in."""
    billing = (f"bill_{part}" for part in schemas.ADDRESS_FIELDS)
    shown = values_of(record)
    names = (*_inputs_of_method(), "customer_type", *billing)
    return all(request.form.get(name, "").strip() == (shown.get(name) or "") for name in names)


def with_blanks(address: Mapping[str, str]) -> dict[str, str]:
    """Add the parts that were left blank, so that an update clears them."""
    return {part: address.get(part, "") for part in schemas.ADDRESS_FIELDS}


def prefixed(prefix: str, address: Mapping[str, str]) -> dict[str, object]:
    return {prefix + name: text for name, text in address.items()}


def render_form(
    work: UnitOfWork, template: str, values: Mapping[str, object], errors: Errors, **context: object
) -> ResponseReturnValue:
    """Render a form with `values`, or after errors with what was typed, less any full number."""
    typed: dict[str, object] = {**(request.form.to_dict() if errors else values)}
    for name in ("card_number", "account_number") if errors else ():
        number = request.form.get(name, "")
        if number and number != values.get(name) and not sandbox.is_test_card(work, number):
            typed[name] = ""
            errors = {name: "Type this again. It is never kept."} | (errors or {})
    filled = {name: value for name, value in typed.items() if value not in (None, False)}
    parts = schemas.ADDRESS_FIELDS
    return render(work, template, typed=filled, address_fields=parts, errors=errors, **context)


def _inputs_of_method() -> tuple[str, ...]:
    """Name the inputs of the chosen payment method. The form also posts the other method's."""
    return _ACCOUNT_INPUTS if request.form.get("method") == "ECHECK" else _CARD_INPUTS
