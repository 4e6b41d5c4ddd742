"""Masking of card and account numbers, card codes and keys in a request, valid or not."""

import re
from collections.abc import Iterator
from functools import lru_cache

from gateway.authorize_net.requests.request import Pair
from gateway.authorize_net.xml.parser import Node, parse_extra_options
from gateway.ledger.instruments import without_separators
from gateway.services.journal import masked_fields
from gateway.values.masking import (
    HIDDEN,
    SECRET_NAME,
    SHORTEST_TRACEABLE_SECRET,
    mask_card_numbers,
    masked_number,
)

Path = tuple[str, ...]

ROOT_LABEL = "(root element)"  # The journal lists a request's root under this name.

_NUMBER = re.compile(r"(card|account|acct|cc).?(num|no\b)|^number$|^pan$", re.IGNORECASE)
_SECRET = re.compile(
    f"{SECRET_NAME}|key|opaque|emv|authenticationValue|^payment$|^merchantAuthentication$",
    re.IGNORECASE,
)
# The only elements of the credentials and of a payment that are shown.
_HARMLESS = frozenset(
    {"name", "expirationDate", "accountType", "routingNumber", "nameOnAccount"}
    | {"echeckType", "bankName", "checkNumber", "dataDescriptor", "zip", "fullName"}
)
_NAMED_VALUES = {"userField": ("name", "value"), "setting": ("settingName", "settingValue")}
_MOST_SECRETS_TRACED = 20


class Masker:
    def __init__(self, root: Node | None) -> None:
        self._leaves = list(_leaves(root, ())) if root else []
        secrets = (without_separators(text) for path, text in self._leaves if _is_secret(path))
        traceable = (each for each in secrets if _is_traceable(each))
        self._secrets = list(dict.fromkeys(traceable))[:_MOST_SECRETS_TRACED]

    def pairs(self) -> list[Pair]:
        """List each masked value with its dotted path, for the journal."""
        return masked_fields(
            self._leaves, lambda leaf: (self.text(".".join(leaf[0])), self.value(*leaf))
        )

    def value(self, path: Path, text: str) -> str:
        if text and _NUMBER.search(path[-1]):
            return masked_number(text)
        return HIDDEN if text and _is_secret(path) else self.text(text)

    def text(self, text: str) -> str:
        """Mask a text that may repeat a part of the request."""
        text = mask_card_numbers(text)
        for secret in self._secrets:
            text = text.replace(secret, HIDDEN)
        return text


def _is_traceable(secret: str) -> bool:
    return len(secret) >= SHORTEST_TRACEABLE_SECRET and not secret.startswith("XXXX")


def _is_secret(path: Path) -> bool:
    if _NUMBER.search(path[-1]):
        return True
    return path[-1] not in _HARMLESS and any(map(_names_a_secret, path))


@lru_cache(maxsize=256)  # Every leaf asks about each of its ancestors.
def _names_a_secret(name: str) -> bool:
    return bool(_SECRET.search(name))


def _leaves(node: Node, path: Path) -> Iterator[tuple[Path, str]]:
    for child in node.children:
        if child.name in _NAMED_VALUES and child.children:
            name, value = map(child.text_at, _NAMED_VALUES[child.name])
            yield (*path, name[:80]), value
        elif child.name == "extraOptions":  # It holds `x_` fields, of which some are secret.
            for name, value in parse_extra_options(child.text):
                yield (*path, child.name, name[:80]), value
        elif child.children:
            yield from _leaves(child, (*path, child.name[:80]))
        else:
            yield (*path, child.name[:80]), child.text.strip()
