"""What the client returns. Amounts are `Decimal` and times are aware `datetime`s."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from datetime import datetime
from decimal import Decimal
from typing import Any, Optional, TypeVar, get_args, get_origin
from urllib.parse import parse_qsl

R = TypeVar("R", bound="Record")


@dataclass(frozen=True)
class Record:
    """A snapshot of a record. `raw` is the control API's response, which may have more fields."""

    id: str
    raw: Mapping[str, Any] = field(repr=False, compare=False)

    @classmethod
    def of(cls: type[R], raw: Mapping[str, Any]) -> R:
        values = {each.name: _convert(raw.get(each.name), each.type) for each in fields(cls)}
        values["raw"] = raw
        return cls(**values)


def _convert(value: Any, annotation: Any) -> Any:
    kinds = (annotation, *get_args(annotation))
    if value is None:
        return None
    if get_origin(annotation) is list:
        return [_convert(item, kinds[1]) for item in value]
    if isinstance(annotation, type) and issubclass(annotation, Record):
        return annotation.of(value)
    if Decimal in kinds:
        return Decimal(value)
    # Test for a subclass, because freezegun puts a class of its own in place of `datetime`.
    is_moment = any(isinstance(kind, type) and issubclass(kind, datetime) for kind in kinds)
    return parse_moment(value) if is_moment else value


def parse_moment(text: str) -> datetime:
    return datetime.fromisoformat(text.replace("Z", "+00:00"))  # Python reads `Z` from 3.11 on.


@dataclass(frozen=True)
class Card(Record):
    number: str
    last_four: str
    brand: Optional[str]
    balance: Decimal


@dataclass(frozen=True)
class GiftCard(Record):
    number: str
    pin: str
    last_four: str
    balance: Decimal


@dataclass(frozen=True)
class Transaction(Record):
    kind: str
    status: str
    amount: Decimal
    requested: Decimal
    last_four: str
    invoice_number: str
    reason_code: Optional[int]
    split_tender_id: Optional[str]
    original_id: Optional[str]
    batch_id: Optional[str]
    created_at: datetime

    @property
    def imported(self) -> bool:
        """Whether it is an old transaction that was added or imported, and not paid here."""
        return bool(self.raw.get("imported"))

    @property
    def settlement_amount(self) -> Decimal:
        """The amount that it settled for, or is on course to settle for."""
        return Decimal(self.raw["settlement_amount"])

    @property
    def returned_item_id(self) -> Optional[str]:
        """The id of the transaction that its return made, once the bank has returned it."""
        return self.raw.get("returned_item_id")


@dataclass(frozen=True)
class SplitTender(Record):
    status: str
    total: Decimal
    approved: Decimal
    remaining: Decimal
    transactions: list[Transaction]


@dataclass(frozen=True)
class Order(Record):
    """An all-or-nothing payment. `status` is in its vendor's words."""

    status: str
    outcome: str
    total: Decimal
    taken: Decimal
    tenders: list[Transaction]
    refunds: list[Transaction]


@dataclass(frozen=True)
class Allocation(Record):
    status: str
    amount: Decimal
    method_id: str
    error: Optional[str]


@dataclass(frozen=True)
class WalletPayment(Order):
    is_split: bool
    allocations: list[Allocation]


@dataclass(frozen=True)
class WalletMethod(Record):
    type: str
    behaviour: str
    status: str
    last_four: str
    balance: Optional[Decimal]


@dataclass(frozen=True)
class PaymentProfile(Record):
    method: str
    brand: Optional[str]
    last_four: str
    expiry: Optional[str]
    default: bool


@dataclass(frozen=True)
class ShippingAddress(Record):
    address: Mapping[str, str]
    default: bool


@dataclass(frozen=True)
class Profile(Record):
    merchant_customer_id: Optional[str]
    description: Optional[str]
    email: Optional[str]
    payment_profiles: list[PaymentProfile]
    addresses: list[ShippingAddress]


@dataclass(frozen=True)
class Subscription(Record):
    status: str
    amount: Decimal
    past_occurrences: int
    next_payment_at: Optional[datetime]
    profile_id: str
    payment_profile_id: str


@dataclass(frozen=True)
class SubscriptionPayment(Record):
    """One attempt at a payment. `outcome` is `paid`, `failed`, or `free` in a trial at 0.00."""

    number: int
    attempt: int
    amount: Decimal
    outcome: str
    response: str
    transaction_id: Optional[str]
    created_at: datetime


@dataclass(frozen=True)
class Webhook(Record):
    name: str
    url: str
    event_types: list[str]
    status: str


@dataclass(frozen=True)
class Batch(Record):
    method: str
    settled_at: datetime
    charge_total: Decimal
    refund_total: Decimal

    @property
    def status(self) -> str:
        """`settled`, `failed` or `reset`."""
        return str(self.raw.get("status", "settled"))

    @property
    def return_total(self) -> Decimal:
        """The sum of the returned eChecks in it."""
        return Decimal(self.raw.get("return_total", "0.00"))


@dataclass(frozen=True)
class Fault(Record):
    action: str
    times: Optional[int]
    effect: str


@dataclass(frozen=True)
class JournalEntry(Record):
    summary: str
    verdict: str
    reason_code: Optional[int]
    explanation: str
    remarks: list[str]
    transaction_id: Optional[str]

    def __str__(self) -> str:
        return "\n    ".join([f"{self.summary}  {self.verdict} {self.explanation}", *self.remarks])


@dataclass(frozen=True)
class Delivery(Record):
    kind: str
    status: str
    url: str
    body: str = field(repr=False)
    answer_status: Optional[int]
    answer: str = field(repr=False)
    failure: Optional[str]
    transaction_id: Optional[str]

    @property
    def bad_hash(self) -> bool:
        return bool(self.raw.get("bad_hash"))

    @property
    def fields(self) -> dict[str, Any]:
        return fields_of(self.body.encode())

    def __str__(self) -> str:
        cause = f": {self.failure}" if self.failure else ""
        return f"{self.kind} to {self.url}  {self.status}{cause}"


@dataclass(frozen=True)
class Email(Record):
    to: str
    subject: str
    body: str


def fields_of(body: bytes) -> dict[str, Any]:
    """Parse the fields of a post's body, which is JSON or a form."""
    if body.startswith(b"{"):
        return dict(json.loads(body))
    pairs = parse_qsl(body.decode("latin-1"), keep_blank_values=True, encoding="latin-1")
    return {
        as_text(name.encode("latin-1")): as_text(value.encode("latin-1")) for name, value in pairs
    }


def as_text(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


class Reply:
    """What transact.dll answered. `reply[10]` is position 10, as the vendor counts.

    After a relay, or with delimited data off, there is only `text`.
    """

    def __init__(self, text: str, delimiter: str, explain: Callable[[], str] = str) -> None:
        self.text = text
        self._explain = explain
        self._values = text.split(delimiter)

    def __getitem__(self, position: int) -> str:
        if len(self._values) < 38:
            raise ValueError(f"This is not a delimited reply: {self.text[:200]!r}")
        return self._values[position - 1] if position <= len(self._values) else ""

    def __repr__(self) -> str:
        return f"Reply({'|'.join(self._values[:10])[:200]!r})"

    @property
    def explanation(self) -> str:
        """The journal's reason for this reply, read from the server when it is asked for."""
        return self._explain()

    @property
    def response_code(self) -> int:
        return int(self[1])

    @property
    def reason_code(self) -> int:
        return int(self[3])

    @property
    def approved(self) -> bool:
        return self.reason_code == 1

    @property
    def transaction_id(self) -> str:
        return self[7]

    @property
    def amount(self) -> Decimal:
        return Decimal(self[10])

    @property
    def split_tender_id(self) -> str:
        return self[53]

    @property
    def balance_on_card(self) -> Optional[Decimal]:
        return Decimal(self[55]) if self[55] else None
