"""One old transaction as a tester writes it, in the control API and the config file."""

from marshmallow import ValidationError, validates_schema
from marshmallow.validate import Range

from gateway.authorize_net.imports import cells, old_payments
from gateway.authorize_net.imports.old_payments import OldPayment
from gateway.authorize_net.requests.request import ORDER_LENGTHS
from gateway.errors import Conflict
from gateway.ledger.instruments import Brand, Instrument, Method
from gateway.ledger.payments import Kind, Payment, Status
from gateway.services import imports
from gateway.store.chosen_ids import LARGEST_CHOSEN_ID
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import (
    CLOCK_RANGE,
    Amount,
    Choice,
    Loaded,
    Moment,
    StrictSchema,
    Text,
    Whole,
    moment_text,
)

TIMES = ("created_at", "settled_at")
# This maps each field of text to its name in a payment's details.
_DETAILS = {
    "invoice_number": "invoice_num",
    "customer_id": "cust_id",
    **{name: name for name in ("description", "first_name", "last_name", "email")},
}


def chosen_id(*, required: bool) -> Whole:
    advice = "Give a number of 1 to 12 digits."
    return Whole(validate=Range(1, LARGEST_CHOSEN_ID, error=advice), required=required)


class LastFour(Text):
    def parse(self, text: str) -> str:
        try:
            return cells.last_four(text)
        except ValueError as error:
            raise ValidationError(str(error)) from None


class OldTransactionSchema(StrictSchema):
    id = chosen_id(required=True)
    amount = Amount(required=True, validate=Range(min=1, error="Give at least 0.01."))
    last_four = LastFour(required=True)
    status = Choice([Status.AUTHORIZED, Status.CAPTURED, Status.SETTLED], required=True)
    method = Choice([Method.CARD, Method.BANK_ACCOUNT])
    brand = Choice(Brand, metadata={"description": "visa unless given."})
    authorization_code = Text(max_length=cells.AUTHORIZATION_CODE_LENGTH)
    invoice_number = Text(max_length=ORDER_LENGTHS["invoice_num"])
    description = Text()
    customer_id = Text(max_length=ORDER_LENGTHS["cust_id"])
    first_name = Text(max_length=ORDER_LENGTHS["first_name"])
    last_name = Text(max_length=ORDER_LENGTHS["last_name"])
    email = Text()
    created_at = Moment(validate=CLOCK_RANGE, metadata={"description": "Now unless given."})
    settled_at = Moment(
        validate=CLOCK_RANGE, metadata={"description": "The next cut-off unless given, or now."}
    )

    @validates_schema
    def _parts_agree(self, data: Loaded, **_: object) -> None:
        if "brand" in data and data.get("method") == Method.BANK_ACCOUNT:
            raise ValidationError("This is for a card, and not a bank account.", "brand")
        if "settled_at" in data and data["status"] != Status.SETTLED:
            raise ValidationError("This is only for the status settled.", "settled_at")
        if all(name in data for name in TIMES) and data["settled_at"] < data["created_at"]:
            raise ValidationError("This is before created_at.", "settled_at")


def add(work: UnitOfWork, given: Loaded) -> Payment:
    """Store what `OldTransactionSchema` has loaded, once masked. Raises `Conflict`."""
    if work.payments.get(given["id"]):
        raise Conflict(f"This merchant has a transaction {given['id']} already.", field="id")
    method = Method(given.get("method", Method.CARD))
    brand = Brand(given.get("brand", Brand.VISA)) if method is Method.CARD else None
    old = OldPayment(
        id=given["id"],
        kind=Kind.SALE,
        status=Status(given["status"]),
        currency=work.merchant.settings.currency,
        authorized=given["amount"],
        amount=given["amount"],
        instrument=Instrument(method, given["last_four"], brand),
        authorization_code=given.get("authorization_code", ""),
        created_at=given.get("created_at") or given.get("settled_at") or work.now,
        settled_at=given.get("settled_at"),
        details={key: given[name] for name, key in _DETAILS.items() if given.get(name)},
    )
    payment = old_payments.build(old, work.merchant.cutoff, work.now)
    imports.add_payments(work, [payment])
    return payment


def require_past(work: UnitOfWork, given: Loaded) -> None:
    """Raise `Conflict` for a time that the merchant's clock has not reached."""
    for name in TIMES:
        if given.get(name, work.now) > work.now:
            late = f"The {name} of transaction {given['id']} is after the merchant's clock"
            raise Conflict(f"{late}, which says {moment_text(work.now)}.", field=name)
