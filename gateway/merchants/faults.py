"""Faults: failures that a tester sets up for a merchant's next requests, deliveries or batches."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from gateway.values.masking import stored_forms
from gateway.values.text import counted


class Action(StrEnum):
    REASON = "reason"
    HTTP_ERROR = "http_error"
    DELAY = "delay"
    BROKEN_REPLY = "broken_reply"
    CUT_REPLY = "cut_reply"
    LOSE_REPLY = "lose_reply"
    DROP_DELIVERY = "drop_delivery"
    DELAY_DELIVERY = "delay_delivery"
    DUPLICATE_DELIVERY = "duplicate_delivery"
    BAD_HASH = "bad_hash"
    UNKNOWN_PROFILE = "unknown_profile"
    FAIL_BATCH = "fail_batch"


ON_DELIVERIES = frozenset(
    {Action.DROP_DELIVERY, Action.DELAY_DELIVERY, Action.DUPLICATE_DELIVERY, Action.BAD_HASH}
)
# A fault names the kind of request by one of these words, whichever API it comes through.
MATCH_TYPES = ("AUTH_CAPTURE", "AUTH_ONLY", "PRIOR_AUTH_CAPTURE", "CAPTURE_ONLY", "CREDIT", "VOID")

_EFFECTS = {
    Action.REASON: "answer with reason {reason_code}",
    Action.HTTP_ERROR: "answer HTTP {status}, and charge nothing",
    Action.DELAY: "process the request, and answer {seconds} late",
    Action.BROKEN_REPLY: "process the request, and answer with something unreadable",
    Action.CUT_REPLY: "process the request, and break off halfway through the reply",
    Action.LOSE_REPLY: "process the request, and lose the reply",
    Action.DROP_DELIVERY: "never send the delivery",
    Action.DELAY_DELIVERY: "send the delivery {seconds} late",
    Action.DUPLICATE_DELIVERY: "send the delivery twice",
    Action.BAD_HASH: "send the delivery with a wrong signature",
    Action.UNKNOWN_PROFILE: "keep a new profile unknown for {seconds}",
    Action.FAIL_BATCH: "fail the next settlement",
}


@dataclass(frozen=True, slots=True)
class RequestFacts:
    """The facts about a request that a fault is matched against."""

    type: str
    amount: int | None
    invoice: str
    last_four: str
    call: str = ""  # This is the name of the call, on an API whose calls have names.


NO_FACTS = RequestFacts("", None, "", "")


class ForcedFailure(StrEnum):
    """The outcome of a fault's reason code on an API that has no reason codes."""

    DECLINED = "declined"
    FAILED = "failed"


@dataclass(slots=True, kw_only=True)
class Fault:
    id: int = 0
    action: Action
    times: int | None = 1  # It fires this many more times, or with None until it is removed.
    match: dict[str, str | int] = field(default_factory=dict)  # Keys are `RequestFacts` fields.
    reason_code: int | None = None
    status: int | None = None
    seconds: float | None = None
    created_at: datetime

    @property
    def effect(self) -> str:
        values = {"reason_code": self.reason_code, "status": self.status}
        return _EFFECTS[self.action].format(**values, seconds=counted(self.seconds or 0, "second"))

    @property
    def spares_payments_by_hand(self) -> bool:
        """Whether it waits for the shop's own request. The rest fire whoever made the payment."""
        return self.action not in ON_DELIVERIES and self.action is not Action.FAIL_BATCH

    @property
    def spoils_the_reply(self) -> bool:
        return self.action in (Action.BROKEN_REPLY, Action.CUT_REPLY, Action.LOSE_REPLY)

    def matches(self, facts: RequestFacts) -> bool:
        values = {name: [getattr(facts, name)] for name in self.match}
        values["invoice"] = stored_forms(facts.invoice)
        return all(wanted in values[name] for name, wanted in self.match.items())
