"""The wallet API's stored records."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import TypedDict

from gateway.ccg.customers import Identity
from gateway.ledger.details import Detail, Details
from gateway.ledger.instruments import Method
from gateway.ledger.orders import Order
from gateway.ledger.payments import Payment
from gateway.store.documents import Document
from gateway.values.fields import JsonObject


class State(StrEnum):
    """The vendor's statuses of payments, allocations, refunds and sessions."""

    CREATED = "CREATED"
    INITIATED = "INITIATED"
    PENDING = "PENDING"
    PROCESSING = "PROCESSING"
    CAPTURE_INITIALIZED = "CAPTURE_INITIALIZED"
    CANCEL_INITIALIZED = "CANCEL_INITIALIZED"
    AUTHORIZED = "AUTHORIZED"
    ACCEPTED = "ACCEPTED"
    COMPLETED = "COMPLETED"
    FAILED = "FAILED"
    CANCELLED = "CANCELLED"
    CANCEL_FAILED = "CANCEL_FAILED"
    PARTIAL_SUCCESS = "PARTIAL_SUCCESS"
    ROLLED_BACK = "ROLLED_BACK"
    EXPIRED = "EXPIRED"


IN_FLIGHT = (State.PENDING, State.PROCESSING, State.CAPTURE_INITIALIZED, State.CANCEL_INITIALIZED)


class Error(TypedDict):
    code: str
    message: str


class MethodSnapshot(TypedDict, total=False):
    """A wallet method as the API showed it at the time. An unknown method has only its `id`."""

    id: str
    nickname: str | None
    default: bool
    isDefault: bool
    paymentMethodDetails: JsonObject


class Echoed(TypedDict, total=False):
    """The request fields that a payment's or a refund's responses echo."""

    description: str
    partialAuthorization: bool
    statementDescriptorSuffix: str
    metadata: dict[str, str]
    consent: JsonObject
    agent: JsonObject
    reason: str
    paymentCancellationReason: str
    paymentCancellationMessage: str


class PaymentTerms(Echoed):
    """The amount and options of a payment, without its methods or customer."""

    merchantTransactionId: str
    amount: int
    currencyCode: str
    authorizeCard: bool
    mixesPaymentTypes: bool


class RefundShare(TypedDict):
    id: str
    amount: int
    status: str
    method: MethodSnapshot
    allocation_id: str | None
    error: Error | None


class Allocation(Details):
    """One method's share of a payment. Its status can differ from its tender's in the ledger."""

    status = Detail[str](State.PENDING)
    method = Detail[MethodSnapshot]({})  # This shows it as it was when the payment was made.
    error = Detail[Error | None](None)
    remediation = Detail[dict[str, str] | None](None)
    cancellation_reason = Detail[str | None](None)
    resolves_on = Detail[str | None](None)  # An open debit settles or is returned then.
    refunds_claimed = Detail(0)  # This sum of cents includes pending refunds.
    is_disputed = Detail(False)
    changed_outside = Detail[str | None](None)  # A change at the processor sets this error code.

    @property
    def tender(self) -> Payment:
        return self.payment

    @property
    def id(self) -> str:
        return self.tender.public_id or ""

    @property
    def is_debit(self) -> bool:
        return self.tender.instrument.method is Method.BANK_ACCOUNT

    @property
    def resolves_at(self) -> datetime | None:
        return datetime.fromisoformat(self.resolves_on) if self.resolves_on else None

    @property
    def authorized_amount(self) -> int:
        is_undone = self.status in (State.FAILED, State.CANCELLED, State.ROLLED_BACK)
        return 0 if is_undone else self.tender.authorized

    @property
    def captured_amount(self) -> int:
        return self.tender.captured if self.status == State.COMPLETED else 0

    @property
    def unrefunded(self) -> int:
        return self.captured_amount - self.refunds_claimed

    def fail(self, error: Error) -> None:
        self.status, self.error = State.FAILED, error


@dataclass(kw_only=True)
class WalletPayment(Order):
    """A CCG order. `reference` is the merchantTransactionId, and `owner` the customer, if known.

    A retry of a failed payment is a new order with the same public id.
    """

    KIND = "ccg"

    status: str = State.PENDING
    is_pre_auth: bool
    mixes_payment_types: bool = False
    customer: Identity  # These are the identifiers that the request gave.
    echoed: Echoed
    source: str | None = None
    session_id: str | None = None
    # A fault sets this to make the processor fail the operation in flight.
    forced_failure: str | None = field(default=None, metadata={"key": "upset"})
    submissions: int = 1
    transient_errors: int = field(default=0, metadata={"key": "passing_faults"})
    act_at: datetime | None = None  # The operation in flight is processed then.
    lapses_at: datetime | None = None  # Its card authorizations expire then.
    paid_at: datetime | None = None
    to_capture: dict[str, int] = field(default_factory=dict)  # The keys are allocation ids.
    error: Error | None = None
    is_abandoned: bool = False  # Its customer left before the second share was tried.
    is_v1: bool = False
    notified_status: str | None = field(default=None, metadata={"key": "announced_status"})

    @property
    def allocations(self) -> list[Allocation]:
        return [Allocation(tender) for tender in self.tenders]

    @property
    def is_split(self) -> bool:
        return len(self.tenders) > 1

    @property
    def is_in_flight(self) -> bool:
        return self.status in IN_FLIGHT

    @property
    def open_debits(self) -> list[Allocation]:
        return [each for each in self.allocations if each.resolves_on]

    def allocation(self, allocation_id: str) -> Allocation | None:
        return next((each for each in self.allocations if each.id == allocation_id), None)

    def with_status(self, status: State) -> list[Allocation]:
        return [each for each in self.allocations if each.status == status]


@dataclass(kw_only=True)
class Refund(Document):
    """A refund, with no order if it is unlinked. `reference` is the merchantTransactionId."""

    KIND = "ccg.refund"

    status: str = State.PENDING
    order_id: int | None
    shares: list[RefundShare]
    echoed: Echoed
    source: str | None = None
    forced_failure: str | None = field(default=None, metadata={"key": "upset"})

    @property
    def amount(self) -> int:
        return sum(share["amount"] for share in self.shares)


@dataclass(kw_only=True)
class Session(Document):
    """A hosted checkout. `reference` is the merchantTransactionId, and `owner` any customer."""

    KIND = "ccg.session"

    status: str = State.CREATED
    terms: PaymentTerms = field(metadata={"key": "wanted"})
    customer: Identity
    source: str | None = None
    expires_at: datetime
    order_id: int | None = None  # This is its latest attempt to pay.
    console_url: str | None = None  # A trial links back to the page that started it.

    @property
    def mode(self) -> str:
        return "PAYMENT_WITH_WALLET" if self.owner else "PAYMENT"
