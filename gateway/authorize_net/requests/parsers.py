"""Parsers for single values, as lenient as the real gateway.

Each raises `ValueError` with the end of a sentence that begins with the field's name.
"""

import re
from collections.abc import Callable, Iterable
from datetime import date
from typing import TypedDict

from gateway.authorize_net.vocabulary import LIST_SEPARATOR
from gateway.ledger.instruments import (
    parse_card_number,
    parse_expiry,
    parse_routing_number,
    without_separators,
)
from gateway.values.text import cut, quote

_AMOUNT_NOISE = str.maketrans("", "", "$, \xa0\udca0")
_AMOUNT = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?")
_LAST_FOUR = re.compile(r"[Xx*]*([0-9]{4})")
_NEGATIVE_NUMBER = re.compile(r"-\s*[0-9.]*[1-9]")
_MASKED_EXPIRY = re.compile(r"X{2,4}[/-]?X{2,4}", re.IGNORECASE)
_MAX_AMOUNT_DIGITS = 15
_MAX_ID_DIGITS = 18


def signed_amount(text: str) -> int:
    """Parse an amount into cents, rounded half up."""
    match = _AMOUNT.fullmatch(text.translate(_AMOUNT_NOISE))
    if not match or not (match[2] or match[3]):
        raise ValueError(f"is {quote(text)}, which is not an amount such as 19.99")
    whole, decimals = match[2].lstrip("0"), (match[3] or "").rstrip("0")
    if len(whole + decimals) > _MAX_AMOUNT_DIGITS:
        problem = f"has more than {_MAX_AMOUNT_DIGITS} digits"
        noise = ", as floating-point arithmetic leaves them; round it to cents"
        raise ValueError(problem + noise if len(decimals) > 2 else problem)
    decimals = decimals.ljust(3, "0")
    cents = int(whole or 0) * 100 + int(decimals[:2]) + (decimals[2] >= "5")
    return -cents if match[1] == "-" else cents


def amount(text: str) -> int:
    cents = signed_amount(text)
    if cents < 0:
        raise ValueError(f"is {quote(text)}, which is negative")
    return cents


def capture_amount(text: str) -> int:
    """Parse a capture's amount. Zero means in full, so nothing else may round to it."""
    cents = amount(text)
    if cents == 0 and re.search("[1-9]", text):
        raise ValueError(f"is {quote(text)}, which is less than a cent")
    return cents


def extra_amount(text: str) -> int | None:
    """Parse tax, freight or duty: an amount, or `name<|>description<|>amount`."""
    parts = text.split(LIST_SEPARATOR)
    if not any(map(str.isdigit, set(parts[-1]))):
        return None  # The vendor's own tests send x_tax=CA and expect an approval.
    if len(parts) not in (1, 3):
        raise ValueError("must be an amount, or name<|>description<|>amount")
    return amount(parts[-1])


def or_none(parse: Callable[[str], int | None], text: str) -> int | None:
    try:
        return parse(text) if text else None
    except ValueError:
        return None


def expiry_month(text: str) -> date:
    try:
        return parse_expiry(text)
    except ValueError as error:
        raise ValueError(f"is {quote(text)}, which {error}") from None


def expiry_month_or_mask(text: str) -> date | None:
    return None if _MASKED_EXPIRY.fullmatch(text) else expiry_month(text)


def card_number_or_last_four(text: str) -> str:
    match = _LAST_FOUR.fullmatch(without_separators(text))
    return match[1] if match else parse_card_number(text)


def routing_number_or_last_four(text: str) -> str:
    match = _LAST_FOUR.fullmatch(text)
    return match[1] if match else parse_routing_number(text)


def account_number(text: str) -> str:
    number = without_separators(text)
    if not re.fullmatch(r"[0-9]{1,20}", number):
        raise ValueError("must be 1 to 20 digits")
    return number


def account_number_or_last_four(text: str) -> str:
    return account_number(text.lstrip("Xx*"))


def record_id(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise ValueError(f"is {quote(text)}, which is not a number")
    digits = text.lstrip("0") or "0"
    return int(digits) if len(digits) <= _MAX_ID_DIGITS else 0  # No record has the id 0.


def id_or_zero(text: str) -> int:
    return or_none(record_id, text) or 0


def seconds(text: str) -> int | None:
    """Read a duplicate window. A negative one is 0, and one that is not a number is None."""
    match = re.fullmatch(r"([+-]?)0*([0-9]+)(?:\.0*)?", text[:100])
    return None if not match else 0 if match[1] == "-" else int(match[2])


def one_of(words: Iterable[str]) -> Callable[[str], str]:
    allowed = tuple(words)

    def parse(text: str) -> str:
        if not (text.isascii() and text.upper() in allowed):
            raise ValueError(f"is {quote(text)}, not one of {', '.join(allowed)}")
        return text.upper()

    return parse


def matching(pattern: str, description: str) -> Callable[[str], str]:
    """Make a parser for a pattern. Its error never quotes the value, which may be a secret."""
    compiled = re.compile(pattern)

    def parse(text: str) -> str:
        if not compiled.fullmatch(text):
            raise ValueError(f"must be {description}")
        return text

    return parse


class LineItem(TypedDict):
    id: str
    name: str
    description: str
    quantity: str
    unit_price: str
    taxable: str


def line_item(text: str) -> LineItem:
    parts = [part.strip() for part in text.split(LIST_SEPARATOR)]
    if len(parts) != 6:
        layout = "id<|>name<|>description<|>quantity<|>unit price<|>taxable"
        raise ValueError(f"has {len(parts)} parts instead of {layout}")
    item_id, name, description, quantity, price, taxable = parts
    if not (item_id and name):
        raise ValueError("needs an id and a name")
    if any("$" in number or _NEGATIVE_NUMBER.match(number) for number in (quantity, price)):
        raise ValueError("has a quantity or price that is negative or holds a $")
    return LineItem(
        id=cut(item_id, 31),
        name=cut(name, 31),
        description=cut(description, 255),
        quantity=cut(quantity, 31),
        unit_price=cut(price, 31),
        taxable=cut(taxable, 31),
    )
