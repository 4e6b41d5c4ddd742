"""Conversion between integer amounts and the text that people read and type.

An amount counts its currency's minor unit: cents for most, and whole yen for JPY.
"""

import re

MAX_WHOLE_DIGITS = 15
MAX_CENTS = 10 ** (MAX_WHOLE_DIGITS + 2) - 1

_TYPED_AMOUNT = re.compile(r"\$? ?(\d+|\d{1,3}(?:,\d{3})+)?(?:\.(\d*))?", re.ASCII)
# ISO 4217 gives every other currency two decimals.
UNUSUAL_DECIMALS = {
    currency: decimals
    for decimals, currencies in {
        0: "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF",
        3: "BHD IQD JOD KWD LYD OMR TND",
        4: "CLF UYW",
    }.items()
    for currency in currencies.split()
}
_LIMITS = {
    0: "no decimals",
    2: "two decimals at most",
    3: "three decimals at most",
    4: "four decimals at most",
}
POSSIBLE_DECIMALS = tuple(_LIMITS)


def decimals_of(currency: str | None) -> int:
    return UNUSUAL_DECIMALS.get(currency or "", 2)


def format_amount(amount: int, decimals: int = 2, *, grouped: bool = False) -> str:
    whole, fraction = divmod(abs(amount), 10**decimals)
    text = f"{'-' if amount < 0 else ''}{whole:{',' if grouped else ''}}"
    return f"{text}.{fraction:0{decimals}d}" if decimals else text


def parse_amount(text: str, decimals: int = 2) -> int:
    """Read `25`, `25.5` or `$1,025.50` exactly. It never rounds and never guesses at `25,50`."""
    match = _TYPED_AMOUNT.fullmatch(text.strip())
    if not match or not any(match.groups()) or len((match[2] or "").rstrip("0")) > decimals:
        example = format_amount(25 * 10**decimals, decimals)
        limit = _LIMITS[decimals]
        raise ValueError(f"Give an amount such as {example}: not negative, with {limit}.")
    whole = (match[1] or "0").replace(",", "")
    if len(whole) > (longest := min(MAX_WHOLE_DIGITS, MAX_WHOLE_DIGITS + 2 - decimals)):
        raise ValueError(f"An amount has at most {longest} digits before the point.")
    return int(whole + (match[2] or "")[:decimals].ljust(decimals, "0"))
