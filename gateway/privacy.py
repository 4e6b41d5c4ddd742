"""Keeping card numbers out of everything that is stored or logged."""

import re

from gateway.ledger.instruments import brand_of, passes_luhn, without_separators

HIDDEN = "(hidden)"

_DIGIT_GROUPS = re.compile(r"\d(?:[ -]?\d){12,}", re.ASCII)
_SEPARATOR = re.compile(r"([ -])")


def masked_number(number: str) -> str:
    return "XXXX" + without_separators(number)[-4:]


def mask_card_numbers(text: str) -> str:
    """Mask whatever in free text has a known brand's shape and passes the Luhn check."""
    return _DIGIT_GROUPS.sub(_mask_run, text)


def _mask_run(match: re.Match[str]) -> str:
    # A card number may be any stretch of whole groups: "4111 1111 1111 1111 1230".
    parts = _SEPARATOR.split(match[0])
    start = 0
    while start < len(parts):
        number = ""
        for end in range(start, len(parts), 2):
            number += parts[end]
            if len(number) > 16:
                break
            if len(number) >= 13 and brand_of(number) and passes_luhn(number):
                parts[start : end + 1] = [masked_number(number)] + [""] * (end - start)
                start = end
                break
        start += 2
    return "".join(parts)
