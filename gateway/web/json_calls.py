"""One request to a JSON face, and its answer."""

from dataclasses import dataclass, field
from typing import Any

from gateway.ledger.orders import Order
from gateway.merchants.faults import Upset
from gateway.store.records import Verdict
from gateway.store.unit_of_work import Work
from gateway.web.access import Caller


@dataclass(slots=True, kw_only=True, repr=False)  # No repr: the body may hold a card number.
class Call:
    work: Work
    caller: Caller
    sent: Any  # The body before its schema.
    body: dict[str, Any] = field(default_factory=dict)
    query: dict[str, Any] = field(default_factory=dict)
    upset: Upset | None = None  # What a fault has the processor do.
    delay_seconds: float = 0  # How long a fault holds the reply back.
    order: Order | None = None  # The one concerned, for the journal.


@dataclass(frozen=True, slots=True)
class Reply:
    status: int
    body: Any
    explanation: str  # For the journal. It never goes on the wire.
    verdict: Verdict = Verdict.DONE
