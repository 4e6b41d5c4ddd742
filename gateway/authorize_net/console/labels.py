"""Authorize.Net's labels for statuses and types, and the messages that its pages share."""

from flask import flash

from gateway.authorize_net import download_words, vocabulary
from gateway.authorize_net.reconciliation import return_codes
from gateway.authorize_net.transactions.result import Result
from gateway.console.formats import sentence
from gateway.ledger.instruments import BRAND_NAMES, Method
from gateway.ledger.money import parse_amount
from gateway.ledger.payments import Kind, Payment, Status

STATUSES, KINDS = download_words.STATUSES, download_words.KINDS
# Subscriptions and their payments borrow the badge colours of these transaction statuses.
SUBSCRIPTION_TONES = {
    "active": Status.SETTLED,
    "suspended": Status.HELD,
    "terminated": Status.DECLINED,
    "canceled": Status.VOIDED,
    "expired": Status.EXPIRED,
    "paid": Status.SETTLED,
    "failed": Status.DECLINED,
    "free": Status.VOIDED,
}
ECHECK_TYPES = {name: name for name in vocabulary.ECHECK_TYPES}
RETURN_CODES = {code: f"{code} {title}" for code, title in return_codes.TITLES.items()}
PAID_BY = {brand.value: name for brand, name in BRAND_NAMES.items()}
PAID_BY[Method.BANK_ACCOUNT.value] = "Bank Account"


def status(payment: Payment) -> str:
    shown = vocabulary.reported_status(payment)
    if payment.kind is Kind.REFUND and shown in download_words.REFUND_STATUSES:
        return download_words.REFUND_STATUSES[shown]
    return STATUSES[shown]


def partial_capture(payment: Payment) -> str:
    return "Captured in part" if 0 < payment.captured < payment.authorized else ""


def amount_error(typed: str) -> str | None:
    """Explain what is wrong with a typed amount. The gateway would read `10,50` as 1050.00."""
    try:
        parse_amount(typed or "0")
    except ValueError as error:
        return str(error)
    return None


def report(result: Result) -> None:
    """Show an action's result at the top of the next page."""
    category = "done" if result.succeeded and not result.test else "problem"
    flash(sentence(result.explanation), category)
