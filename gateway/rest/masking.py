"""Keeping card numbers, card codes and PINs out of what is stored of a JSON request."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from gateway.errors import Path
from gateway.ledger.instruments import without_separators
from gateway.privacy import HIDDEN, mask_card_numbers, mask_long_numbers, masked_number

# Wide on purpose: it also has to catch a secret under a misspelt key, and binds only the journal.
_SECRET_KEY = re.compile(
    r"(?<![a-z])pin|pin$|cv[vcn]|csc|security|card.?code|token|secret|passw|ssn|birth|tax_id|^value$",
    re.IGNORECASE,
)
_NUMBER_KEY = re.compile(r"num(ber)?$|^pan$", re.IGNORECASE)
_SHORTEST_CARD_NUMBER = 13


def leaves(value: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    if isinstance(value, dict | list) and value:
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(inner, (*path, key))
    else:
        yield path, value


def without_stray_numbers(body: Any) -> Any:
    """A copy in which a card number survives only in a field that is meant for one."""
    sent = (without_separators(str(leaf)) for path, leaf in leaves(body) if _is_for_a_number(path))
    own = [number for number in dict.fromkeys(sent) if len(number) >= _SHORTEST_CARD_NUMBER][:100]

    def mask(text: str) -> str:
        if len(text) < _SHORTEST_CARD_NUMBER:
            return text
        for number in own:
            text = text.replace(number, masked_number(number))
        return mask_card_numbers(text)

    def clean(value: Any, path: Path) -> Any:
        if isinstance(value, dict):
            return {mask(key): clean(inner, (*path, key)) for key, inner in value.items()}
        if isinstance(value, list):
            return [clean(inner, (*path, index)) for index, inner in enumerate(value)]
        masked = mask(str(value))
        return value if masked == str(value) or _is_for_a_number(path) else masked

    return clean(body, ())


def journal_pairs(body: Any, prefix: str = "") -> list[tuple[str, str]]:
    """Each value beside its dotted path."""
    return [
        (mask_long_numbers(prefix + ".".join(map(str, path))), _shown(path, leaf))
        for path, leaf in leaves(body)
        if path
    ]


def _is_for_a_number(path: Path) -> bool:
    return path[-1:] == ("number",) and "metadata" not in path


def _shown(path: Path, leaf: Any) -> str:
    text = str(leaf) if isinstance(leaf, str | Decimal) else json.dumps(leaf)
    keys = [key for key in path if isinstance(key, str)]
    if leaf and any(map(_SECRET_KEY.search, keys)):
        return HIDDEN
    if leaf and keys and _NUMBER_KEY.search(keys[-1]):
        return masked_number(text)
    return mask_long_numbers(text)
