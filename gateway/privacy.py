"""Masking of card numbers, which keeps them out of everything that is stored or logged."""

import re
from collections.abc import Callable

from gateway.ledger.instruments import brand_of, passes_luhn, without_separators

HIDDEN = "(hidden)"
SHORTEST_TRACEABLE_SECRET = 8  # A shorter one would match by chance elsewhere in its request.

# Names of keys and elements whose values the journal hides. Broad, to catch misspellings too.
SECRET_NAME = (
    r"(?<![a-z])pin|pin$|card.?code|cv[vcn]|ccv|csc|security|track.?(\d|data)|cryptogram"
    r"|token|secret|passw|ssn|birth|tax.?id|license"
)

# A possible card number: in one piece or in the usual groups, perhaps still URL-encoded.
_CANDIDATE = re.compile(
    r"(?:(?<!\d)|(?<=%[0-9A-F]{2}))"
    r"(?:\d{13,16}|\d{4}([ +-]|%20|%2D)(?:\d{4}\1\d{4}\1\d{1,4}|\d{6}\1\d{4,5}))(?!\d)",
    re.ASCII,
)
_LONG_NUMBER = re.compile(r"[0-9]{13,}|[0-9]{4}(?: [0-9]{4}){3}(?: [0-9]{1,3})?")
UUID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
_UUID_LENGTH = 36
_MAX_CANDIDATES_CHECKED = 1000  # Past that, all are masked: checking a megabyte takes seconds.


def masked_number(number: str) -> str:
    return "XXXX" + without_separators(number)[-4:]


def mask_card_numbers(text: str, mask: Callable[[str], str] = masked_number) -> str:
    """Mask each number in free text that matches a card brand and passes the Luhn check."""
    pieces: list[str] = []
    copied = position = 0
    for _ in range(_MAX_CANDIDATES_CHECKED):
        match = _CANDIDATE.search(text, position)
        if match is None:
            return "".join([*pieces, text[copied:]])
        number = match[0].replace(match[1] or " ", "")
        if brand_of(number) and passes_luhn(number) and not _is_in_uuid(match):
            pieces += [text[copied : match.start()], mask(number)]
            copied = position = match.end()
        else:
            position = match.start() + 1  # The real number may begin at the next group.
    return "".join([*pieces, text[copied:position], _CANDIDATE.sub(HIDDEN, text[position:])])


def mask_long_numbers(text: str) -> str:
    """Mask every long number too, for APIs that take gift cards, which match no brand."""
    return _LONG_NUMBER.sub(lambda match: masked_number(match[0]), mask_card_numbers(text))


def _is_in_uuid(candidate: re.Match[str]) -> bool:
    """Tell whether the digits are part of a UUID, which can pass the Luhn check by chance."""
    start, end = candidate.span()
    nearby = UUID.finditer(candidate.string, max(start - _UUID_LENGTH, 0), end + _UUID_LENGTH)
    return any(found.start() <= start and end <= found.end() for found in nearby)
