"""The daily run: what happens to a subscription when the merchant's clock reaches it."""

from dataclasses import replace
from datetime import datetime

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import payers
from gateway.authorize_net.publishing import publish_without_reply
from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests.request import (
    Origin,
    ReplyOptions,
    StoredPayer,
    SubscriptionPayment,
)
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.subscriptions import events, notices
from gateway.authorize_net.subscriptions.records import (
    Attempt,
    AttemptOutcome,
    Status,
    Subscription,
)
from gateway.authorize_net.subscriptions.repositories import Attempts, Subscriptions, store
from gateway.authorize_net.subscriptions.schedule import run_date
from gateway.authorize_net.transactions import constructors, dispatch
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import TransactionType
from gateway.authorize_net.webhooks.records import Event
from gateway.errors import Conflict
from gateway.ledger.money import format_amount
from gateway.merchants.faults import Action
from gateway.services import journal
from gateway.services.callers import THE_CLOCK
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import without_controls

MAX_PAYMENTS_IN_ONE_MOVE = 100_000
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
    result = _charge(work, subscription, amount)
    unpaid = AttemptOutcome.FAILED if amount else AttemptOutcome.FREE
    outcome = AttemptOutcome.PAID if result.succeeded else unpaid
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
    if outcome is AttemptOutcome.FAILED:
        events.of_subscription(work, Event.SUBSCRIPTION_FAILED, subscription)
    if subscription.has_one_payment_left:
        events.of_subscription(work, Event.SUBSCRIPTION_EXPIRING, subscription)
    events.of_new_status(work, subscription)
    publish_without_reply(work, THE_CLOCK, result)
    notices.after_attempt(work, subscription, attempt)


def _charge(work: UnitOfWork, subscription: Subscription, amount: int) -> Result:
    """Make the next payment, from the profile as it now stands."""
    settings, number = Settings.of(work.merchant), subscription.next_number
    try:
        payer = payers.find_by_ids(work, subscription.profile).stored()
        obstacle = _obstacle(settings, amount)
    except CallError as unknown:
        payer, obstacle = StoredPayer(), str(unknown)
    order = {"invoice_num": subscription.invoice_number, "description": subscription.description}
    text = {name: without_controls(value or "") for name, value in order.items()}
    request = constructors.stored_charge(
        TransactionType.AUTH_CAPTURE,
        amount,
        replace(payer, text={**payer.text, **text}),
        Origin(
            how="by the daily run",
            summary=f"Subscription {subscription.id}, payment {number}: {format_amount(amount)}",
            faults=(Action.REASON,),
            required=(),
            why_never_partial="a subscription's payment is never approved in part",
            subscription=SubscriptionPayment(subscription.id, number),
        ),
        recurring_billing=subscription.has_paid,
        reply=ReplyOptions(email_customer=settings.email_subscriber),
    )
    if not obstacle:
        return dispatch.submit(work, request)
    result = Result.refused(request, ReasonCodeError(Reason.UNACCEPTABLE, obstacle))
    return replace(result, own_text=_GENERAL_ERROR)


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
    events.of_new_status(work, subscription)
    explanation = "it was still suspended on its next payment date, so it is terminated"
    journal.publish(
        work, journal.new_entry(THE_CLOCK, f"Subscription {subscription.id}", explanation)
    )
    notices.on_status(work, subscription)
