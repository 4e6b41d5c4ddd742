"""One order paid by several payments, which are held until it is covered or released."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from gateway.ledger.payments import Payment, Status
from gateway.ledger.rules import Rule, RuleViolation


class GroupStatus(StrEnum):
    HELD = "held"
    COMPLETED = "completed"
    VOIDED = "voided"


@dataclass(slots=True, kw_only=True)
class SplitTender:
    id: int = 0
    status: GroupStatus = GroupStatus.HELD
    total: int  # The first request asked for this much.
    created_at: datetime
    closed_at: datetime | None = None
    members: list[Payment] = field(default_factory=list)
    # These payments are on a fraud hold, and join the group if their review approves them.
    awaiting_review: list[Payment] = field(default_factory=list)

    @property
    def currency(self) -> str:
        return self.members[0].currency

    @property
    def live_members(self) -> list[Payment]:
        return [member for member in self.members if member.is_live]

    @property
    def paying_members(self) -> list[Payment]:
        """The live payments, and those that paid their part and were later returned."""
        return [member for member in self.members if member.is_live or member.is_returned]

    @property
    def approved(self) -> int:
        return sum(member.authorized for member in self.paying_members)

    @property
    def remaining(self) -> int:
        return max(self.total - self.approved, 0)

    @property
    def captured(self) -> int:
        return sum(member.captured for member in self.paying_members)

    @property
    def returned(self) -> int:
        return sum(member.captured for member in self.members if member.is_returned)

    @property
    def taken(self) -> int:
        """The amount that the group's payments have captured or still hold."""
        return sum(member.amount for member in self.paying_members)

    @property
    def voided(self) -> int:
        """The amount given back unsettled, by voids, expiries and smaller captures."""
        return sum(member.authorized for member in self.members) - self.taken

    @property
    def is_open(self) -> bool:
        """True while it takes more payments, and can be released."""
        return self.status is GroupStatus.HELD

    @property
    def is_voidable(self) -> bool:
        all_voidable = all(member.is_voidable for member in self.paying_members)
        return all_voidable and self.status is not GroupStatus.VOIDED

    def paid(self, refunded: int) -> int:
        """The amount that the shopper is out of pocket, given the sum of the group's refunds."""
        return self.taken - self.returned - refunded

    def overpaid(self, refunded: int) -> int:
        return max(self.paid(refunded) - self.total, 0)

    def require_open(self) -> None:
        if not self.is_open:
            raise self._refusal(Rule.SPLIT_TENDER_CLOSED, f"is already {self.status}")

    def require_currency(self, currency: str) -> None:
        if self.members and self.currency != currency:
            why = f"is in {self.currency}, and takes no {currency}"
            raise self._refusal(Rule.OTHER_CURRENCY, why)

    def admit(self, payment: Payment, now: datetime) -> None:
        """Hold an approved payment, and release the group if that covers the order."""
        self.require_open()
        self.require_currency(payment.currency)
        assert payment.is_live, "a declined payment never joins"
        payment.split_tender_id = self.id
        payment.hold()
        self.members.append(payment)
        if self.remaining == 0:
            self.release(now)

    def release(self, now: datetime) -> None:
        """Close the group as it stands, and end the hold on each of its payments."""
        self.require_open()
        for member in self.live_members:
            member.release(now)
        self._close(GroupStatus.COMPLETED, now)

    def capture(self, now: datetime) -> int:
        """Release the order and capture all that is uncaptured. Returns the sum captured."""
        if self.status is GroupStatus.VOIDED:
            raise self._refusal(Rule.NOT_CAPTURABLE, "was voided")
        waiting = [m for m in self.members if m.status in (Status.HELD, Status.AUTHORIZED)]
        if not waiting:
            raise self._refusal(Rule.ALREADY_CAPTURED, "has nothing left to capture")
        if self.status is GroupStatus.HELD:
            self.release(now)
        for member in waiting:
            if member.status is Status.AUTHORIZED:
                member.capture(None, now)
        return sum(member.captured for member in waiting)

    def void(self, now: datetime) -> None:
        if self.status is GroupStatus.VOIDED:
            raise self._refusal(Rule.ALREADY_VOIDED, "was voided before; nothing changed")
        if not self.is_voidable:
            settled = next(member for member in self.paying_members if not member.is_voidable)
            state = (
                "has settled; refund each payment"
                if settled.has_settled
                else "is in a failed batch"
            )
            why = f"includes transaction {settled.id}, which {state}"
            raise self._refusal(Rule.NOT_VOIDABLE, why)
        for member in self.live_members:
            member.void(now)
        self._close(GroupStatus.VOIDED, now)

    def void_member(self, member: Payment, now: datetime) -> None:
        member.void(now)
        self._close_if_empty(now)

    def expire_member(self, member: Payment, now: datetime) -> None:
        """Expire a payment. If the group is still held, all its payments expire with it."""
        held = self.status is GroupStatus.HELD
        for each in self.live_members if held else [member]:
            each.expire(now)
        self._close_if_empty(now)

    def _close_if_empty(self, now: datetime) -> None:
        if not self.paying_members:
            self._close(GroupStatus.VOIDED, now)

    def _close(self, status: GroupStatus, now: datetime) -> None:
        self.status = status
        self.closed_at = now
        if status is GroupStatus.VOIDED:
            for payment in self.awaiting_review:
                payment.withdraw_from_review(now)

    def _refusal(self, rule: Rule, predicate: str) -> RuleViolation:
        return RuleViolation(rule, f"split tender {self.id} {predicate}")
