"""The daily run: what happens to a subscription when the merchant's clock reaches it."""

from datetime import datetime
from functools import partial

from gateway.authorize_net import journal_entries
from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import payers
from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.requests.request import Pair, Request, SubscriptionPayment
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.subscriptions import notices
from gateway.authorize_net.subscriptions.records import (
    Attempt,
    AttemptOutcome,
    Status,
    Subscription,
)
from gateway.authorize_net.subscriptions.repositories import Attempts, Subscriptions, store
from gateway.authorize_net.subscriptions.schedule import run_date
from gateway.authorize_net.transactions import dispatch
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.webhooks import customer_events
from gateway.authorize_net.webhooks.records import Event
from gateway.errors import Conflict
from gateway.ledger.money import format_amount
from gateway.merchants.faults import Action
from gateway.services import deliveries, faults, webhooks
from gateway.services.callers import Caller
from gateway.store.records import JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork

MAX_PAYMENTS_IN_ONE_MOVE = 100_000
_THE_RUN = Caller(address="", method="", path="", why_remote="")
_GENERAL_ERROR = "General error."


def run(work: UnitOfWork, subscription_id: int) -> None:
    """Do what is due for one subscription. Its payment is committed together with its new state."""
    subscriptions = work.open(Subscriptions)
    subscription = subscriptions.load(subscription_id)
    notices.send_warnings(work, subscription)
    if subscription.next_payment_at and subscription.next_payment_at <= work.now:
        if subscription.status is Status.ACTIVE:
            _collect(work, subscription)
        else:
            _terminate(work, subscription)
    store(work, subscription)
    if notices.wants_summary(work) and not subscriptions.any_due_until(work.now):
        notices.send_summary(work)


def next_payment_moment(subscription: Subscription) -> datetime:
    """Return the moment to move the clock to. Raises `Conflict` if no payment date is to come."""
    if subscription.next_payment_at is None:
        raise Conflict(
            f"Subscription {subscription.id} is {subscription.status}, with no date ahead."
        )
    return subscription.next_payment_at


def check_move(work: UnitOfWork, moment: datetime) -> str | None:
    """Refuse a move of the clock that could make too many payments."""
    count = sum(
        max(each.schedule.count_until(run_date(moment)) - each.past_occurrences, 0)
        for each in work.open(Subscriptions).due_until(moment)
        if each.status is Status.ACTIVE
    )
    if count <= MAX_PAYMENTS_IN_ONE_MOVE:
        return None
    return (
        f"That move would make up to {count:,} subscription payments, and one move may make "
        f"{MAX_PAYMENTS_IN_ONE_MOVE:,}. Move less far, or cancel subscriptions first."
    )


def _collect(work: UnitOfWork, subscription: Subscription) -> None:
    number, settings = subscription.next_number, Settings.of(work.merchant)
    amount, attempt_number = subscription.amount_of(number), subscription.attempts_at_next + 1
    request, result = _charge(work, subscription, amount)
    outcome = (
        AttemptOutcome.PAID
        if result.succeeded
        else AttemptOutcome.FAILED
        if amount
        else AttemptOutcome.FREE
    )
    subscription.record(outcome, work.now, retries=settings.automatic_retry)
    attempt = Attempt(
        subscription_id=subscription.id,
        created_at=work.now,
        amount=amount,
        number=number,
        attempt=attempt_number,
        outcome=outcome,
        response=result.plain_text,
        payment_id=result.transaction_id or None,
    )
    work.open(Attempts).add(attempt)
    result.explanation += f"; {_effect(subscription, outcome)}"
    request.summary = f"Subscription {subscription.id}, payment {number}: {format_amount(amount)}"
    entry = journal_entries.record_step(work, _THE_RUN, result, request, "by the daily run")
    if outcome is AttemptOutcome.FAILED:
        customer_events.of_subscription(work, Event.SUBSCRIPTION_FAILED, subscription)
    if subscription.has_one_payment_left:
        customer_events.of_subscription(work, Event.SUBSCRIPTION_EXPIRING, subscription)
    customer_events.of_new_status(work, subscription)
    deliveries.queue_prepared(work, entry)
    work.remarks.clear()  # They were about this payment, and not about what the run does next.
    notices.after_attempt(work, subscription, attempt)


def _charge(work: UnitOfWork, subscription: Subscription, amount: int) -> tuple[Request, Result]:
    """Make the next payment, from the profile as it now stands."""
    settings, fields = Settings.of(work.merchant), _fields(work, subscription, amount)
    try:
        request = payers.find_by_ids(work, subscription.profile).request(fields)
        obstacle = _obstacle(settings, amount)
    except CallError as unknown:
        request, obstacle = read_request(Form(fields)), str(unknown)
    payment = SubscriptionPayment(subscription.id, subscription.next_number)
    request.subscription = request.masked.subscription = payment
    request.why_never_partial = "a subscription's payment is never approved in part"
    if obstacle:
        result = Result.refused(
            ReasonCodeError(Reason.UNACCEPTABLE, obstacle), request.instrument_as_sent
        )
        result.own_text = _GENERAL_ERROR
        return request, result
    if fault := faults.fire(work, Action.REASON, partial(dispatch.fault_facts, work, request)):
        request.forced_reason = fault.reason_code
    return request, dispatch.process(work, request, required=())


def _fields(work: UnitOfWork, subscription: Subscription, amount: int) -> list[Pair]:
    return [
        ("x_type", "AUTH_CAPTURE"),
        ("x_amount", format_amount(amount)),
        ("x_invoice_num", subscription.invoice_number or ""),
        ("x_description", subscription.description or ""),
        ("x_recurring_billing", str(subscription.has_paid)),
        ("x_email_customer", str(Settings.of(work.merchant).email_subscriber)),
        ("x_duplicate_window", "0"),
    ]


def _obstacle(settings: Settings, amount: int) -> str:
    """Say why no transaction is even tried, if that is so."""
    if amount == 0:
        return "a trial payment of 0.00 makes no transaction, and is shown as a general error"
    if settings.test_mode:
        return "the account's test_mode setting is on"
    off = [name for name in ("active", "recurring_billing") if not getattr(settings, name)]
    return f"the account's {off[0]} setting is off" if off else ""


def _effect(subscription: Subscription, outcome: AttemptOutcome) -> str:
    """Say what an attempt did to the status."""
    if subscription.status is Status.EXPIRED:
        return "that was the last payment, so the subscription has expired"
    if subscription.status is Status.SUSPENDED and subscription.next_payment_at:
        deadline = run_date(subscription.next_payment_at)
        return (
            "it was the first payment with these details, so the subscription is suspended, "
            f"and is terminated on {deadline} unless it is updated"
        )
    if subscription.status is Status.SUSPENDED:
        return "automatic_retry is on, so the subscription is suspended until it is updated"
    assert subscription.next_payment_at is not None
    stays = "the subscription stays active and this is not retried; " * (
        outcome is AttemptOutcome.FAILED
    )
    return f"{stays}the next payment is on {run_date(subscription.next_payment_at)}"


def _terminate(work: UnitOfWork, subscription: Subscription) -> None:
    if Settings.of(work.merchant).automatic_retry:  # It was turned on during the suspension.
        subscription.next_payment_at = None
        return
    subscription.end(Status.TERMINATED)
    entry = JournalEntry(
        created_at=work.now,
        caller="",
        method="",
        path="",
        login=work.merchant.login,
        summary=f"Subscription {subscription.id}",
        request=[],
        verdict=Verdict.DONE,
        explanation="it was still suspended on its next payment date, so it is terminated",
    )
    customer_events.of_new_status(work, subscription)
    webhooks.record(work, entry)
    notices.on_status(work, subscription)
