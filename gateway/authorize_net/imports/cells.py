"""Ids, amounts and card numbers as the vendor writes them, and as a spreadsheet saves them again.

Each function raises `ValueError` with a sentence.
"""

import re

from gateway.ledger.money import parse_amount
from gateway.store.chosen_ids import LARGEST_CHOSEN_ID

AUTHORIZATION_CODE_LENGTH = 6

_SCIENTIFIC = re.compile(r"\d(?:[.,]\d+E\+?|E\+)\d\d?", re.ASCII | re.IGNORECASE)
_ID = re.compile(r"(\d{1,30}|\d{1,3}(?:[,.' ]\d{3}){1,9})(?:[.,]00?)?", re.ASCII)
_CURRENCY_OR_SPACE = re.compile(r"^[A-Z]{0,3} ?[$€£]|^[A-Z]{3}|[A-Z]{3}$|[$€£'\u2019\s]")
_DECIMAL_COMMA = re.compile(r"(\d*|\d{1,3}(?:\.\d{3})+),(\d\d?)", re.ASCII)
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}\.\d{3}", re.ASCII)
_LAST_DIGITS = re.compile(r"([Xx*•]*)(\d{1,4})", re.ASCII)


def unrounded(text: str) -> str:
    """Refuse a long number that a spreadsheet has rounded, such as `6.01E+10`."""
    if _SCIENTIFIC.fullmatch(text):
        raise ValueError(
            "A spreadsheet has turned this into scientific notation, which loses digits. Use the "
            "file as it was downloaded, or format the column as a plain number."
        )
    return text


def transaction_id(text: str) -> int:
    match = _ID.fullmatch(" ".join(unrounded(text).split()))
    number = int(re.sub(r"\D", "", match[1])) if match else 0
    if not 0 < number <= LARGEST_CHOSEN_ID:
        raise ValueError("Give a number of 1 to 12 digits.")
    return number


def amount(text: str, *, may_be_negative: bool = False) -> int:
    """Read `1234.5`, `$1,234.50` or `1.234,50`. A refund may be `-5.00` or `(5.00)` too."""
    text = _CURRENCY_OR_SPACE.sub("", unrounded(text))
    if may_be_negative:
        text = text.strip("-\u2212()")
    if _THOUSANDS_OR_DECIMALS.fullmatch(text):
        raise ValueError("The point could mark thousands or decimals. Give two decimals.")
    if match := _DECIMAL_COMMA.fullmatch(text):
        text = f"{match[1].replace('.', '')}.{match[2]}"
    return parse_amount(text)


def last_four(text: str) -> str:
    """Read `XXXX0027`, `0027`, or `27` from a program that took it for a number."""
    match = _LAST_DIGITS.fullmatch(re.sub(r"[\s-]", "", text))
    if match is None:
        raise ValueError("Give the last four digits, such as 1111 or XXXX1111.")
    return match[2] if match[1] else match[2].zfill(4)
