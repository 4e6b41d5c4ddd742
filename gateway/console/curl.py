"""Rebuilding a journalled request as a curl command, with shell variables for what was masked."""

import json
import re
import shlex
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote, quote_plus, urlencode

from flask import request

from gateway.store.records import JournalEntry
from gateway.values.masking import HIDDEN
from gateway.values.text import to_wire

_MASKED_NUMBER = re.compile(r"XXXX([0-9]{4})")
# This marks both ends of a variable's name. No request can hold it, since it is no character.
_MARK = "\ud800"
_VARIABLE_NAMES = {"TRAN_KEY": "TRANSACTION_KEY"}
# Any other field's variable gets a prefix, or a caller could name one of the tester's own.
_PLAIN_VARIABLES = ("TRANSACTION_KEY", "CLIENT_KEY", "CARD_CODE", "SECURITY_CODE", "PIN")
_LITERALS: dict[str, object] = {"true": True, "false": False, "null": None, "[]": [], "{}": {}}
_NUMERIC_KEY = re.compile(r"(amount|quantity|count)$", re.IGNORECASE)


def bearer_header() -> str:
    return f"Authorization: Bearer {variable('TOKEN')}"


def variable(name: str) -> str:
    """Make a placeholder, which `command` turns into a shell variable. Other text stays text."""
    return f"{_MARK}{name}{_MARK}"


def url_encoded(text: str) -> str:
    """Encode text for a query string, unless it is a placeholder."""
    return text if _MARK in text else quote_plus(to_wire(text))


def with_placeholder(name: str, value: str) -> str:
    """Replace a masked value by a shell variable that is named for its field."""
    if digits := _MASKED_NUMBER.fullmatch(value):
        return variable(f"NUMBER_{digits[1]}")
    if value != HIDDEN:
        return value
    field = re.sub(r"(?<=[a-z])(?=[A-Z])|\W", "_", name.rpartition(".")[2], flags=re.ASCII).upper()
    field = field.removeprefix("X_")
    field = _VARIABLE_NAMES.get(field, field)
    prefix = "" if field in _PLAIN_VARIABLES else "HIDDEN_"
    indexes = "".join(f"_{key}" for key in name.split(".") if key.isascii() and key.isdigit())
    return variable(f"{prefix}{field}{indexes}")


def command(path: str, options: Iterable[tuple[str, str]]) -> str:
    lines = [f"curl {shlex.quote(request.url_root.removesuffix('/') + path)}"]
    lines += [f"  {flag} {_quoted(value)}".rstrip() for flag, value in options]
    return " \\\n".join(lines)


def for_json_api(
    entry: JournalEntry, roots: Iterable[str], *options: tuple[str, str]
) -> str | None:
    """Rebuild a JSON API call whose path is under one of `roots`. `options` carry credentials."""
    is_below = any(f"{entry.path}/".startswith(f"{root}/") for root in roots)
    if not (is_below and entry.summary.startswith(f"{entry.method} /")):
        return None
    query = [(name[1:], value) for name, value in entry.request if name.startswith("?")]
    body: dict[str, Any] = {}
    for name, value in (pair for pair in entry.request if not pair[0].startswith("?")):
        _insert(body, name.split("."), _typed(name, with_placeholder(name, value)))
    text = json.dumps(_with_lists(body), ensure_ascii=False)
    content = [("-H", "Content-Type: application/json"), ("--data-raw", text)] if body else []
    path = quote(entry.path) + (f"?{urlencode(query)}" if query else "")
    return command(path, [("-X", entry.method), *options, *content])


def _quoted(text: str) -> str:
    """Quote text for a shell, which expands only its placeholders and stops at an unset one."""
    pieces = enumerate(text.split(_MARK))  # Every second piece is a variable's name.
    return "".join(f'"${{{each}:?}}"' if n % 2 else shlex.quote(each) for n, each in pieces if each)


def _typed(name: str, value: str) -> object:
    """Guess a value's JSON type, which the journal does not keep."""
    if "metadata." in name:
        return value
    is_number = _NUMERIC_KEY.search(name) and value.isascii() and value.isdigit()
    return int(value) if is_number else _LITERALS.get(value, value)


def _insert(tree: dict[str, Any], keys: list[str], value: object) -> None:
    for key in keys[:-1]:
        if not isinstance(tree.get(key), dict) or not tree[key]:
            tree[key] = {}
        tree = tree[key]
    tree[keys[-1]] = value


def _with_lists(value: object) -> object:
    """Turn each object whose keys count from 0 back into a list."""
    if not (isinstance(value, dict) and value):
        return value
    members = {key: _with_lists(inner) for key, inner in value.items()}
    is_list = list(members) == [str(index) for index in range(len(members))]
    return list(members.values()) if is_list else members
