"""Wallets: customers' stored payment methods, each with a behaviour that a tester sets."""

from dataclasses import asdict, dataclass, replace
from datetime import date, datetime
from enum import StrEnum
from uuid import UUID

from marshmallow import ValidationError, fields, validates_schema
from marshmallow.validate import Range, Regexp

from gateway.ccg import customers
from gateway.ccg.settings import (
    BANK_ACCOUNT,
    CARD,
    CURRENCY,
    METHOD_TYPES,
    SETTLEMENT_DAYS,
    WalletSettings,
)
from gateway.errors import Conflict
from gateway.ledger.cards import ISSUED_RANGES, PrepaidCard
from gateway.ledger.instruments import Brand, Instrument, Method, brand_of, has_expired
from gateway.ledger.orders import new_public_id
from gateway.store.documents import Document
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import (
    Amount,
    CardNumber,
    Choice,
    Loaded,
    StrictSchema,
    Text,
    Uuid,
    Whole,
)

ACTIVE, EXPIRED, INVALIDATED = METHOD_STATUSES = ("ACTIVE", "EXPIRED", "INVALIDATED")


class Behaviour(StrEnum):
    APPROVE = "approve"
    DECLINE = "decline"
    TRANSIENT = "transient"
    CAPTURE_FAILS = "capture_fails"
    CANCEL_FAILS = "cancel_fails"
    REFUND_FAILS = "refund_fails"
    ACH_RETURN = "ach_return"
    ACH_CLOSED = "ach_closed"
    EARLY_WARNING_FAILS = "early_warning_fails"


# Only one type of method can have each of these behaviours and options.
_ONLY_FOR = {
    CARD: "capture_fails number brand expiry_month expiry_year zip_code manufacturer_card",
    BANK_ACCOUNT: "ach_return ach_closed early_warning_fails account_type settlement_days",
}


@dataclass(kw_only=True)
class WalletMethod(Document):
    """A card or bank account. `owner` is the customer, or the session where it was entered."""

    KIND = "ccg.payment_method"

    type: str
    last_four: str
    digest: str  # A prepaid card with the same digest, if any, holds its balance.
    behaviour: str = Behaviour.APPROVE
    count: int = 1  # A `transient` method fails this many more times.
    status: str = ACTIVE
    is_default: bool = False
    nickname: str = ""
    name: str = ""
    brand: str | None = None
    expiry_month: int = 12
    expiry_year: int = 2099
    zip_code: str = ""
    manufacturer_card: bool = False
    account_type: str = "CHECKING"
    settlement_days: int | None = None

    @property
    def instrument(self) -> Instrument:
        paid_by = Method.CARD if self.type == CARD else Method.BANK_ACCOUNT
        return Instrument(paid_by, self.last_four, Brand(self.brand) if self.brand else None)

    def status_at(self, now: datetime) -> str:
        expiry = date(self.expiry_year, self.expiry_month, 1)
        is_past = self.type == CARD and has_expired(expiry, now.date())
        return EXPIRED if is_past and self.status == ACTIVE else self.status


def behaviours_of(method_type: str) -> list[Behaviour]:
    return [each for each in Behaviour if not _is_for_other_type(method_type, each)]


def _is_for_other_type(method_type: str, word: str) -> bool:
    return word in _ONLY_FOR[BANK_ACCOUNT if method_type == CARD else CARD].split()


def _check_fits_type(method_type: str, values: Loaded) -> None:
    noun = method_type.lower().replace("_", " ")
    for name, value in values.items():
        if _is_for_other_type(method_type, word := value if name == "behaviour" else name):
            raise ValidationError({name: [f"A {noun} cannot have {word}."]})


class MethodChangesSchema(StrictSchema):
    behaviour = Choice(Behaviour)
    count = Whole(validate=Range(0, 1000))
    status = Choice(METHOD_STATUSES)


class NewMethodSchema(MethodChangesSchema):
    customer = fields.Nested(customers.CustomerSchema, required=True)
    type = Choice(METHOD_TYPES, required=True)
    public_id = Uuid(data_key="id")
    balance = Amount()
    number = CardNumber()
    last_four = Text(validate=Regexp(r"[0-9]{4}\Z", error="Give four digits."))
    brand = Choice(ISSUED_RANGES)
    nickname = Text(max_length=50)
    name = Text(max_length=100)
    expiry_month = Whole(validate=Range(1, 12))
    expiry_year = Whole(validate=Range(1971, 9999))
    zip_code = Text(max_length=10)
    manufacturer_card = fields.Boolean()
    account_type = Choice(["CHECKING", "SAVINGS"])
    settlement_days = Whole(validate=SETTLEMENT_DAYS)

    @validates_schema
    def _check_combination(self, data: Loaded, **_: object) -> None:
        _check_fits_type(data["type"], data)
        for name in ("brand", "last_four"):
            if "number" in data and name in data:
                raise ValidationError("A number has its own; give one or the other.", name)


class ConfiguredMethodSchema(NewMethodSchema):
    public_id = Uuid(data_key="id", required=True)


def create(work: UnitOfWork, entry: Loaded) -> WalletMethod:
    """Store the method that `NewMethodSchema` has loaded."""
    described = describe(work, entry)
    if work.documents(WalletMethod).find(described["public_id"]):
        raise Conflict("A wallet method has that id already.", field="id")
    return put(work, described)


def describe(work: UnitOfWork, entry: Loaded) -> Loaded:
    """Replace a new method's card number by what may be stored of it."""
    given = dict(entry)
    public_id, number = given.pop("public_id", None) or new_public_id(), given.pop("number", "")
    derived = {
        "public_id": public_id,
        "digest": work.merchant.digest(number or public_id),
        "last_four": number[-4:] or f"{UUID(public_id).int % 10_000:04d}",
    }
    brand = brand_of(number) if number else Brand.VISA if given["type"] == CARD else None
    return {"brand": brand, "name": "", "nickname": ""} | derived | given


def restore(work: UnitOfWork, new: list[Loaded], old: list[Loaded]) -> None:
    """Store the methods of a new baseline that differ from the old one's."""
    earlier = {method["public_id"]: method for method in old}
    for described in (each for each in new if each not in old):
        put(work, described, earlier.get(described["public_id"]))


def put(work: UnitOfWork, described: Loaded, earlier: Loaded | None = None) -> WalletMethod:
    """Store a described method. If it exists, apply only what has changed since `earlier`."""
    method = _build(work, described)
    stored = work.documents(WalletMethod).find(method.public_id)
    if stored:
        before = asdict(_build(work, earlier) if earlier else stored)
        changes = {name: new for name, new in asdict(method).items() if new != before[name]}
        changes.pop("id", None)
        method = replace(stored, **changes)
    others = (each for each in wallet_of(work, method.owner or "") if each.id != method.id)
    method.is_default = not any(each.is_default for each in others)
    work.documents(WalletMethod).put(method)
    is_as_before = earlier and earlier.get("balance") == described.get("balance")
    if "balance" in described and not (is_as_before and funds_of(work, method)):
        _set_balance(work, method, described["balance"])
    return method


def _build(work: UnitOfWork, described: Loaded) -> WalletMethod:
    values = {name: value for name, value in described.items() if name != "balance"}
    customer = customers.find_or_create(work, values.pop("customer"))
    return WalletMethod(owner=customer.public_id, **values, **work.timestamps)


def change(work: UnitOfWork, method: WalletMethod, changes: Loaded) -> None:
    """Apply what `MethodChangesSchema` has loaded. Raises `ValidationError`."""
    _check_fits_type(method.type, changes)
    if changes.get("behaviour") == Behaviour.TRANSIENT:
        method.count = 1
    for name, value in changes.items():
        setattr(method, name, value)
    work.documents(WalletMethod).store(method, work.now)


def wallet_of(work: UnitOfWork, customer_id: str) -> list[WalletMethod]:
    return list(work.documents(WalletMethod).scan(ascending=True, owner=customer_id))


def enabled_in(work: UnitOfWork, customer_id: str) -> list[WalletMethod]:
    enabled = WalletSettings.of(work.merchant).enabled_method_types
    return [method for method in wallet_of(work, customer_id) if method.type in enabled]


def require(work: UnitOfWork, method_id: str) -> WalletMethod:
    return work.documents(WalletMethod).require(method_id, "wallet method")


def funds_of(work: UnitOfWork, method: WalletMethod) -> PrepaidCard | None:
    """Return the prepaid card that holds a method's balance, or None if it has no limit."""
    return work.cards.with_digest(method.digest)


def _set_balance(work: UnitOfWork, method: WalletMethod, balance: int) -> None:
    card = funds_of(work, method) or PrepaidCard(
        brand=method.instrument.brand,
        last_four=method.last_four,
        digest=method.digest,
        number=None,
        balance=0,
        created_at=work.now,
        is_bank_account=method.type == BANK_ACCOUNT,
    )
    card.balance, card.currency = balance, CURRENCY
    work.cards.put(card)
