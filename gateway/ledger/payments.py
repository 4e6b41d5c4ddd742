"""One movement of money, from authorization to settlement."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from enum import StrEnum
from typing import NamedTuple, cast

from gateway.ledger.instruments import Instrument, Method
from gateway.ledger.issuer import Decision, new_authorization_code
from gateway.ledger.money import format_amount
from gateway.ledger.rules import Rule, RuleViolation

AUTHORIZATION_LIFETIME = timedelta(days=30)
UNAUTHORIZED_REVIEW_LIFETIME = timedelta(days=5)
_ISSUER_HOLD = "issuer_hold"  # This is a key of a payment's details.


class Kind(StrEnum):
    SALE = "sale"
    AUTHORIZATION = "authorization"
    FORCED_SALE = "forced_sale"  # It was authorized outside the gateway, say by telephone.
    REFUND = "refund"


class Status(StrEnum):
    PENDING = "pending"  # Its order has not tried it yet.
    SKIPPED = "skipped"  # Its order failed before trying it.
    SUBMITTED = "submitted"  # The debit is on its way to the bank, which has not seen it yet.
    RETURNED = "returned"  # The bank sent the debit back.
    RETURNED_ITEM = "returned_item"  # It stands in a batch for the return of its original.
    AUTHORIZED = "authorized"
    HELD = "held"  # Its split tender is still open.
    PENDING_REVIEW = "pending_review"  # A fraud filter stopped it before the issuer was asked.
    AUTHORIZED_PENDING_REVIEW = "authorized_pending_review"
    CAPTURED = "captured"
    SETTLEMENT_ERROR = "settlement_error"  # Its batch failed, and has not been reset.
    SETTLED = "settled"
    VOIDED = "voided"
    EXPIRED = "expired"
    DECLINED = "declined"


LIVE_STATUSES = (
    Status.AUTHORIZED,
    Status.HELD,
    Status.AUTHORIZED_PENDING_REVIEW,
    Status.CAPTURED,
    Status.SETTLEMENT_ERROR,
    Status.SETTLED,
)
REVIEW_STATUSES = (Status.PENDING_REVIEW, Status.AUTHORIZED_PENDING_REVIEW)

_STATUS_PHRASES = {
    Status.PENDING: "has not been tried yet",
    Status.SKIPPED: "was never tried",
    Status.SUBMITTED: "is on its way to the bank",
    Status.RETURNED: "was returned by the bank",
    Status.RETURNED_ITEM: "is a returned item",
    Status.AUTHORIZED: "is authorized but not captured",
    Status.HELD: "is held in an open split tender",
    Status.PENDING_REVIEW: "is waiting for a fraud review",
    Status.AUTHORIZED_PENDING_REVIEW: "is waiting for a fraud review",
    Status.CAPTURED: "has not settled yet",
    Status.SETTLEMENT_ERROR: "is in a failed batch, which has not been reset",
    Status.SETTLED: "has settled",
    Status.VOIDED: "was voided",
    Status.EXPIRED: "has expired",
    Status.DECLINED: "was declined",
}
_REFUND_ADVICE = {
    Status.AUTHORIZED: "; capture and settle it, or void it",
    Status.HELD: "; release the split tender and settle, or void it",
    Status.CAPTURED: "; settle the batch or void it",
}


@dataclass(slots=True, kw_only=True)
class Payment:
    """A charge or a refund. It counts as declined until something approves it."""

    id: int = 0
    is_imported: bool = False  # It was made elsewhere, and the shop has brought it with its id.
    public_id: str | None = None  # Only an API whose ids are UUIDs sets this.
    family: str  # This names the vendor whose API it came through.
    is_batched: bool = False  # A batched payment settles in the daily batch, and has no order.
    kind: Kind
    status: Status = Status.DECLINED
    currency: str
    decimals: int  # Its amounts have this many. An API may use two for every currency.
    requested: int
    authorized: int = 0
    captured: int = 0
    instrument: Instrument
    card_id: int | None = None
    balance_after: int | None = None
    authorization_code: str = ""
    split_tender_id: int | None = None
    order_id: int | None = None
    original_id: int | None = None
    batch_id: int | None = None
    created_at: datetime
    expires_at: datetime | None = None  # Its authorization, review or issuer's hold ends then.
    captured_at: datetime | None = None
    ended_at: datetime | None = None  # It settled, expired or was voided then.
    duplicate_key: str | None = None
    details: Mapping[str, object] = field(default_factory=dict)  # See `ledger.details`.

    @property
    def amount(self) -> int:
        """The amount captured, or else authorized, or else requested."""
        return self.captured if self.captured_at else self.authorization_amount

    @property
    def authorization_amount(self) -> int:
        """The amount authorized or, if nothing was, the amount requested."""
        return self.authorized or self.requested

    @property
    def settlement_amount(self) -> int:
        """The amount that has settled or will settle. An open authorization counts in full."""
        may_settle = self.is_live or self.is_under_review or self.status is Status.SUBMITTED
        is_item = self.status is Status.RETURNED_ITEM
        return self.amount if may_settle or self.has_settled or is_item else 0

    @property
    def has_settled(self) -> bool:
        """Whether it settled. A return leaves it in its batch, and takes a later one's money."""
        return self.status is Status.SETTLED or (self.is_batched and self.is_returned)

    @property
    def settled_at(self) -> datetime | None:
        return self.ended_at if self.has_settled or self.status is Status.RETURNED_ITEM else None

    @property
    def is_returned(self) -> bool:
        return self.status is Status.RETURNED

    @property
    def is_returnable(self) -> bool:
        return self.status is Status.SETTLED and self.instrument.method is Method.BANK_ACCOUNT

    @property
    def is_live(self) -> bool:
        return self.status in LIVE_STATUSES

    @property
    def is_capturable(self) -> bool:
        if self.status is Status.AUTHORIZED_PENDING_REVIEW and not self._split_tender_to_join:
            return self.kind is Kind.AUTHORIZATION and not self.captured_at
        return self.status is Status.AUTHORIZED

    @property
    def is_voidable(self) -> bool:
        is_under_way = self.is_live or self.status is Status.SUBMITTED
        return is_under_way and self.status not in (Status.SETTLED, Status.SETTLEMENT_ERROR)

    @property
    def is_refundable(self) -> bool:
        return self.status is Status.SETTLED and self.kind is not Kind.REFUND

    def left_to_refund(self, refunded: int) -> int:
        return self.captured - refunded if self.is_refundable else 0

    @property
    def is_partial(self) -> bool:
        return 0 < self.authorized < self.requested

    @property
    def is_under_review(self) -> bool:
        return self.status in REVIEW_STATUSES

    @property
    def drawn(self) -> int:
        """The amount taken from the card's balance. It is negative for a settled refund."""
        if self.kind is Kind.REFUND:
            return -self.captured if self.status is Status.SETTLED else 0
        return self.amount if self.is_live else self.issuer_hold

    @property
    def issuer_hold(self) -> int:
        """The amount that the issuer still holds after a void or a decline, until `expires_at`."""
        return cast(int, self.details.get(_ISSUER_HOLD, 0)) if self.expires_at else 0

    def apply_decision(self, decision: Decision) -> None:
        if decision.approved is None:
            self.status = Status.DECLINED
        else:
            self.balance_after = decision.balance
            self.approve(decision.approved, new_authorization_code())

    def approve(self, amount: int, authorization_code: str = "") -> None:
        self.authorized = amount
        self.authorization_code = authorization_code
        self.release(self.created_at)

    def decline(self) -> None:
        """Decline the payment whatever the issuer said, as fraud filters and reviewers do."""
        self.status = Status.DECLINED
        self.authorized = self.captured = 0
        self.balance_after = self.expires_at = self.captured_at = None

    def keep_issuer_hold(self, amount: int, until: datetime) -> None:
        assert self.status in (Status.VOIDED, Status.DECLINED)
        self.details, self.expires_at = {**self.details, _ISSUER_HOLD: amount}, until

    def end_issuer_hold(self) -> None:
        assert self.issuer_hold
        self.expires_at = None

    def skip(self, now: datetime) -> None:
        assert self.status is Status.PENDING
        self._end(Status.SKIPPED, now)

    def submit(self) -> None:
        assert self.status is Status.PENDING
        self.status = Status.SUBMITTED

    def mark_returned(self, now: datetime) -> None:
        """Mark a debit as returned by the bank, which can happen even after it was paid."""
        self._end(Status.RETURNED, self.settled_at if self.is_batched and self.settled_at else now)

    def require_returnable(self) -> None:
        if self.instrument.method is not Method.BANK_ACCOUNT:
            raise self._refusal(Rule.NOT_RETURNABLE, f"was paid by {self.instrument.label}")
        if not self.is_returnable:
            advice = "; settle the batch first" if self.status is Status.CAPTURED else ""
            raise self._refusal(Rule.NOT_RETURNABLE, _STATUS_PHRASES[self.status] + advice)

    def new_returned_item(self, now: datetime) -> "Payment":
        """Copy a returned payment into the item that shows the return in the next batch."""
        assert self.is_returned
        return replace(
            self,
            id=0,
            is_imported=False,
            status=Status.RETURNED_ITEM,
            requested=self.captured,
            authorized=self.captured,
            original_id=self.id,
            split_tender_id=None,
            batch_id=None,
            created_at=now,
            captured_at=now,
            ended_at=None,
            duplicate_key=None,
        )

    def hold(self) -> None:
        self._await_capture(Status.HELD)

    def hold_for_review(self) -> None:
        if self.is_live:
            self._await_capture(Status.AUTHORIZED_PENDING_REVIEW)
        else:
            self.status = Status.PENDING_REVIEW
            self.expires_at = self.created_at + UNAUTHORIZED_REVIEW_LIFETIME

    def require_under_review(self) -> None:
        if not self.is_under_review:
            raise self._refusal(Rule.NOT_UNDER_REVIEW, "is not waiting for a fraud review")

    def require_currency(self, currency: str) -> None:
        if currency != self.currency:
            raise self._refusal(Rule.OTHER_CURRENCY, f"is in {self.currency}, not {currency}")

    def withdraw_from_review(self, now: datetime) -> None:
        """Void a payment that is waiting for a fraud review, whether or not it was authorized."""
        self.require_under_review()
        self._end(Status.VOIDED, now)

    def release(self, now: datetime) -> None:
        """End any hold: an authorization then awaits capture, and other kinds settlement."""
        if self.is_under_review and self.captured_at:
            self._await_settlement(self.captured, now)
        elif self.kind is Kind.AUTHORIZATION:
            self._await_capture(Status.AUTHORIZED)
        else:
            self._await_settlement(self.authorized, now)

    def capture(self, amount: int | None, now: datetime, *, may_exceed: bool = False) -> None:
        """Capture once, in full when `amount` is None. The rest goes back to the card."""
        if self.kind is Kind.REFUND:
            raise self._refusal(Rule.NOT_CAPTURABLE, "is a refund, which needs no capture")
        if (self.is_live or self.has_settled) and self.captured_at:
            raise self._refusal(Rule.ALREADY_CAPTURED, "was captured before; nothing changed")
        if group_id := self._split_tender_to_join:
            waits = f"waits for a fraud review to join split tender {group_id}"
            raise self._refusal(Rule.NOT_CAPTURABLE, waits)
        if self.status is Status.HELD:
            held = f"is held in split tender {self.split_tender_id}; pay the rest or release it"
            raise self._refusal(Rule.NOT_CAPTURABLE, held)
        if not self.is_capturable:
            raise self._refusal(Rule.NOT_CAPTURABLE, _STATUS_PHRASES[self.status])
        if amount is not None and amount > self.authorized and not may_exceed:
            limit, asked = format_amount(self.authorized), format_amount(amount)
            shortfall = f"was authorized for {limit}, less than the {asked} asked for"
            raise self._refusal(Rule.CAPTURE_EXCEEDS_AUTHORIZATION, shortfall)
        amount = self.authorized if amount is None else amount
        if self.is_under_review:  # It settles only once the review approves it.
            self.captured, self.captured_at = amount, now
        else:
            self._await_settlement(amount, now)

    def void(self, now: datetime) -> None:
        if self.status is Status.VOIDED:
            raise self._refusal(Rule.ALREADY_VOIDED, "was voided before; nothing changed")
        if self.status is Status.SETTLED:
            advice = "" if self.kind is Kind.REFUND else "; refund it instead"
            raise self._refusal(Rule.NOT_VOIDABLE, f"has settled{advice}")
        if not self.is_voidable:
            raise self._refusal(Rule.NOT_VOIDABLE, _STATUS_PHRASES[self.status])
        self._end(Status.VOIDED, now)

    def expire(self, now: datetime) -> None:
        assert self.is_live or self.is_under_review
        self._end(Status.EXPIRED, now)

    def settle(self, batch_id: int | None, now: datetime) -> None:
        assert self.status is Status.CAPTURED
        self.batch_id = batch_id
        self._end(Status.SETTLED, now)

    def fail_to_settle(self) -> None:
        assert self.status is Status.CAPTURED
        self.status = Status.SETTLEMENT_ERROR

    def leave_failed_batch(self) -> None:
        """Wait for the next batch again."""
        self.batch_id = None
        if self.status is Status.SETTLEMENT_ERROR:
            self.status = Status.CAPTURED

    def capture_and_settle(self, now: datetime, amount: int | None = None) -> None:
        """Capture and settle at once, for an API that has no batches and has checked `amount`."""
        self.capture(amount, now, may_exceed=True)
        self.settle(None, now)

    def pay_out(self, now: datetime) -> None:
        """Approve and settle a pending refund at once, for an API that has no batches."""
        assert (self.kind, self.status) == (Kind.REFUND, Status.PENDING)
        self.authorized = self.requested
        self._await_settlement(self.requested, now)
        self.settle(None, now)

    def approve_refund(self, refund: "Payment", *, refunded: int, window: timedelta) -> None:
        """Approve `refund` against this charge, of which `refunded` has gone back already."""
        if self.kind is Kind.REFUND:
            raise self._refusal(Rule.NOT_REFUNDABLE, "is itself a refund")
        if not self.is_refundable or self.ended_at is None:
            advice = _REFUND_ADVICE.get(self.status, "")
            raise self._refusal(Rule.NOT_REFUNDABLE, _STATUS_PHRASES[self.status] + advice)
        if refund.created_at - self.ended_at > window:
            days = "a day" if window.days == 1 else f"{window.days} days"
            raise self._refusal(Rule.TOO_OLD_TO_REFUND, f"settled more than {days} ago")
        paid_with, named = self.instrument, refund.instrument
        if (paid_with.method, paid_with.last_four) != (named.method, named.last_four):
            mismatch = f"was paid by {paid_with.label}, not {named.label}"
            raise self._refusal(Rule.NOT_REFUNDABLE, mismatch)
        if refund.requested > self.left_to_refund(refunded):
            left, asked = map(format_amount, (self.left_to_refund(refunded), refund.requested))
            shortfall = f"has {left} left to refund, less than the {asked} asked for"
            raise self._refusal(Rule.REFUNDS_EXCEED_CHARGE, shortfall)
        refund.original_id = self.id
        refund.currency = self.currency
        refund.instrument = self.instrument
        refund.card_id = self.card_id
        refund.approve(refund.requested)

    @property
    def _split_tender_to_join(self) -> object:
        """The id of the split tender that it joins if its fraud review approves it."""
        return self.details.get("joins_split_tender") if self.is_under_review else None

    def _await_capture(self, status: Status) -> None:
        self.status = status
        self.captured = 0
        self.captured_at = None
        if self.order_id is None:  # A tender expires with its order, by the vendor's rules.
            self.expires_at = self.created_at + AUTHORIZATION_LIFETIME

    def _await_settlement(self, amount: int, now: datetime) -> None:
        self.status = Status.CAPTURED
        self.captured = amount
        self.captured_at = now
        self.expires_at = None

    def _end(self, status: Status, now: datetime) -> None:
        self.status = status
        self.ended_at = now
        self.expires_at = None

    def _refusal(self, rule: Rule, predicate: str) -> RuleViolation:
        return RuleViolation(rule, f"transaction {self.id} {predicate}")


class PaymentChange(NamedTuple):
    before: Payment | None  # A new payment has None.
    after: Payment
