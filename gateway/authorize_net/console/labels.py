"""The vendor's labels for what the ledger holds, and small formats for pages."""

import json
import re
from datetime import datetime, timedelta

from markupsafe import Markup, escape

from gateway.authorize_net.vocabulary import BRAND_NAMES, card_type, market_type
from gateway.ccg.explanations import verdict
from gateway.gr4vy.records import DEVICE_WALLETS, REDIRECT_METHODS, Transaction
from gateway.gr4vy.transaction_responses import INTENT_OUTCOMES, REDEMPTION_STATUSES
from gateway.ledger.cards import PrepaidCard
from gateway.ledger.instruments import Instrument, Method
from gateway.ledger.orders import Order
from gateway.ledger.payments import Family, Kind, Payment, Status
from gateway.text import capitalized, readable

__all__ = ["BRAND_NAMES", "INTENT_OUTCOMES", "REDEMPTION_STATUSES", "card_type", "market_type"]

STATUSES = {
    Status.AUTHORIZED: "Authorized/Pending Capture",
    Status.CAPTURED: "Captured/Pending Settlement",
    Status.HELD: "Authorized/Held Pending Release",
    Status.SETTLED: "Settled Successfully",
    Status.VOIDED: "Voided",
    Status.DECLINED: "Declined",
    Status.EXPIRED: "Expired",
    Status.PENDING_REVIEW: "FDS - Pending Review",
    Status.AUTHORIZED_PENDING_REVIEW: "FDS - Authorized/Pending Review",
}
_REFUND_STATUSES = {Status.CAPTURED: "Refund/Pending Settlement", Status.SETTLED: "Refund"}
KINDS = {
    Kind.SALE: "Authorization w/ Auto Capture",
    Kind.AUTHORIZATION: "Authorization Only",
    Kind.FORCED_SALE: "Capture Only",
    Kind.REFUND: "Credit",
}
PAID_BY = {brand.value: name for brand, name in BRAND_NAMES.items()}
PAID_BY[Method.BANK_ACCOUNT.value] = "Bank Account"
FRAUD_ACTIONS = {
    "off": "Off",
    "report": "Process as normal and report",
    "authorize_and_hold": "Authorize and hold for review",
    "hold": "Do not authorize, but hold for review",
    "decline": "Decline the transaction",
}
AVS_RESULTS = {
    "B": "No billing address was sent",
    "E": "AVS data is invalid, or not allowed for the card",
    "R": "The AVS system is unavailable",
    "G": "The issuer is outside the US",
    "U": "No address is on file",
    "S": "The US issuer has no AVS",
    "N": "Neither street nor ZIP matches",
    "A": "The street matches, the ZIP does not",
    "Z": "The 5-digit ZIP matches, the street does not",
    "W": "The 9-digit ZIP matches, the street does not",
    "Y": "Street and 5-digit ZIP match",
    "X": "Street and 9-digit ZIP match",
    "P": "Not applicable",
}
CARD_CODE_RESULTS = {
    "M": "Matched",
    "N": "Does NOT Match",
    "P": "Is NOT Processed",
    "S": "Should be on card, but is not indicated",
    "U": "Issuer is not certified or has not provided encryption key",
}


def status(payment: Payment) -> str:
    # The labels are Authorize.Net's, and speak of batches.
    if payment.family is not Family.AUTHORIZE_NET:
        refunded = payment.kind is Kind.REFUND and payment.is_live
        return "Refund" if refunded else payment.status.replace("_", " ").capitalize()
    if payment.kind is Kind.REFUND and payment.status in _REFUND_STATUSES:
        return _REFUND_STATUSES[payment.status]
    return STATUSES[payment.status]


def card_name(card: PrepaidCard) -> str:
    kind = BRAND_NAMES[card.brand] if card.brand else "Gift card" if card.gift else "Card"
    return f"{kind} {card.last_four}"


def tender(order: Order, payment: Payment) -> str:
    provider = None
    if isinstance(order, Transaction) and order.source and payment.id == order.tenders[0].id:
        provider = (REDIRECT_METHODS | DEVICE_WALLETS).get(order.source["method"])
    return instrument_name(payment.instrument, provider)


def instrument_name(instrument: Instrument, provider: str | None = None) -> str:
    name = BRAND_NAMES[instrument.brand] if instrument.brand else instrument.method.capitalize()
    return f"{provider or name.replace('_', ' ')} {instrument.last_four}".strip()


def wallet_tone(status: str) -> str:
    return {"ROLLED_BACK": "", "CANCELLED": "", "AUTHORIZED": "note"}.get(status, verdict(status))


def customer(payment: Payment) -> str:
    names = (readable(payment.details.get(key, "")) for key in ("last_name", "first_name"))
    return ", ".join(filter(None, names))


def money(cents: int | None) -> str:
    if cents is None:
        return ""
    return f"{'-' if cents < 0 else ''}{abs(cents) // 100:,}.{abs(cents) % 100:02d}"


def signed_amount(payment: Payment) -> str:
    return money(-payment.amount if payment.kind is Kind.REFUND else payment.amount)


def timestamp(moment: datetime) -> str:
    return f"{moment:%d-%b-%Y %I:%M:%S %p %Z}"


def offset(span: timedelta) -> str:
    """Such as `2 days 3 hours ahead`."""
    left, parts = round(abs(span.total_seconds())), []
    for unit, seconds in (("day", 86400), ("hour", 3600), ("minute", 60), ("second", 1)):
        count, left = divmod(left, seconds)
        parts += [f"{count:,} {unit}{'' if count == 1 else 's'}"] if count else []
    size = " ".join(parts[:2]) or "less than a second"
    return f"{size} {'behind' if span < timedelta(0) else 'ahead'}"


def pretty(text: str) -> str:
    """JSON with its indentation, and XML with an element to a line."""
    if text.startswith("<?xml"):
        return re.sub(r">(?=<[^/!])|(</[^<>]{1,80}>|/>)(?=</)", "\\g<0>\n", text)
    try:
        return (
            json.dumps(json.loads(text), indent=2, ensure_ascii=False) if text[:1] == "{" else text
        )
    except (ValueError, RecursionError):
        return text


def sentence(explanation: str) -> str:
    """An explanation by itself. One that opens with a field's name keeps its case."""
    opens_with_name = "_" in explanation.partition(" ")[0]
    return (explanation if opens_with_name else capitalized(explanation)) + "."


def with_code(text: str) -> Markup:
    """A setting's help, whose backticks mark code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))
