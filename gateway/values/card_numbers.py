"""Finding real card numbers in free text, however people and programs have spelt them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from gateway.ledger.instruments import brand_of, passes_luhn

# Any mark may stand between a number's groups, escaped or garbled, but those that end a field.
_BETWEEN_FIELDS = "\"&',:;<=>^|"
_SEPARATOR = re.compile(
    rf"(?:%(?:2[0DEF]|A0|C2)|&nbsp;|\\u(?:00a0|20[0-2][0-9a-f])|[^\w{_BETWEEN_FIELDS}]|[_Â]){{1,3}}"
)
_DIGITS = re.compile(rf"(?:(?<!\d)|(?<=%[0-9A-F]{{2}}))\d(?:(?:{_SEPARATOR.pattern})?\d){{12,26}}")
# A number's groups have these sizes. Allowing any would match phone numbers and lists of ids.
_EVEN_GROUPS: tuple[list[int], ...] = ([], [1], [2], [4], [5], [8])
_UNEVEN_GROUPS = ([4, 6, 5], [4, 6, 4], [4, 3, 3, 3], [4, 4, 5], [6, 10], [6, 9], [6, 6, 4])
# A number may run on into a card code, an expiry date, or both.
_TAIL = re.compile(r"\d{3,4}|(0[1-9]|1[0-2])(20)?\d{2,6}|\d\d(0[1-9]|1[0-2])\d{3,4}")
SHORTEST, _LONGEST = 13, 16
UUID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
_ID_OR_HASH = re.compile(
    rf"{UUID.pattern}|(?<![0-9a-f])(?=(?:\d*[a-f]){{3}})(?:[0-9a-f]{{32}}){{1,4}}(?![0-9a-f])",
    re.IGNORECASE,
)
_LONGEST_HASH = 128

_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_SEPARATOR_BYTES = bytes(byte for byte in range(256) if byte > 127 or _SEPARATOR.match(chr(byte)))
_LETTERS_OF_ESCAPES = b"ACDEFabcdefnpsu&;"
_DIGIT_OF_ANOTHER_SCRIPT = re.compile(r"[^\D0-9]")


class Found(NamedTuple):
    """A card number in a text."""

    start: int
    end: int
    number: str
    tail: str  # The number ran on into this expiry date or card code.


def may_hold_one(text: str) -> bool:
    """Rule out most text in one quick pass, because it has too few digits in a row."""
    if len(text) < SHORTEST:
        return False
    has_escapes = "%" in text or "\\" in text or "&nbsp;" in text
    skipped = _SEPARATOR_BYTES + _LETTERS_OF_ESCAPES * has_escapes
    digits = text.encode(errors="replace").translate(_DIGITS_AS_ZEROS, skipped)
    if b"0" * SHORTEST in digits:
        return True
    return not text.isascii() and bool(_DIGIT_OF_ANOTHER_SCRIPT.search(text))


def candidates(text: str) -> Iterator[tuple[int, Found | None]]:
    """Check each long run of digits. Yields its count of groups, and any number that starts it."""
    position = 0
    while run := _DIGITS.search(text, position):
        groups = _SEPARATOR.split(run[0])
        found = next((each for each in _readings(run, groups) if _is_real(text, each)), None)
        # If this run is no number, one may still begin at its next group.
        position = found.end if found else run.start() + 1
        yield len(groups), found


def _readings(run: re.Match[str], groups: list[str]) -> Iterator[Found]:
    """Yield each way to read the start of a run of digits as a number, the longest first."""
    ends = [gap.start() for gap in _SEPARATOR.finditer(run[0])] + [len(run[0])]
    for count in range(min(len(groups), _LONGEST), 0, -1):
        digits = "".join(groups[:count])
        if len(digits) < SHORTEST:
            return
        digits = str(int(digits)).zfill(len(digits))  # Convert another script's digits.
        whole = [*map(len, groups[: count - 1])]
        for length in range(min(len(digits), _LONGEST), max(SHORTEST - 1, sum(whole)), -1):
            tail, sizes = digits[length:], [*whole, length - sum(whole)]
            is_even = len(set(whole)) <= 1 and sizes[-1] <= sizes[0] and whole[:1] in _EVEN_GROUPS
            has_tail = len(digits) > _LONGEST and _TAIL.fullmatch(tail)
            if (is_even or sizes in _UNEVEN_GROUPS) and (has_tail or not tail):
                yield Found(run.start(), run.start() + ends[count - 1], digits[:length], tail)


def _is_real(text: str, found: Found) -> bool:
    """Check the brand and the Luhn digit. Part of a UUID or a hash can pass both by chance."""
    start, end, number, _ = found
    if not (brand_of(number) and passes_luhn(number)):
        return False
    nearby = _ID_OR_HASH.finditer(text, max(start - _LONGEST_HASH, 0), end + _LONGEST_HASH)
    return not any(each.start() <= start and end <= each.end() for each in nearby)
