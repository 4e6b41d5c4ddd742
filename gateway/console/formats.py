"""How amounts, times, cards and stored text are shown on the Merchant Interface's pages."""

import json
import re
from datetime import datetime, timedelta

from markupsafe import Markup, escape

from gateway.ledger.cards import PrepaidCard
from gateway.ledger.instruments import BRAND_NAMES, Instrument
from gateway.ledger.money import format_amount
from gateway.ledger.orders import Order
from gateway.ledger.payments import Kind, Payment
from gateway.values.text import capitalized, counted, readable


def status(payment: Payment) -> str:
    """Label a payment's status in the ledger's words, for a vendor that has none of its own."""
    is_refunded = payment.kind is Kind.REFUND and payment.is_live
    return "Refund" if is_refunded else payment.status.replace("_", " ").capitalize()


def card_name(card: PrepaidCard) -> str:
    kind = BRAND_NAMES[card.brand] if card.brand else card.method.replace("_", " ").capitalize()
    return f"{kind} {card.last_four}"


def tender(order: Order, payment: Payment) -> str:
    return instrument_name(payment.instrument, order.provider_of(payment))


def instrument_name(instrument: Instrument, provider: str | None = None) -> str:
    name = BRAND_NAMES[instrument.brand] if instrument.brand else instrument.method.capitalize()
    return f"{provider or name.replace('_', ' ')} {instrument.last_four}".strip()


def customer(payment: Payment) -> str:
    names = (readable(str(payment.details.get(key, ""))) for key in ("last_name", "first_name"))
    return ", ".join(filter(None, names))


def money(amount: int | None, decimals: int = 2) -> str:
    return "" if amount is None else format_amount(amount, decimals, grouped=True)


def balance(card: PrepaidCard) -> str:
    return f"{money(card.balance, card.decimals)} {card.currency or ''}".strip()


def signed_amount(payment: Payment) -> str:
    sign = -1 if payment.kind is Kind.REFUND else 1
    return money(sign * payment.amount, payment.decimals)


def timestamp(moment: datetime) -> str:
    return f"{moment:%d-%b-%Y %I:%M:%S %p %Z}"


def offset(span: timedelta) -> str:
    """Describe a clock's offset, such as `2 days 3 hours ahead`."""
    left, parts = round(abs(span.total_seconds())), []
    for unit, seconds in (("day", 86400), ("hour", 3600), ("minute", 60), ("second", 1)):
        count, left = divmod(left, seconds)
        parts += [counted(count, unit)] if count else []
    size = " ".join(parts[:2]) or "less than a second"
    return f"{size} {'behind' if span < timedelta(0) else 'ahead'}"


def pretty(text: str) -> str:
    """Indent JSON, or put each element of XML on a line of its own."""
    if text.startswith("<?xml"):
        return re.sub(r">(?=<[^/!])|(</[^<>]{1,80}>|/>)(?=</)", "\\g<0>\n", text)
    if not text.startswith("{"):
        return text
    try:
        # A number passes through as marked text, so that 20.00 keeps its zeros.
        parsed = json.loads(text, parse_float=lambda number: f"\0{number}")
        indented = json.dumps(parsed, indent=2, ensure_ascii=False)
        return re.sub(r'"\\u0000([-+.\deE]+)"', r"\1", indented)
    except (ValueError, RecursionError):
        return text


def sentence(explanation: str) -> str:
    """Make an explanation into a sentence. A field's name at the start keeps its case."""
    opens_with_name = "_" in explanation.partition(" ")[0]
    return (explanation if opens_with_name else capitalized(explanation)) + "."


def with_code(text: str) -> Markup:
    """Render a setting's help as HTML, with backticks marking code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def breakable(text: str) -> Markup:
    """Let a URL or a dotted name wrap after a slash or a dot, and not in the middle of a word."""
    return Markup(
        re.sub(r"(?<=[^/]/)(?=[^/])|(?<=[a-z]{5}\.)(?=[a-z]{4})", "<wbr>", str(escape(text)))
    )
