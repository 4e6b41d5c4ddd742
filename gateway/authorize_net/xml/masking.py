"""Masking of an XML request: what its call gets, and what the journal keeps."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import cast

from gateway.authorize_net.requests.request import Pair
from gateway.authorize_net.xml.calls import Content
from gateway.authorize_net.xml.parser import Node, parse_extra_options
from gateway.errors import KeyPath
from gateway.services.journal import request_fields
from gateway.values.masking import (
    HIDDEN,
    SECRET_NAME,
    Masker,
    map_texts,
    masked_number,
)

Path = tuple[str, ...]

ROOT_LABEL = "(root element)"  # The journal lists a request's root under this name.

_NUMBER = re.compile(r"(card|account|acct|cc).?(num|no\b)|^number$|^pan$", re.IGNORECASE)
_SECRET = re.compile(
    f"{SECRET_NAME}|key|opaque|emv|authenticationValue|^payment$|^merchantAuthentication$",
    re.IGNORECASE,
)
# Of the credentials and of a payment, the journal shows only these elements.
_HARMLESS = frozenset(
    {"name", "expirationDate", "accountType", "routingNumber", "nameOnAccount"}
    | {"echeckType", "bankName", "checkNumber", "dataDescriptor", "zip", "fullName"}
)
_NAMED_VALUES = {"userField": ("name", "value"), "setting": ("settingName", "settingValue")}
# These are looked up later, so they keep any digits that the request's account number has too.
_IDENTIFIER = re.compile(r"id|invoiceNumber|routingNumber|(?!refId)\w+Id")
_IDENTIFIERS_IN_A_PROFILE = {  # These too tell customers apart.
    (*parent, name)
    for parent in ((), ("profile",), ("customer",))
    for name in ("description", "email")
}
_AS_TYPED = frozenset(
    {"merchantAuthentication", "cardNumber", "accountNumber", "cardCode", "opaqueData", "taxId"}
    | {"number", "dateOfBirth", "amount", "trialAmount"}
    # These are masked once they have been parsed further, as a form or as a hosted page's options.
    | {"transactionRequest", "transaction", "extraOptions", "settingValue"}
)


def masked_body(body: Content, masker: Masker) -> Content:
    """Mask the values of a valid request."""

    def mask(path: KeyPath, text: str) -> str:
        if not path or _AS_TYPED.intersection(path):
            return text
        is_identifier = _IDENTIFIER.fullmatch(str(path[-1])) or path in _IDENTIFIERS_IN_A_PROFILE
        return masker.identifier(text) if is_identifier else masker.text(text)

    return cast(Content, map_texts(body, mask))


def for_journal(root: Node | None) -> tuple[list[Pair], list[str]]:
    """List a request's values by their dotted paths, valid or not, and also the secrets in it."""
    if root is None:
        return [], []
    leaves = list(_leaves(root, ()))
    pairs = request_fields(leaves, lambda leaf: (".".join(leaf[0]), without_secret(*leaf)))
    secrets = [text for path, text in leaves if _is_secret(path)]
    return [*pairs, (ROOT_LABEL, root.name)], secrets


def without_secret(path: Path, text: str) -> str:
    if text and _NUMBER.search(path[-1]):
        return masked_number(text)
    return HIDDEN if text and _is_secret(path) else text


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
