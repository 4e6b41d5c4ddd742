"""What a caller asks of a new or a changed subscription, and the checks on that."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date

from gateway.authorize_net.messages import CallError, invalid_field
from gateway.authorize_net.profiles.records import Address
from gateway.authorize_net.requests.stored_instruments import StoredInstrument
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.subscriptions.records import Subscription
from gateway.authorize_net.subscriptions.schedule import ENDLESS, LENGTHS
from gateway.ledger.instruments import Method, has_expired
from gateway.values.text import counted

# These have the same name in a schema, in `Terms` and in a `Subscription`.
PLAIN_TERMS = "name", "amount", "trial_amount", "trial_occurrences", "invoice_number", "description"
_RECURRING_ECHECK_TYPES = ("PPD", "WEB", "CCD")


@dataclass(kw_only=True)
class Terms:
    """The terms that a caller sent. What was not sent is None, or an empty mapping."""

    chosen_id: int = 0  # Only a tester can give this, for a subscription that began elsewhere.
    name: str | None = None
    interval: tuple[int, str] | None = None
    start: date | None = None
    total: int | None = None
    trial_occurrences: int | None = None
    amount: int | None = None
    trial_amount: int | None = None
    invoice_number: str | None = None
    description: str | None = None

    # This reads the card or account. It takes the stored one, since a mask of that may be sent.
    read_payment: Callable[[StoredInstrument | None], StoredInstrument] | None = None
    # The keys are `merchant_customer_id`, `email`, `customer_type`, `phone` and `fax`.
    customer: dict[str, str] = field(default_factory=dict)
    bill_to: Address = field(default_factory=dict)
    ship_to: Address = field(default_factory=dict)

    customer_profile_id: str | None = None
    payment_profile_id: str | None = None
    address_id: str | None = None
    # The Merchant Interface can give a stored payment profile the names that it lacks.
    added_names: Address = field(default_factory=dict)


def missing_parts(terms: Terms) -> Iterator[CallError]:
    """Check that a new subscription has all that it needs."""
    if terms.interval is None or terms.total is None:
        why = "the schedule needs an interval and a number of occurrences"
        yield CallError("E00030", why, field="total_occurrences" if terms.interval else "length")
    if terms.start is None:
        yield CallError("E00032", "the start date is missing", field="start_date")
    if terms.amount is None:
        yield CallError("E00031", "the amount is missing", field="amount")
    if terms.read_payment is None and terms.customer_profile_id is None:
        yield CallError("E00029", "there is neither a payment nor a profile", field="card_number")


def missing_names(bill_to: Address) -> Iterator[CallError]:
    for part, label in (("first_name", "First Name"), ("last_name", "Last Name")):
        if not bill_to.get(part):
            why = f"a subscription needs the billing {label.lower()}"
            yield CallError("E00014", why, f"Bill-To {label} is required.", field=f"bill_{part}")


def schedule_problems(terms: Terms, old: Subscription | None, today: date) -> Iterator[CallError]:
    if terms.interval and not old:
        length, unit = terms.interval
        if length not in (allowed := LENGTHS[unit]):
            span = f"{allowed[0]} through {allowed[-1]}"
            text = (
                f"Interval Length must be a value from {span} for {unit[:-1]} based subscriptions."
            )
            yield CallError("E00022", f"the interval must be {span} {unit}", text, field="length")
    if terms.start and terms.start < today and not (old and old.schedule.start == terms.start):
        why = f"it starts on {terms.start}, and the merchant's clock says {today} in Mountain time"
        yield CallError("E00017", why, field="start_date")


def card_problems(card: StoredInstrument, start: date | None, today: date) -> Iterator[CallError]:
    if card.expiry:
        why = f"the card expires in {card.expiry:%m/%Y}"
        if has_expired(card.expiry, today):
            too_late = f"{why}, and the merchant's clock says {today}"
            yield CallError("E00013", too_late, "The credit card has expired.", field="expiry")
        if has_expired(card.expiry, max(start or today, today)):
            yield CallError("E00018", f"{why}, before the first payment", field="expiry")
    if card.fails_luhn_check:
        why = "the card number fails the Luhn check, so a digit is wrong"
        yield CallError("E00013", why, "Credit Card Number is invalid.", field="card_number")


def trial_problems(terms: Terms, old: Subscription | None) -> Iterator[CallError]:
    occurrences, amount, total = terms.trial_occurrences, terms.trial_amount, terms.total
    if old and old.trial_occurrences:
        if occurrences is None:
            occurrences = old.trial_occurrences
        if amount is None:
            amount = old.trial_amount if occurrences else 0
    total = total or (old.schedule.total if old else None)
    if amount and occurrences == 0:
        yield CallError(
            "E00024", "the trial has an amount and no payments", field="trial_occurrences"
        )
    if (amount is None) != (occurrences is None):
        lacking = "trial_amount" if amount is None else "trial_occurrences"
        yield CallError("E00026", "a trial needs both an amount and occurrences", field=lacking)
    if occurrences and total and total != ENDLESS and occurrences >= total:
        why = f"{occurrences} trial payments of {total} leave no regular one"
        yield CallError("E00028", why, field="trial_occurrences")


def account_problems(instrument: StoredInstrument, settings: Settings) -> Iterator[CallError]:
    if instrument.method is Method.BANK_ACCOUNT and not settings.accept_echeck:
        yield CallError("E00020", "the accept_echeck setting is off")
    if (kind := instrument.echeck_type) and kind not in _RECURRING_ECHECK_TYPES:
        why = f"the eCheck type is {kind}, not one of {', '.join(_RECURRING_ECHECK_TYPES)}"
        yield invalid_field("eCheck Type", why, field="echeck_type")


def change_problems(terms: Terms, old: Subscription, method: Method) -> Iterator[CallError]:
    """Check the parts that an update may never change, or not once payments have begun."""
    schedule, made = old.schedule, old.past_occurrences
    if terms.start not in (None, schedule.start) and old.has_paid:
        yield CallError("E00033", "a payment has succeeded already", field="start_date")
    if terms.interval not in (None, (schedule.length, schedule.unit)):
        why = f"the interval is {schedule.length} {schedule.unit}; cancel it and create another"
        yield CallError("E00034", why, field="length")
    if method is not old.instrument.method:
        yield CallError("E00036", "a card cannot become a bank account, nor the reverse")
    if (
        terms.trial_occurrences not in (None, old.trial_occurrences)
        and made > old.trial_occurrences
    ):
        why = "regular payments have begun"
        yield invalid_field("Trial Occurrences", why, field="trial_occurrences")
    if terms.total not in (None, schedule.total, ENDLESS) and (terms.total or 0) <= made:
        why = f"the total must be above the {counted(made, 'payment')} that fell due so far"
        yield invalid_field("Total Occurrences", why, field="total_occurrences")


def profile_conflicts(terms: Terms, old: Subscription | None) -> Iterator[CallError]:
    if terms.customer_profile_id is None:
        return
    if terms.read_payment:
        yield CallError("E00091", "send a profile or a payment, not both")
    if terms.bill_to:
        yield CallError("E00093", "a payment profile has its own billing address, so send none")
    if terms.customer:
        yield CallError("E00108", "send a profile or a customer, not both")
    if terms.address_id and terms.ship_to:
        yield CallError("E00109", "send an address's id or a shipping address, not both")
    if terms.payment_profile_id is None and not old:
        yield CallError("E00110", "the payment profile's id is missing", field="payment_profile_id")
    if old and terms.customer_profile_id.lstrip("0") != str(old.profile.customer):
        yield CallError("E00111", f"it belongs to customer profile {old.profile.customer}")
