"""A subscription, the rules of its status, and the attempts to collect its payments."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum

from gateway.authorize_net.profiles.records import PaymentProfile
from gateway.authorize_net.requests.request import ProfileIds
from gateway.authorize_net.requests.stored_instruments import StoredInstrument
from gateway.authorize_net.subscriptions.schedule import Schedule, run_for

WARNING_PERIOD = timedelta(days=30)


class Status(StrEnum):
    ACTIVE = "active"
    SUSPENDED = "suspended"
    TERMINATED = "terminated"
    CANCELED = "canceled"
    EXPIRED = "expired"


class AttemptOutcome(StrEnum):
    PAID = "paid"
    FAILED = "failed"
    FREE = "free"  # The payment was a trial of 0.00.


@dataclass(kw_only=True)
class Attempt:
    id: int = 0
    subscription_id: int
    created_at: datetime
    amount: int
    number: int  # Payments count from 1.
    attempt: int  # The attempts at each payment count from 1.
    outcome: AttemptOutcome
    response: str
    payment_id: int | None = None  # An error makes no transaction.


@dataclass(kw_only=True)
class Subscription:
    id: int = 0
    is_imported: bool = False  # It was made elsewhere, and the shop has brought it with its id.
    status: Status = Status.ACTIVE
    created_at: datetime
    duplicate_key: str = ""

    name: str | None = None
    schedule: Schedule
    amount: int
    trial_amount: int = 0
    trial_occurrences: int = 0
    invoice_number: str | None = None
    description: str | None = None

    profile: ProfileIds
    customer_was_deleted: bool = False  # Its id may be another customer's by now.
    # Lists and warnings use these copies from the payment profile, which may have been deleted.
    instrument: StoredInstrument
    first_name: str | None = None
    last_name: str | None = None

    next_number: int = 1
    attempts_at_next: int = 0
    next_payment_at: datetime | None = None  # If it is suspended, it is terminated then.
    has_paid: bool = False
    # This is true until the present card has paid. If its first payment fails, that suspends it.
    next_is_first: bool = True

    due_at: datetime | None = None  # Its next payment or warning is due then.
    warned_of_end: bool = False
    warned_of_card_expiry: date | None = None

    @property
    def is_live(self) -> bool:
        return self.status in (Status.ACTIVE, Status.SUSPENDED)

    @property
    def past_occurrences(self) -> int:
        return self.next_number - 1

    @property
    def has_one_payment_left(self) -> bool:
        return self.status is Status.ACTIVE and not self.schedule.has(self.next_number + 1)

    def amount_of(self, number: int) -> int:
        return self.trial_amount if number <= self.trial_occurrences else self.amount

    def copy_from(self, paying: PaymentProfile) -> None:
        bill_to = paying.bill_to or {}
        self.instrument = paying.instrument
        self.first_name, self.last_name = bill_to.get("first_name"), bill_to.get("last_name")

    def resume(self, now: datetime) -> None:
        """Make it active, and plan its next payment. One that is overdue goes in the next run."""
        if not self.schedule.has(self.next_number):
            self.end(Status.EXPIRED)
            return
        self.status = Status.ACTIVE
        self.next_payment_at = run_for(self.schedule.date_of(self.next_number), now)

    def record(self, outcome: AttemptOutcome, now: datetime, *, retries: bool) -> None:
        """Move on after an attempt at the next payment. `retries` is the Automatic Retry option."""
        self.attempts_at_next += 1
        if outcome is AttemptOutcome.FAILED and (self.next_is_first or retries):
            following = run_for(self.schedule.date_of(self.next_number + 1), now)
            self.status, self.next_payment_at = Status.SUSPENDED, None if retries else following
            if self.has_paid and not retries:  # Otherwise an update has it tried again.
                self._use_number()
            return
        if outcome is AttemptOutcome.PAID:
            self.has_paid, self.next_is_first = True, False
        self._use_number()
        self.resume(now)

    def end(self, status: Status) -> None:
        self.status, self.next_payment_at = status, None

    @property
    def end_warning_date(self) -> date | None:
        """When to warn of its last payment, unless that has been done."""
        last = self.schedule.last_date
        return last - WARNING_PERIOD if last and self.is_live and not self.warned_of_end else None

    @property
    def card_warning_date(self) -> date | None:
        """When to warn that its card expires before its last payment, unless that has been done."""
        month, last = self.instrument.expiry, self.schedule.last_date
        if not (month and self.is_live) or month == self.warned_of_card_expiry:
            return None
        expires = month.replace(day=monthrange(month.year, month.month)[1])
        return expires - WARNING_PERIOD if last is None or last > expires else None

    def plan(self, now: datetime) -> None:
        """Work out when the daily run next has something to do for it."""
        warnings = (self.end_warning_date, self.card_warning_date)
        moments = [self.next_payment_at, *(run_for(day, now) for day in warnings if day)]
        self.due_at = min(filter(None, moments), default=None)

    def _use_number(self) -> None:
        self.next_number, self.attempts_at_next = self.next_number + 1, 0
