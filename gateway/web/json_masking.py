"""Masking of card numbers, card codes and PINs in what is stored of a JSON request."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from string import ascii_lowercase

from gateway.errors import KeyPath
from gateway.ledger.instruments import without_separators
from gateway.merchants.merchant import Merchant
from gateway.services.journal import masked_fields
from gateway.values.masking import (
    HIDDEN,
    SECRET_NAME,
    Mask,
    mask_card_numbers,
    mask_long_numbers,
    masked_number,
)

_SECRET_KEY = re.compile(f"{SECRET_NAME}|^value$|_key$", re.IGNORECASE)
_NUMBER_KEY = re.compile(r"num(ber)?$|^pan$", re.IGNORECASE)
_SHORTEST_CARD_NUMBER = 13
_MAX_NUMBERS = 100
_LONGEST_KEY = 80


def leaves(value: object, path: KeyPath = ()) -> Iterator[tuple[KeyPath, object]]:
    if isinstance(value, dict | list) and value:
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(inner, (*path, key))
    else:
        yield path, value


class Placeholders:
    """Stand-ins for the values in one request that look like card numbers.

    An order number may look like one. Its stand-in is stored instead, and is the same every time,
    so that the order can still be found.
    """

    def __init__(self, merchant: Merchant) -> None:
        self._merchant = merchant
        self._numbers: dict[str, str] = {}

    def of(self, number: str, tail: str = "") -> str:
        digest = bytes.fromhex(self._merchant.digest(number + tail))
        letters = "".join(ascii_lowercase[byte % len(ascii_lowercase)] for byte in digest[:5])
        placeholder = masked_number(number) + letters
        self._numbers[placeholder] = number + tail
        return placeholder

    def restore(self, reply: str) -> str:
        """Put the original values back into the reply to the caller who sent them."""
        for placeholder, number in islice(self._numbers.items(), _MAX_NUMBERS):
            reply = reply.replace(placeholder, json.dumps(number)[1:-1])
        return reply


def without_stray_numbers(body: object, placeholder: Mask = masked_number) -> object:
    """Copy a body, masking card numbers everywhere but in the fields that are meant for one."""
    sent = (without_separators(str(leaf)) for path, leaf in leaves(body) if _is_for_a_number(path))
    long_enough = (number for number in dict.fromkeys(sent) if len(number) >= _SHORTEST_CARD_NUMBER)
    own = list(islice(long_enough, _MAX_NUMBERS))

    def mask(text: str) -> str:
        if len(text) < _SHORTEST_CARD_NUMBER:
            return text
        for number in own:
            text = text.replace(number, placeholder(number, ""))
        return mask_card_numbers(text, placeholder)

    def clean(value: object, path: KeyPath) -> object:
        if isinstance(value, dict):
            return {mask(key): clean(inner, (*path, key)) for key, inner in value.items()}
        if isinstance(value, list):
            return [clean(inner, (*path, index)) for index, inner in enumerate(value)]
        masked = mask(str(value))
        return value if masked == str(value) or _is_for_a_number(path) else masked

    return clean(body, ())


def journal_pairs(body: object, prefix: str = "") -> list[tuple[str, str]]:
    """Flatten a body for the journal into dotted paths and masked values."""

    def pair(found: tuple[KeyPath, object]) -> tuple[str, str]:
        path, leaf = found
        name = prefix + ".".join(str(key)[:_LONGEST_KEY] for key in path)
        return mask_long_numbers(name), _shown(path, leaf)

    return masked_fields([found for found in leaves(body) if found[0]], pair)


def _is_for_a_number(path: KeyPath) -> bool:
    return path[-1:] == ("number",) and "metadata" not in path


def _shown(path: KeyPath, leaf: object) -> str:
    text = str(leaf) if isinstance(leaf, str | Decimal) else json.dumps(leaf)
    keys = [key[:_LONGEST_KEY] for key in path if isinstance(key, str)]
    if leaf and any(map(_SECRET_KEY.search, keys)):
        return HIDDEN
    if leaf and keys and _NUMBER_KEY.search(keys[-1]):
        return masked_number(text)
    return mask_long_numbers(text)
