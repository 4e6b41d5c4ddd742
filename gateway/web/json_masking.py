"""What the journal keeps of a JSON request: its values by path, without secrets."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache

from gateway.errors import KeyPath
from gateway.services.journal import MAX_VALUE_LENGTH, request_fields
from gateway.values.masking import HIDDEN, SECRET_NAME, Masker, masked_number

_SECRET_KEY = re.compile(f"{SECRET_NAME}|^value$|_key$", re.IGNORECASE)
_NUMBER_KEY = re.compile(r"num(ber)?$|^pan$", re.IGNORECASE)
_LONG_NUMBER = re.compile(r"\d{13,}|\d{4}(?:[\s.]\d{4}){3}(?:[\s.]\d{1,3})?")
_LONGEST_KEY = 80


def own_numbers(body: object) -> list[str]:
    """List the card and gift card numbers that a request pays with."""
    return [
        str(leaf)
        for path, leaf in _leaves(body)
        if path[-1:] == ("number",) and "metadata" not in path
    ]


def journal_pairs(body: object, prefix: str = "") -> list[tuple[str, str]]:
    """Flatten a body for the journal into dotted paths and values."""

    def pair(found: tuple[KeyPath, object]) -> tuple[str, str]:
        path, leaf = found
        name = prefix + ".".join(str(key)[:_LONGEST_KEY] for key in path)
        return mask_long_numbers(name), _shown(path, leaf)

    return request_fields([found for found in _leaves(body) if found[0]], pair)


def mask_long_numbers(text: str) -> str:
    """Mask every long number for the journal, since a gift card's matches no brand."""
    text = Masker().excerpt(text, MAX_VALUE_LENGTH)
    return _LONG_NUMBER.sub(lambda number: masked_number(number[0].replace(".", "")), text)


def _leaves(value: object, path: KeyPath = ()) -> Iterator[tuple[KeyPath, object]]:
    if isinstance(value, dict | list) and value:
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(inner, (*path, key))
    else:
        yield path, value


def _shown(path: KeyPath, leaf: object) -> str:
    text = str(leaf) if isinstance(leaf, str | Decimal) else json.dumps(leaf)
    keys = [key[:_LONGEST_KEY] for key in path if isinstance(key, str)]
    if leaf and any(map(_names_a_secret, keys)):
        return HIDDEN
    if leaf and keys and _NUMBER_KEY.search(keys[-1]):
        return masked_number(text)
    return mask_long_numbers(text)


@lru_cache(maxsize=256)  # Every leaf asks about each key above it.
def _names_a_secret(key: str) -> bool:
    return bool(_SECRET_KEY.search(key))
