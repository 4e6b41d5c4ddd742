"""The daily batch: when it closes and what it adds up to."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from gateway.ledger.instruments import Method
from gateway.ledger.payments import Kind, Payment, Status

# Declines and voids leave with the batch too. Open authorizations and held payments stay behind.
BATCHED_STATUSES = (Status.CAPTURED, Status.VOIDED, Status.DECLINED)


@dataclass(slots=True, kw_only=True)
class Batch:
    """Cards and bank accounts settle in separate batches."""

    id: int = 0
    method: Method
    settled_at: datetime
    charge_count: int = 0
    charge_total: int = 0
    refund_count: int = 0
    refund_total: int = 0
    void_count: int = 0
    decline_count: int = 0

    def take(self, payment: Payment) -> None:
        if payment.status is Status.CAPTURED:
            payment.settle(self.id, self.settled_at)
            if payment.kind is Kind.REFUND:
                self.refund_count += 1
                self.refund_total += payment.captured
            else:
                self.charge_count += 1
                self.charge_total += payment.captured
            return
        assert payment.status in BATCHED_STATUSES
        payment.batch_id = self.id
        if payment.status is Status.VOIDED:
            self.void_count += 1
        else:
            self.decline_count += 1


@dataclass(frozen=True, slots=True)
class Cutoff:
    """A time of day on the merchant's wall clock, met once on each local date.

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
