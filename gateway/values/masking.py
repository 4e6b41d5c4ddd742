"""What counts as card data, and how it is masked.

The store's columns and the log pass everything through `mask_card_data`, so nothing can be kept
unmasked. Each API also masks its own request first: it knows which fields hold secrets of other
kinds, and a post must be masked before it is signed.
"""

import logging
import re
from collections.abc import Callable, Iterator

from gateway.ledger.instruments import brand_of, passes_luhn, without_separators

HIDDEN = "(hidden)"
SHORTEST_TRACEABLE_SECRET = 8  # A shorter one would match by chance elsewhere in its request.

# Takes a card number, and any digits that it ran on into.
Mask = Callable[[str, str], str]

_CODE_NAME = (
    r"(?:cv[vc]2?|(?<![a-z])(?:cc)?(?:cv[nd2]|ccv|csc|cav2|(?<![?&])(?<!amp;)cid)"
    r"|(?:card|cc|security)[ _.-]?(?:code|cvn|csc|cid|verification[ _-]?(?:value|code|number)?))"
    r"(?![a-z])"  # In a URL's query `cid` is a customer's or a cart's id, which the shop needs.
)
_NAMES_A_CODE = re.compile(_CODE_NAME, re.IGNORECASE)
_CODE = re.compile(r"\s*\d{3,4}\s*")
_LABELLED_CODE = re.compile(
    rf"({_CODE_NAME}(?:[\s\"'=:>#+\]-]|is|%3[AD]|%20){{1,8}})\d{{3,4}}(?!\d)", re.IGNORECASE
)
_SHORTEST_LABELLED_CODE = len("cvv=123")
# Names of keys and elements whose values the journal hides. Broad, to catch misspellings too.
SECRET_NAME = (
    rf"{_CODE_NAME}|(?<![a-z])pin|pin$|card.?code|cv[vcn]|ccv|csc|security|track.?(\d|data)"
    r"|cryptogram|token|secret|passw|ssn|birth|tax.?id|license"
)

# Any mark may stand between a number's groups, escaped or garbled, but those that end a field.
_BETWEEN_FIELDS = "\"&',:;<=>^|"
_SEPARATOR = re.compile(
    rf"(?:%(?:2[0DEF]|A0|C2)|&nbsp;|\\u(?:00a0|20[0-2][0-9a-f])|[^\w{_BETWEEN_FIELDS}]|[_Â]){{1,3}}"
)
_DIGITS = re.compile(rf"(?:(?<!\d)|(?<=%[0-9A-F]{{2}}))\d(?:(?:{_SEPARATOR.pattern})?\d){{12,26}}")
# The sizes of a number's groups. Allowing any would match telephone numbers and lists of ids.
_EVEN_GROUPS: tuple[list[int], ...] = ([], [1], [2], [4], [5], [8])
_UNEVEN_GROUPS = ([4, 6, 5], [4, 6, 4], [4, 3, 3, 3], [4, 4, 5], [6, 10], [6, 9], [6, 6, 4])
# What a number may run on into: a code, an expiry date, or both.
_TAIL = re.compile(r"\d{3,4}|(0[1-9]|1[0-2])(20)?\d{2,6}|\d\d(0[1-9]|1[0-2])\d{3,4}")
_SHORTEST, _LONGEST = 13, 16
_LONG_NUMBER = re.compile(r"\d{13,}|\d{4}(?:[\s.]\d{4}){3}(?:[\s.]\d{1,3})?")
UUID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
_ID_OR_HASH = re.compile(
    rf"{UUID.pattern}|(?<![0-9a-f])(?=(?:\d*[a-f]){{3}})(?:[0-9a-f]{{32}}){{1,4}}(?![0-9a-f])",
    re.IGNORECASE,
)
_LONGEST_HASH = 128
_MAX_CANDIDATES_CHECKED = 1000  # Past that, all are masked: checking a megabyte takes seconds.
# Matches wherever a code may be, in text without separators and with every digit as a zero.
_CODE_HINT = re.compile(
    rb"(?:c(?:v[vcnd0]|cv|sc|id|av0|ode)|verification)[a-z0]{0,200}[^a-z0]{0,8}(?:is[^a-z0]*)?000"
)
_ASCII_SEPARATORS = bytes(byte for byte in range(128) if _SEPARATOR.fullmatch(chr(byte)))
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)


def masked_number(number: str, _tail: str = "") -> str:
    return "XXXX" + without_separators(number)[-4:]


def is_card_code(name: str, value: object) -> bool:
    """Tell whether a field has both the name and the form of a card's security code."""
    return bool(name and _CODE.fullmatch(str(value)[:20]) and _NAMES_A_CODE.search(name[:200]))


def may_hold_card_data(text: str) -> bool:
    """Rule out most text quickly. It may be JSON, in which case the answer covers every value."""
    if not text.isascii() or "\\" in text or "%" in text or "&nbsp;" in text:
        return True
    digits = text.encode().translate(_DIGITS_AS_ZEROS, _ASCII_SEPARATORS)
    return b"0" * _SHORTEST in digits or bool(_CODE_HINT.search(digits.lower()))


def mask_card_data(text: str) -> str:
    """Mask the card numbers in free text, and each code that has its name before it."""
    if len(text) < _SHORTEST_LABELLED_CODE or not may_hold_card_data(text):
        return text
    return _LABELLED_CODE.sub(_hide_code, mask_card_numbers(text))


def _hide_code(code: re.Match[str]) -> str:
    is_json_number = code[1].rstrip().endswith('":')
    return code[1] + (f'"{HIDDEN}"' if is_json_number else HIDDEN)


def mask_json(value: object, name: str = "") -> object:
    """Copy a JSON value with its card data masked. A pair is read as a name and its value."""
    match value:
        case str():
            return value and (HIDDEN if is_card_code(name, value) else mask_card_data(value))
        case dict():
            return {mask_card_data(key): mask_json(inner, key) for key, inner in value.items()}
        case [str(label), str(inner)]:
            return [mask_json(label, name), mask_json(inner, label)]
        case list() | tuple():
            return [mask_json(inner, name) for inner in value]
        case int() if is_card_code(name, value):
            return HIDDEN
    return value


def mask_card_numbers(text: str, mask: Mask = masked_number) -> str:
    """Mask each number in free text that matches a card brand and passes the Luhn check."""
    pieces: list[str] = []
    copied = position = 0
    for _ in range(_MAX_CANDIDATES_CHECKED):
        run = _DIGITS.search(text, position)
        if run is None:
            return "".join([*pieces, text[copied:]])
        position = run.start() + 1  # If this is no number, one may begin at the next group.
        for number, tail, end in _readings(run):
            if brand_of(number) and passes_luhn(number) and not _is_in_id(text, run.start(), end):
                pieces += [text[copied : run.start()], mask(number, tail)]
                copied = position = end
                break
    return "".join([*pieces, text[copied:position], _DIGITS.sub(HIDDEN, text[position:])])


def mask_long_numbers(text: str) -> str:
    """Mask every long number too, for APIs that take gift cards, which match no brand."""

    def mask(number: re.Match[str]) -> str:
        return masked_number(number[0].replace(".", ""))

    return _LONG_NUMBER.sub(mask, mask_card_numbers(text))


def mask_log_record(record: logging.LogRecord) -> bool:
    """Mask a record's message and traceback. This is a filter for a logger."""
    record.msg, record.args = mask_card_data(record.getMessage()), None
    if record.exc_info:
        record.exc_text = mask_card_data(logging.Formatter().formatException(record.exc_info))
        record.exc_info = None
    return True


def _readings(run: re.Match[str]) -> Iterator[tuple[str, str, int]]:
    """Yield each way to read the start of a run of digits: a number, its tail, and their end."""
    groups = _SEPARATOR.split(run[0])
    ends = [gap.start() for gap in _SEPARATOR.finditer(run[0])] + [len(run[0])]
    for count in range(len(groups), 0, -1):
        whole = [len(group) for group in groups[: count - 1]]
        digits = "".join(str(int(digit)) for digit in "".join(groups[:count]))  # In any script.
        for length in range(min(len(digits), _LONGEST), max(_SHORTEST - 1, sum(whole)), -1):
            tail, sizes = digits[length:], [*whole, length - sum(whole)]
            is_even = len(set(whole)) <= 1 and sizes[-1] <= sizes[0] and whole[:1] in _EVEN_GROUPS
            has_tail = len(digits) > _LONGEST and _TAIL.fullmatch(tail)
            if (is_even or sizes in _UNEVEN_GROUPS) and (has_tail or not tail):
                yield digits[:length], tail, run.start() + ends[count - 1]


def _is_in_id(text: str, start: int, end: int) -> bool:
    """Tell whether the digits are part of a UUID or a hash, which can pass for a card by chance."""
    nearby = _ID_OR_HASH.finditer(text, max(start - _LONGEST_HASH, 0), end + _LONGEST_HASH)
    return any(found.start() <= start and end <= found.end() for found in nearby)
