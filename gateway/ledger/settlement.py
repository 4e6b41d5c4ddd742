"""The daily batch: when it closes and what it adds up to."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from gateway.ledger.instruments import Method
from gateway.ledger.payments import Kind, Payment, Status

# A batch includes declines and voids, but not open authorizations or held payments.
BATCHED_STATUSES = (Status.CAPTURED, Status.VOIDED, Status.DECLINED)


@dataclass(slots=True, kw_only=True)
class Batch:
    """The totals of one settlement. Cards and bank accounts settle in separate batches."""

    id: int = 0
    method: Method
    settled_at: datetime
    charge_count: int = 0
    charge_total: int = 0
    refund_count: int = 0
    refund_total: int = 0
    void_count: int = 0
    decline_count: int = 0
    by_brand: dict[str, dict[str, int]] = field(default_factory=dict)  # Each has those figures.

    @property
    def size(self) -> int:
        return self.charge_count + self.refund_count + self.void_count + self.decline_count

    def add(self, payment: Payment) -> None:
        assert payment.status in BATCHED_STATUSES
        if payment.status is Status.CAPTURED:
            payment.settle(self.id, self.settled_at)
        payment.batch_id = self.id
        self.count(payment)

    def count(self, payment: Payment, sign: int = 1) -> None:
        """Add a member to the totals or, with a `sign` of -1, take it out."""
        if payment.status is Status.SETTLED:
            kind = "refund" if payment.kind is Kind.REFUND else "charge"
            additions = {f"{kind}_count": 1, f"{kind}_total": payment.captured}
        else:
            additions = {"void_count" if payment.status is Status.VOIDED else "decline_count": 1}
        of_brand = self.by_brand.setdefault(payment.instrument.brand or "", {})
        for figure, addition in additions.items():
            setattr(self, figure, getattr(self, figure) + sign * addition)
            of_brand[figure] = of_brand.get(figure, 0) + sign * addition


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
