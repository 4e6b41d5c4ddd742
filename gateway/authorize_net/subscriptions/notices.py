"""The e-mails in which the daily run tells the merchant about subscriptions."""

from gateway.authorize_net.replies.emails import mail_merchant
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.subscriptions import NOTICE_SUBJECTS, Notice
from gateway.authorize_net.subscriptions.records import (
    Attempt,
    AttemptOutcome,
    Status,
    Subscription,
)
from gateway.authorize_net.subscriptions.repositories import Attempts
from gateway.authorize_net.subscriptions.schedule import run_date
from gateway.ledger.money import format_amount
from gateway.store.unit_of_work import UnitOfWork

_ON_STATUS = {
    Status.SUSPENDED: Notice.SUSPENSION,
    Status.TERMINATED: Notice.TERMINATION,
    Status.EXPIRED: Notice.EXPIRATION,
}
_COLUMNS = "SubscriptionID,Payment,TransactionID,Amount,Response"


def send_warnings(work: UnitOfWork, subscription: Subscription) -> None:
    """Warn, once each, of the last payment and of the card's expiry, if they are near."""
    today = run_date(work.now)
    if (day := subscription.end_warning_date) and day <= today:
        subscription.warned_of_end = True
        last_payment = f"has its last payment on {subscription.schedule.last_date}"
        _send(work, Notice.DUE_TO_EXPIRE, subscription, last_payment)
    if (day := subscription.card_warning_date) and day <= today:
        card = subscription.instrument
        subscription.warned_of_card_expiry = card.expiry
        expires = f"is paid by a card ending {card.last_four}, which expires in {card.expiry:%m/%Y}"
        _send(work, Notice.CARD_EXPIRATION, subscription, expires)


def after_attempt(work: UnitOfWork, subscription: Subscription, attempt: Attempt) -> None:
    if attempt.outcome is AttemptOutcome.FAILED:
        failed = f"could not collect payment {attempt.number}, of {format_amount(attempt.amount)}"
        reason = attempt.response.removesuffix(".")
        _send(work, Notice.FAILED_PAYMENT, subscription, f"{failed}: {reason}", attempt.payment_id)
    on_status(work, subscription)


def on_status(work: UnitOfWork, subscription: Subscription) -> None:
    if notice := _ON_STATUS.get(subscription.status):
        _send(work, notice, subscription, f"is now {subscription.status}")


def wants_summary(work: UnitOfWork) -> bool:
    return Notice.DAILY_SUMMARY in Settings.of(work.merchant).subscription_notices


def send_summary(work: UnitOfWork) -> None:
    """List this run's attempts. The vendor's two attachments are in the text here."""
    if attempts := work.open(Attempts).of_run(work.now):
        paid = [_row(each) for each in attempts if each.outcome is AttemptOutcome.PAID]
        failed = [_row(each) for each in attempts if each.outcome is not AttemptOutcome.PAID]
        lines = [f"{len(paid)} succeeded and {len(failed)} failed on {run_date(work.now)}.", ""]
        lines += ["Failed.csv", _COLUMNS, *failed, "", "Successful.csv", _COLUMNS, *paid]
        mail_merchant(work, NOTICE_SUBJECTS[Notice.DAILY_SUMMARY], "\n".join(lines))


def _row(attempt: Attempt) -> str:
    values = (attempt.subscription_id, attempt.number, attempt.payment_id or "")
    response = attempt.response.replace('"', '""')
    return f'{",".join(map(str, values))},{format_amount(attempt.amount)},"{response}"'


def _send(
    work: UnitOfWork,
    notice: Notice,
    subscription: Subscription,
    predicate: str,
    payment_id: int | None = None,
) -> None:
    if notice in Settings.of(work.merchant).subscription_notices:
        payer = " ".join(filter(None, [subscription.first_name, subscription.last_name]))
        text = f"Subscription {subscription.id}, of {payer}, {predicate}."
        mail_merchant(work, NOTICE_SUBJECTS[notice], text, payment_id)
