"""When a subscription's payments fall, and when the daily run makes them."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

DAYS, MONTHS = "days", "months"
LENGTHS = {DAYS: range(7, 366), MONTHS: range(1, 13)}
ENDLESS = 9999  # This number of occurrences means that there is no end.

_RUN_TIME, _RUN_ZONE = time(2), "America/Los_Angeles"
_SUBMISSION_ZONE = "America/Denver"
_NEVER = date(9990, 1, 1)  # The clock never gets here, and date arithmetic still works.


@dataclass(frozen=True, kw_only=True)
class Schedule:
    length: int
    unit: str
    start: date
    total: int  # This counts all payments, those of the trial included.

    def has(self, number: int) -> bool:
        return self.total == ENDLESS or number <= self.total

    @property
    def last_date(self) -> date | None:
        return None if self.total == ENDLESS else self.date_of(self.total)

    def date_of(self, number: int) -> date:
        """Return the date of a payment, counting from 1. A day that a month lacks is its last."""
        steps = self.length * (number - 1)
        if self.unit == DAYS:
            return date.fromordinal(min(self.start.toordinal() + steps, _NEVER.toordinal()))
        year, month = divmod(self.start.year * 12 + self.start.month - 1 + steps, 12)
        if year >= _NEVER.year:
            return _NEVER
        return date(year, month + 1, min(self.start.day, monthrange(year, month + 1)[1]))

    def count_until(self, day: date) -> int:
        """Count the payments that fall on this date or before it."""
        if self.unit == DAYS:
            steps = (day - self.start).days
        else:
            steps = (day.year - self.start.year) * 12 + day.month - self.start.month
        count = max(steps // self.length + 1, 0)
        if count and self.date_of(count) > day:
            count -= 1
        return count if self.has(count) else self.total


def submission_date(now: datetime) -> date:
    """Return the date that a start date is compared with, whatever the merchant's own zone."""
    return now.astimezone(ZoneInfo(_SUBMISSION_ZONE)).date()


def run_date(moment: datetime) -> date:
    return moment.astimezone(ZoneInfo(_RUN_ZONE)).date()


def run_for(day: date, now: datetime) -> datetime:
    """Return the daily run of this date or, if that is over, the next one."""
    day = max(day, run_date(now))
    return run if (run := _run_on(day)) > now else _run_on(day + timedelta(days=1))


def _run_on(day: date) -> datetime:
    return datetime.combine(day, _RUN_TIME, ZoneInfo(_RUN_ZONE)).astimezone(UTC)
