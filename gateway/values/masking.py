"""Masking of card data, which is done once, value by value, where a request is read.

Free text loses only real card numbers. An identifier gets a stand-in for one, so that it can still
be matched exactly. The journal and the log, which nothing reads back, hide more.
"""

import logging
import re
from collections.abc import Callable, Iterable
from string import ascii_lowercase
from typing import Any

from gateway.errors import KeyPath
from gateway.ledger.instruments import without_separators
from gateway.values import card_numbers
from gateway.values.card_numbers import Found

HIDDEN = "(hidden)"

# A shorter secret would match by chance elsewhere in its request.
_TRACEABLE_LENGTHS = range(8, 256)
_MAX_SECRETS = 20
_SHORTEST_SECRET = len("cvv=123")
_MARGIN = 128  # No spelling of a number is longer.
# Only this much of a request is searched. Text counts only if it has a long run of digits.
_MAX_CHARACTERS, _MAX_GROUPS_OF_DIGITS = 24 * 1024, 1500

# A bare `cid` is not among these, because it is usually a customer's id.
_CODE_NAME = (
    r"(?:cv[vc]2?|(?<![a-z])(?:cc)?(?:cv[nd2]|ccv|csc|cav2)|(?<![a-z])x_cid"
    r"|(?:card|cc|security)[ _.-]?(?:code|cvn|csc|cid|verification[ _-]?(?:value|code|number)?))"
    r"(?![a-z])"
)
_NAMES_A_CODE = re.compile(_CODE_NAME, re.IGNORECASE)
_CODE = re.compile(r"\s*\d{3,4}\s*")
_END_OF_A_LABEL = r"(?:[\s\"'=:>#+\]-]|is|%3[AD]|%20)"
_AFTER_ITS_LABEL = rf"{_END_OF_A_LABEL}{{1,8}})\d{{3,4}}(?!\d)"
_LABELLED_CODE = re.compile(f"({_CODE_NAME}{_AFTER_ITS_LABEL}", re.IGNORECASE)
# That search is slow, so these two quick ones rule out most text first.
_PART_OF_A_CODE_NAME = re.compile("cv|cs|cid|cav|code|verif")
_DIGITS_AFTER_A_LABEL = re.compile(rf"{_END_OF_A_LABEL}\d{{3}}", re.IGNORECASE)

# The journal hides the values of keys and elements so named. This is broad, to catch misspellings.
SECRET_NAME = (
    rf"{_CODE_NAME}|(?<![a-z])pin|pin$|card.?code|cv[vcn]|ccv|csc|security|track.?(\d|data)"
    r"|cryptogram|token|secret|passw|ssn|birth|tax.?id|license"
)

_STAND_IN = re.compile(r"(XXXX\d{4})([a-z]{5})(?:[a-z]{3})?")
_HIDDEN_BY_OLD_FORMATS = re.compile(
    rf"((?:{_CODE_NAME}|(?<![a-z?&])(?<!amp;)cid(?![a-z])){_AFTER_ITS_LABEL}", re.IGNORECASE
)


class AsTyped(str):
    """Text that masking leaves alone: a URL that we call, or the card number in its own field."""


class Masker:
    """Masks the values of one request, in time that is linear in their size.

    `digest` is the merchant's keyed hash, without which an identifier is masked as free text is.
    `secrets` are the request's own keys and account numbers, which are hidden wherever they recur.
    """

    def __init__(
        self, digest: Callable[[str], str] | None = None, secrets: Iterable[str] = ()
    ) -> None:
        self._digest = digest
        self.secrets = _traceable(secrets) if secrets else []
        self._originals: dict[str, str] = {}  # The keys are the stand-ins.
        self._characters_left, self._groups_left = _MAX_CHARACTERS, _MAX_GROUPS_OF_DIGITS

    @property
    def has_stand_ins(self) -> bool:
        return bool(self._originals)

    def text(self, text: str) -> str:
        """Mask free text, in which a card number becomes `XXXX1111`."""
        if len(text) < _TRACEABLE_LENGTHS.start:  # No number or secret is this short.
            return text
        if card_numbers.may_hold_one(text):
            text = self._replace_numbers(text, lambda found, _: masked_number(found.number))
        for secret in self.secrets:
            text = text.replace(secret, HIDDEN)
        return text

    def identifier(self, text: str) -> str:
        """Mask text that is looked up later, in which a card number becomes `XXXX1111abcdefgh`."""
        if card_numbers.may_hold_one(text):
            text = self._replace_numbers(text, self._stand_in)
        for secret in self.secrets:
            # A gift card's number has no brand, so only its own request tells what it is.
            if secret in text and secret.isdigit() and len(secret) >= card_numbers.SHORTEST:
                text = text.replace(secret, self._stand_in(Found(0, 0, secret, ""), secret))
        return text

    def values(self, loaded: Any) -> Any:
        """Mask what a schema has loaded. Any text in it may be an identifier."""

        def mask(path: KeyPath, text: str) -> str:
            if type(text) is not str:  # It is `AsTyped`, or an enum's member.
                return str(text) if isinstance(text, AsTyped) else text
            is_code = path and is_card_code(str(path[-1]), text)
            return HIDDEN if is_code else self.identifier(text)

        return map_texts(loaded, mask)

    def restore(self, reply: Any) -> Any:
        """Put the numbers back into a reply's values, for the caller who sent them."""
        if not self._originals:
            return reply

        def original(stand_in: re.Match[str]) -> str:
            return self._originals.get(stand_in[0], stand_in[0])

        return map_texts(reply, lambda _, text: _STAND_IN.sub(original, text))

    def excerpt(self, text: str, length: int = _MAX_CHARACTERS // 2) -> str:
        """Shorten and mask text for the journal or the log, hiding labelled card codes too."""
        if len(text) < _SHORTEST_SECRET:
            return text
        is_cut = len(text) > length + _MARGIN
        text = self.text(text[: length + _MARGIN])  # The cut must not split a number unnoticed.
        if _PART_OF_A_CODE_NAME.search(text.lower()) and _DIGITS_AFTER_A_LABEL.search(text):
            text = _LABELLED_CODE.sub(rf"\1{HIDDEN}", text)
        if is_cut:
            text = text[: max(len(text) - _MARGIN, 0)] + "…"
        return text if len(text) <= length else text[: length - 1] + "…"

    def _replace_numbers(self, text: str, mask: Callable[[Found, str], str]) -> str:
        """Mask each real number. What a huge request leaves no time to search is hidden whole."""
        if len(text) > self._characters_left:
            return HIDDEN
        self._characters_left -= len(text)
        pieces, copied = list[str](), 0
        for groups, found in card_numbers.candidates(text):
            self._groups_left -= groups
            if self._groups_left < 0:
                return "".join([*pieces, HIDDEN])
            if found:
                pieces += [text[copied : found.start], mask(found, text[found.start : found.end])]
                copied = found.end
        return "".join([*pieces, text[copied:]])

    def _stand_in(self, found: Found, spelling: str) -> str:
        """Make a mask with five letters for the number's digits, and three for their spelling."""
        if self._digest is None:
            return masked_number(found.number)
        by_digits = _as_letters(self._digest(found.number + found.tail))[:5]
        older = masked_number(found.number) + by_digits
        stand_in = older + _as_letters(self._digest(spelling))[-3:]
        self._originals[stand_in] = self._originals[older] = spelling
        return stand_in


def masked_number(number: str) -> str:
    return "XXXX" + without_separators(number)[-4:]


def mask_card_numbers(text: str) -> str:
    """Mask one free text that is no part of a request's fields, such as a header."""
    return Masker().text(text)


def is_card_code(name: str, value: str) -> bool:
    """Tell whether a field has both the name and the form of a card's security code."""
    return bool(_CODE.fullmatch(value[:20]) and _NAMES_A_CODE.search(name[:200]))


def stored_forms(identifier: str, *, exactly: bool = False) -> list[str]:
    """List how a masked identifier may be stored: as it is, or as formats up to 0010 kept it.

    Those had fewer letters in a stand-in. They also hid more, so that `CID-1001` and `CID-1002`
    became one. Such a form still finds its record, but must not make a new record count as a
    duplicate: for that, ask `exactly`.
    """
    forms = [identifier, with_older_stand_ins(identifier), _STAND_IN.sub(r"\1", identifier)]
    if not exactly:
        forms += [_HIDDEN_BY_OLD_FORMATS.sub(rf"\1{HIDDEN}", each) for each in forms]
    return list(dict.fromkeys(forms))


def with_older_stand_ins(value: Any) -> Any:
    """Give masked values the shorter stand-ins that the JSON APIs stored up to format 0010."""
    return map_texts(value, lambda _, text: _STAND_IN.sub(r"\1\2", text))


def map_texts(value: Any, change: Callable[[KeyPath, str], str], path: KeyPath = ()) -> Any:
    """Copy nested dicts and lists, changing each text. A key is changed too, with no path."""
    if isinstance(value, str):
        return change(path, value)
    if isinstance(value, dict):
        return {
            map_texts(key, change): map_texts(inner, change, (*path, key))
            for key, inner in value.items()
        }
    if type(value) in (list, tuple):
        return type(value)(map_texts(inner, change, path) for inner in value)
    return value


def mask_log_record(record: logging.LogRecord) -> bool:
    """Mask a record's message and traceback. This is a filter for a logger."""
    record.msg, record.args = Masker().excerpt(record.getMessage()), None
    if record.exc_info:
        record.exc_text = Masker().excerpt(logging.Formatter().formatException(record.exc_info))
        record.exc_info = None
    return True


def _traceable(secrets: Iterable[str]) -> list[str]:
    """List the secrets that can be recognized elsewhere in their request."""
    compact = (without_separators(each) for each in secrets if len(each) in _TRACEABLE_LENGTHS)
    whole = (each for each in compact if not each.startswith("XXXX"))  # A mask is no secret.
    traceable = (each for each in whole if len(each) in _TRACEABLE_LENGTHS)
    return list(dict.fromkeys(traceable))[:_MAX_SECRETS]


def _as_letters(digest: str) -> str:
    return "".join(ascii_lowercase[byte % len(ascii_lowercase)] for byte in bytes.fromhex(digest))
