"""The daily batch: when it closes and what it adds up to."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from enum import StrEnum
from zoneinfo import ZoneInfo

from gateway.ledger.details import ReturnDetails
from gateway.ledger.instruments import Method
from gateway.ledger.payments import Kind, Payment, Status

# A batch includes declines and voids, but not open authorizations or held payments.
BATCHED_STATUSES = (Status.CAPTURED, Status.VOIDED, Status.DECLINED, Status.RETURNED_ITEM)
RESET_WINDOW = timedelta(days=30)


class BatchStatus(StrEnum):
    SETTLED = "settled"
    FAILED = "failed"  # The processor refused it whole, and no money moved.
    RESET = "reset"  # It failed, and its payments have left it to wait for another.


@dataclass(slots=True, kw_only=True)
class Batch:
    """The totals of one settlement. Cards and bank accounts settle in separate batches."""

    id: int = 0
    method: Method
    currency: str = ""  # It is that of its payments, and is kept here because they can leave.
    status: BatchStatus = BatchStatus.SETTLED
    settled_at: datetime
    charge_count: int = 0
    charge_total: int = 0
    refund_count: int = 0
    refund_total: int = 0
    void_count: int = 0
    decline_count: int = 0
    # Each brand has those figures. Only here are returned items counted: see `_figures_of`.
    by_brand: dict[str, dict[str, int]] = field(default_factory=dict)

    @property
    def size(self) -> int:
        """How many payments are in it. A reset leaves none, though the totals stay."""
        counts = (self.charge_count, self.refund_count, self.void_count, self.decline_count)
        return 0 if self.status is BatchStatus.RESET else sum(counts) + self.return_count

    @property
    def return_count(self) -> int:
        return self._of_all_brands("charge_return_count", "refund_return_count")

    @property
    def return_total(self) -> int:
        return self._of_all_brands("charge_return_total", "refund_return_total")

    @property
    def net(self) -> int:
        """What the batch pays the merchant, if it does not fail."""
        paid_in = self.charge_total + self._of_all_brands("refund_return_total")
        return paid_in - self.refund_total - self._of_all_brands("charge_return_total")

    def can_be_reset(self, now: datetime) -> bool:
        return self.status is BatchStatus.FAILED and now - self.settled_at <= RESET_WINDOW

    def add(self, payment: Payment) -> None:
        assert payment.status in BATCHED_STATUSES
        if self.status is BatchStatus.FAILED:
            if payment.status is Status.CAPTURED:
                payment.fail_to_settle()
        elif payment.status is Status.CAPTURED:
            payment.settle(self.id, self.settled_at)
        elif payment.status is Status.RETURNED_ITEM:
            payment.ended_at = self.settled_at
        payment.batch_id = self.id
        self.count(payment)

    def count(self, payment: Payment, sign: int = 1) -> None:
        """Add a member to the totals or, with a `sign` of -1, take it out."""
        self.currency = payment.currency
        of_brand = self.by_brand.setdefault(payment.instrument.brand or "", {})
        for figure, addition in _figures_of(payment).items():
            if payment.status is not Status.RETURNED_ITEM:
                setattr(self, figure, getattr(self, figure) + sign * addition)
            of_brand[figure] = of_brand.get(figure, 0) + sign * addition

    def _of_all_brands(self, *figures: str) -> int:
        return sum(own.get(figure, 0) for own in self.by_brand.values() for figure in figures)


def _figures_of(payment: Payment) -> dict[str, int]:
    """Say what a member adds to its batch. A chargeback counts as a return too."""
    if payment.status in (Status.VOIDED, Status.DECLINED):
        return {"void_count" if payment.status is Status.VOIDED else "decline_count": 1}
    kind = "refund" if payment.kind is Kind.REFUND else "charge"
    names = [kind]
    if payment.status is Status.RETURNED_ITEM:
        names = [f"{kind}_return"]
        names += [f"{kind}_chargeback"] if ReturnDetails(payment).is_chargeback else []
    additions = {"count": 1, "total": payment.captured}
    return {f"{name}_{unit}": addition for name in names for unit, addition in additions.items()}


@dataclass(frozen=True, slots=True)
class Cutoff:
    """The merchant's local time of day at which the batch closes, once on each date.

    When daylight saving repeats that time, the first one counts. When it skips that time, the
    batch closes as much later as the clocks jumped.
    """

    time_of_day: time
    zone: ZoneInfo

    def next_after(self, moment: datetime, *, last_run: datetime | None = None) -> datetime:
        day = self._date_of(moment)
        if last_run is not None:
            day = max(day, self._date_of(last_run) + timedelta(days=1))
        today = self._on(day)
        return today if today > moment else self._on(day + timedelta(days=1))

    def last_until(self, moment: datetime) -> datetime:
        day = self._date_of(moment)
        today = self._on(day)
        return today if today <= moment else self._on(day - timedelta(days=1))

    def _date_of(self, moment: datetime) -> date:
        return moment.astimezone(self.zone).date()

    def _on(self, day: date) -> datetime:
        return datetime.combine(day, self.time_of_day, self.zone).astimezone(UTC)
