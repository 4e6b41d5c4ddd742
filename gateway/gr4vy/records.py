"""The gift-card API's stored records."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import TypedDict

from gateway.ledger.details import Detail, Details
from gateway.ledger.instruments import Brand, Instrument, Method
from gateway.ledger.orders import Order, OrderOutcome
from gateway.ledger.payments import Payment, Status
from gateway.store.documents import Document
from gateway.values.fields import JsonObject

REDIRECT_METHODS = {"paypal": "PayPal", "afterpay": "Afterpay", "zippay": "Zip"}
DEVICE_WALLETS = {"applepay": "Apple Pay", "googlepay": "Google Pay"}
SCHEMES: dict[Brand | None, str] = {
    Brand.VISA: "visa",
    Brand.MASTERCARD: "mastercard",
    Brand.AMERICAN_EXPRESS: "amex",
    Brand.DISCOVER: "discover",
    Brand.JCB: "jcb",
    Brand.DINERS_CLUB: "diners-club",
}
USABLE, AWAITS_APPROVAL, UNUSABLE = "succeeded", "buyer_approval_required", "failed"
BRANDS = {scheme: brand for brand, scheme in SCHEMES.items()}

_STATUSES = {
    Status.PENDING: "buyer_approval_pending",
    Status.AUTHORIZED: "authorization_succeeded",
    Status.AUTHORIZED_PENDING_REVIEW: "authorization_succeeded",
    Status.SETTLED: "capture_succeeded",
    Status.VOIDED: "authorization_voided",
    Status.EXPIRED: "authorization_voided",
}


class Source(TypedDict, total=False):
    """The stored form of a primary payment method. It never has a card's number."""

    method: str
    id: str  # Only a stored method has one.
    label: str | None
    scheme: str
    expiration_date: str
    bin: str
    fingerprint: str
    digest: str  # This finds a prepaid card's balance. An older record has it as its fingerprint.
    card_type: str
    external_identifier: str | None
    country: str
    currency: str


class BillingDetails(TypedDict):
    """The parts of a buyer's billing details that hold test values. The rest is only echoed."""

    email_address: str | None
    address: dict[str, str | None] | None


class BuyerFields(TypedDict, total=False):
    display_name: str | None
    external_identifier: str | None
    account_number: str | None
    billing_details: BillingDetails | None
    shipping_details: JsonObject  # Only a guest has these here.


class Event(TypedDict):
    name: str
    created_at: str
    context: JsonObject


class RedemptionDetails(Details):
    prefix = Detail("")  # This is the gift card's first nine digits.
    number_digest = Detail("")
    stored_id = Detail[str | None](None)
    error_code = Detail[str | None](None)


class RefundDetails(Details):
    reason = Detail[str | None](None)
    external_identifier = Detail[str | None](None)
    status = Detail("succeeded", key="upset")
    error_code = Detail[str | None](None)


def instrument_of(source: Source) -> Instrument:
    if source["method"] in REDIRECT_METHODS:
        return Instrument(Method.ONLINE_ACCOUNT, "")
    return Instrument(Method.CARD, source.get("label") or "", BRANDS.get(source.get("scheme", "")))


@dataclass(kw_only=True)
class Transaction(Order):
    """A Gr4vy order. `reference` is its external identifier, and `owner` its stored buyer."""

    KIND = "gr4vy"

    intent: str
    captures_first: bool = False
    source: Source | None = None
    stores_source: bool = False
    buyer: JsonObject | None = None  # This is the buyer's response object, as it was then.
    gift_card_service: dict[str, str] | None = None
    payment_service: dict[str, str] | None = None  # None means the built-in service.
    echoed: JsonObject = field(default_factory=dict)  # Responses echo these request fields.
    checks: dict[str, str] = field(default_factory=dict)  # These are the AVS and CVV results.
    anti_fraud_decision: str
    refusal: str | None = None  # This is the status if the primary method was declined or failed.
    error_code: str | None = None
    redirect_url: str | None = None
    approval_url: str | None = None
    approval_expires_at: datetime | None = None
    buyer_approval_timedout_at: datetime | None = None
    authorized_at: datetime | None = None
    canceled_at: datetime | None = None
    capture: JsonObject = field(default_factory=dict)  # These fields came with the capture.
    events: list[Event] = field(default_factory=list)  # `history` derives all other events.
    notified_status: str | None = field(default=None, metadata={"key": "announced_status"})

    @property
    def primary(self) -> Payment | None:
        return self.tenders[0] if self.source else None

    @property
    def redemptions(self) -> list[Payment]:
        return self.tenders[1:] if self.source else self.tenders

    @property
    def status(self) -> str:
        """The vendor's status, which describes the primary method if there is one."""
        if self.primary:
            return self.refusal or _STATUSES[self.primary.status]
        if self.outcome is OrderOutcome.PAID:
            return "capture_succeeded" if self.intent == "capture" else "authorization_succeeded"
        return "authorization_failed" if self.outcome is OrderOutcome.FAILED else "processing"

    @property
    def awaits_approval(self) -> bool:
        return self.status == "buyer_approval_pending"

    @property
    def holds_money(self) -> bool:
        """Whether the primary method is authorized, and neither captured nor released."""
        return bool(self.primary and self.primary.is_voidable)

    @property
    def pending_review(self) -> bool:
        return bool(self.primary and self.primary.is_under_review)

    def provider_of(self, tender: Payment) -> str | None:
        is_primary = self.source and tender.id == self.tenders[0].id
        return (REDIRECT_METHODS | DEVICE_WALLETS).get(self.method) if is_primary else None

    @property
    def method(self) -> str:
        return self.source["method"] if self.source else ""


@dataclass(kw_only=True)
class Buyer(Document):
    """A merchant's customer. `reference` is the external identifier."""

    KIND = "gr4vy.buyer"

    display_name: str | None = None
    account_number: str | None = None
    billing_details: BillingDetails | None = None


@dataclass(kw_only=True)
class ShippingDetails(Document):
    """One of a buyer's shipping addresses. `owner` is the buyer."""

    KIND = "gr4vy.shipping_details"

    content: JsonObject


@dataclass(kw_only=True)
class StoredTender(Document):
    """A stored payment method or gift card, with its usage counts. `owner` is the buyer."""

    usage_count: int = 0
    last_used_at: datetime | None = None
    cit_usage_count: int = 0
    cit_last_used_at: datetime | None = None

    def record_use(self, transaction: Transaction, now: datetime) -> None:
        self.usage_count, self.last_used_at, self.updated_at = self.usage_count + 1, now, now
        if not transaction.echoed["merchant_initiated"]:
            self.cit_usage_count, self.cit_last_used_at = self.cit_usage_count + 1, now


@dataclass(kw_only=True)
class StoredMethod(StoredTender):
    KIND = "gr4vy.payment_method"

    source: Source
    status: str = USABLE
    scheme_references: dict[str, str | None] = field(default_factory=dict)  # Keys are the API's.
    redirect_url: str | None = None
    approval_url: str | None = None

    @property
    def awaits_approval(self) -> bool:
        return self.status == AWAITS_APPROVAL


@dataclass(kw_only=True)
class StoredGiftCard(StoredTender):
    KIND = "gr4vy.gift_card"

    card_id: int
    service: dict[str, str]


@dataclass(kw_only=True)
class GiftCardService(Document):
    KIND = "gr4vy.gift_card_service"

    definition_id: str
    display_name: str
    active: bool = True
    deleted: bool = False  # The row stays, or the first service would be recreated.


@dataclass(kw_only=True)
class Subscription(Document):
    KIND = "gr4vy.webhook_subscription"

    url: str
    active: bool = True
    secret: str
    old_secret: str | None = None
    old_secret_until: datetime | None = None

    def secrets(self, now: datetime) -> list[str]:
        rotating = self.old_secret_until is not None and now < self.old_secret_until
        return [self.secret, *([self.old_secret] if rotating and self.old_secret else [])]
