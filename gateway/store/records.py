"""What the emulator notes about its own traffic: requests in, posts out."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum


class Verdict(StrEnum):
    APPROVED = "approved"
    DECLINED = "declined"
    ERROR = "error"
    HELD = "held"


@dataclass(slots=True, kw_only=True)
class JournalEntry:
    """One request, masked, with its reply and the reason for it."""

    id: int = 0
    created_at: datetime
    caller: str
    method: str
    path: str
    login: str
    summary: str
    request: list[tuple[str, str]]
    verdict: Verdict
    response_code: int | None = None
    reason_code: int | None = None
    explanation: str
    remarks: list[str] = field(default_factory=list)
    reply: str = ""
    reply_values: list[str] = field(default_factory=list)  # A delimited reply, by position.
    payment_id: int | None = None
    split_tender_id: int | None = None


class DeliveryKind(StrEnum):
    RELAY = "relay"


class DeliveryStatus(StrEnum):
    SENDING = "sending"
    DELIVERED = "delivered"
    FAILED = "failed"


@dataclass(slots=True, kw_only=True)
class Delivery:
    """One post to a merchant, and how it went."""

    id: int = 0
    kind: DeliveryKind
    status: DeliveryStatus
    created_at: datetime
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
