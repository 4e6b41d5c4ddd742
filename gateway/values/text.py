"""Text helpers, above all for text that must go back out as the bytes that came in.

Legacy shops send UTF-8 or Latin-1 without saying which. Bytes that are not UTF-8 are carried as
surrogate escapes, so `to_wire(from_wire(data)) == data`. Anything shown to a person, or put in a
text column, goes through `readable` first.
"""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from gateway.values.masking import Masker

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NOT_TEXT = re.compile(r"[\x00\ud800-\udfff]")
_CONTROLS_TO_SPACES = bytes.maketrans(bytes(range(32)), b" " * 32)


def from_wire(data: bytes) -> str:
    return data.decode("utf-8", "surrogateescape")


def to_wire(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def readable(text: str) -> str:
    """Decode wire text for display: as UTF-8 where it is valid, else as Windows-1252."""
    if text.isascii():
        return text
    data = to_wire(text)
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def is_storable(text: str) -> bool:
    """Tell whether a text column can hold it. Drivers refuse other text even in a query."""
    return not _NOT_TEXT.search(text)


def for_xml(text: str) -> str:
    """Make text readable, and blank the characters that XML cannot hold even escaped."""
    return _NOT_XML.sub(" ", readable(text))


def without_controls(text: str) -> str:
    """Replace control characters with spaces, so that they cannot break a reply's one line."""
    return text if text.isprintable() else from_wire(to_wire(text).translate(_CONTROLS_TO_SPACES))


def cut(text: str, max_bytes: int) -> str:
    """Shorten to a count of bytes without splitting a character."""
    kept = text[:max_bytes]
    while len(to_wire(kept)) > max_bytes:
        kept = kept[:-1]
    return kept


def one_line(text: str) -> str:
    """Make text readable, escaping control characters so that they cannot forge a log line."""
    if text.isprintable():
        return text
    return _CONTROL_CHARACTERS.sub(lambda match: ascii(match[0])[1:-1], readable(text))


def folded(text: str) -> str:
    """Normalize case and spacing, for comparing what people typed."""
    return " ".join(readable(text).replace("\0", " ").casefold().split())


def shorten(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def capitalized(text: str) -> str:
    """Capitalize the first letter and, unlike `str.capitalize`, leave the rest alone."""
    return text[:1].upper() + text[1:]


def counted(number: float, noun: str) -> str:
    """Write a number with its noun, such as `1 second` or `1,200 payments`."""
    return f"{number:,.12g} {noun}{'' if number == 1 else 's'}"


def nearest(typed: str, known: Iterable[str], longest: int = 80) -> str | None:
    """Find the known word that was probably meant. For speed, only the start is compared."""
    return next(iter(get_close_matches(typed[:longest], list(known), n=1)), None)


def quote(value: str, length: int = 80) -> str:
    """Quote a caller's value for an explanation: masked, shortened and on one line."""
    return f'"{one_line(Masker().excerpt(value, length))}"'
