"""Conversion between integer cents and the text that people read and type."""

import re

MAX_WHOLE_DIGITS = 15
MAX_CENTS = 10 ** (MAX_WHOLE_DIGITS + 2) - 1

_TYPED_AMOUNT = re.compile(r"\$? ?(\d+|\d{1,3}(?:,\d{3})+)?(?:\.(\d{0,2})0*)?", re.ASCII)


def format_amount(cents: int) -> str:
    whole, fraction = divmod(abs(cents), 100)
    return f"{'-' if cents < 0 else ''}{whole}.{fraction:02d}"


def parse_amount(text: str) -> int:
    """Read `25`, `25.5` or `$1,025.50` exactly. It never rounds and never guesses at `25,50`."""
    match = _TYPED_AMOUNT.fullmatch(text.strip())
    if not match or not any(match.groups()):
        raise ValueError("Give an amount such as 25.00: not negative, with two decimals at most.")
    whole = (match[1] or "0").replace(",", "")
    if len(whole) > MAX_WHOLE_DIGITS:
        raise ValueError(f"An amount has at most {MAX_WHOLE_DIGITS} digits before the point.")
    return int(whole) * 100 + int((match[2] or "").ljust(2, "0"))
