"""Keeping card numbers out of everything that is stored or logged."""

import re
from collections.abc import Callable

from gateway.ledger.instruments import brand_of, passes_luhn, without_separators

HIDDEN = "(hidden)"
SHORTEST_TRACEABLE_SECRET = 8  # A shorter one would match by chance elsewhere in its request.

# Of a key or element whose value the journal hides. Wide, to catch one that is misspelt too.
SECRET_NAME = (
    r"(?<![a-z])pin|pin$|card.?code|cv[vcn]|ccv|csc|security|track.?(\d|data)|cryptogram"
    r"|token|secret|passw|ssn|birth|tax.?id|license"
)

# In one piece or in the usual groups, perhaps still URL-encoded.
_CANDIDATE = re.compile(
    r"(?:(?<!\d)|(?<=%[0-9A-F]{2}))"
    r"(?:\d{13,16}|\d{4}([ +-]|%20|%2D)(?:\d{4}\1\d{4}\1\d{1,4}|\d{6}\1\d{4,5}))(?!\d)",
    re.ASCII,
)
_LONG_NUMBER = re.compile(r"[0-9]{13,}|[0-9]{4}(?: [0-9]{4}){3}(?: [0-9]{1,3})?")
UUID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
_UUID_LENGTH = 36
_MOST_CANDIDATES_CHECKED = 1000  # Past that, all are masked: checking a megabyte takes seconds.


def masked_number(number: str) -> str:
    return "XXXX" + without_separators(number)[-4:]


def mask_card_numbers(text: str, mask: Callable[[str], str] = masked_number) -> str:
    """Mask whatever in free text has a known brand's shape and passes the Luhn check."""
    pieces: list[str] = []
    copied = position = 0
    for _ in range(_MOST_CANDIDATES_CHECKED):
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
    """Stricter, for the journal of a face that takes gift cards, which have no brand's shape."""
    return _LONG_NUMBER.sub(lambda match: masked_number(match[0]), mask_card_numbers(text))


def _is_in_uuid(candidate: re.Match[str]) -> bool:
    """Now and then the groups of an id are all digits, and pass the Luhn check."""
    start, end = candidate.span()
    nearby = UUID.finditer(candidate.string, max(start - _UUID_LENGTH, 0), end + _UUID_LENGTH)
    return any(found.start() <= start and end <= found.end() for found in nearby)
