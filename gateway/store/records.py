"""Stored records other than money: journal entries, deliveries, e-mail, checkouts, baselines."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import StrEnum

from gateway.merchants.settings import SharedSettings
from gateway.store.columns import EPOCH
from gateway.values.fields import Loaded

# A relay is sent while its caller waits. Each vendor names its other kinds of delivery.
RELAY = "relay"


class Verdict(StrEnum):
    APPROVED = "approved"
    DECLINED = "declined"
    ERROR = "error"
    HELD = "held"
    DONE = "done"  # A call that asks for no money was carried out.
    SHOWN = "shown"  # A page was shown, and nothing was charged.


@dataclass(slots=True, kw_only=True)
class JournalEntry:
    """One request, masked, with its reply and the reason for it."""

    id: int = 0
    created_at: datetime = EPOCH  # It is set, with the login, when the entry is published.
    caller: str
    method: str
    path: str
    login: str = ""
    summary: str
    request: list[tuple[str, str]] = field(default_factory=list)
    verdict: Verdict
    response_code: int | None = None
    reason_code: int | None = None
    explanation: str
    remarks: list[str] = field(default_factory=list)
    reply: str = ""
    reply_values: list[str] = field(default_factory=list)  # Only a delimited reply has these.
    payment_id: int | None = None
    split_tender_id: int | None = None
    order_id: int | None = None
    has_failed_post: bool = False  # If so, the explanation says how it failed.
    # The request's own keys and numbers, which are hidden wherever they recur. They are not stored.
    secrets: Sequence[str] = field(default=(), repr=False)


class DeliveryStatus(StrEnum):
    QUEUED = "queued"
    SENDING = "sending"
    DELIVERED = "delivered"
    FAILED = "failed"


@dataclass(slots=True, kw_only=True)
class Delivery:
    """One post to a merchant, and how it went."""

    id: int = 0
    kind: str  # This is a key of a vendor's `channels`.
    status: DeliveryStatus
    created_at: datetime  # Once a retry has fallen due, this is when it did.
    due_at: datetime | None = None  # At this real time it is sent, or its lease ends.
    retry_at: datetime | None = None  # By the merchant's clock: when a waiting retry falls due.
    url: str
    body: str
    hashed_text: str = ""
    journal_entry_id: int | None = None
    payment_id: int | None = None
    answer_status: int | None = None
    answer: str = ""
    redirects: list[str] = field(default_factory=list)
    duration_ms: int | None = None
    failure: str | None = None
    order_id: int | None = None
    attempt: int = 1
    first_attempt_id: int | None = None  # Only a retry or a resent post has this.
    details: dict[str, str] = field(default_factory=dict)  # Its channel needs these to post it.

    @property
    def title(self) -> str:
        return self.kind.replace("_", " ").title()

    @property
    def has_bad_hash(self) -> bool:
        """Whether it goes out with a wrong signature, on purpose."""
        return "bad_hash" in self.details

    @has_bad_hash.setter
    def has_bad_hash(self, is_bad: bool) -> None:
        others = {key: value for key, value in self.details.items() if key != "bad_hash"}
        self.details = others | ({"bad_hash": "true"} if is_bad else {})

    def waits_until(self, now: datetime, clock_offset: timedelta) -> datetime | None:
        """When a retry, or a post that a fault has delayed, will go by the merchant's clock."""
        if (
            self.status is DeliveryStatus.QUEUED
            and self.due_at
            and self.due_at > now - clock_offset
        ):
            return self.due_at + clock_offset
        return self.retry_at

    def new_attempt(self, now: datetime) -> "Delivery":
        """Copy this post into a new record, for another attempt."""
        return Delivery(
            kind=self.kind,
            status=DeliveryStatus.QUEUED,
            created_at=now,
            url=self.url,
            body=self.body,
            hashed_text=self.hashed_text,
            journal_entry_id=self.journal_entry_id,
            payment_id=self.payment_id,
            order_id=self.order_id,
            first_attempt_id=self.first_attempt_id or self.id,
            details=self.details,
        )


@dataclass(slots=True, kw_only=True)
class Email:
    """A message that the real gateway would have sent."""

    id: int = 0
    created_at: datetime
    recipient: str
    subject: str
    body: str
    payment_id: int | None = None


class CheckoutStatus(StrEnum):
    OPEN = "open"
    RELAYING = "relaying"
    FINISHED = "finished"
    CANCELLED = "cancelled"


@dataclass(slots=True, kw_only=True)
class Checkout:
    """An order on the hosted form. The page carries its token, and nothing that is trusted."""

    id: int = 0
    token: str
    status: CheckoutStatus = CheckoutStatus.OPEN
    created_at: datetime
    order_fields: list[tuple[str, str]]
    fingerprint: str | None  # It becomes None once this checkout has used it.
    split_tender_id: int | None = None
    payment_count: int = 0  # A page shown before the latest approval is out of date.
    answer: str = ""  # A double click or a reload gets this closing page again.


@dataclass(slots=True, kw_only=True)
class SpentFingerprint:
    id: int = 0
    digest: str
    spent_at: datetime  # In real time.
    checkout_token: str | None  # This names the checkout that used it.


@dataclass(slots=True, kw_only=True)
class Baseline:
    """The state in which a merchant was created or configured, and to which a reset returns it."""

    id: int = 0
    keys: dict[str, str]
    settings: SharedSettings
    entries: dict[str, list[Loaded]] = field(default_factory=dict)  # Keys name config tables.
