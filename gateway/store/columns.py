"""Column types that load as the ledger's own values, and store the same on every database."""

import json
from collections.abc import Callable
from dataclasses import asdict, replace
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from functools import partial
from typing import Any

from sqlalchemy import (
    BigInteger,
    ColumnElement,
    Dialect,
    Integer,
    Text,
    TypeDecorator,
    case,
    or_,
    type_coerce,
)

from gateway.ledger.cards import GiftTerms
from gateway.merchants.settings import SharedSettings
from gateway.values.fields import Loaded

# SQLite numbers rows by itself only when the key is declared INTEGER, which has 64 bits there.
Id = BigInteger().with_variant(Integer(), "sqlite")
MAX_ID = 2**63 - 1

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)

Convert = Callable[[Any], Any]
_encode_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class Converted(TypeDecorator[Any]):
    """A value stored as a plain integer or text. Neither conversion ever sees None."""

    impl: type[Text] | type[BigInteger] = Text
    cache_ok = True

    def __init__(self, store: Convert, load: Convert) -> None:
        super().__init__()
        self.store, self.load = store, load

    def process_bind_param(self, value: object, dialect: Dialect) -> object:
        return None if value is None else self.store(value)

    def process_result_value(self, value: object, dialect: Dialect) -> object:
        return None if value is None else self.load(value)


class _Number(Converted):
    impl = BigInteger
    cache_ok = True


def gift_as_json(terms: GiftTerms) -> Loaded:
    return asdict(terms) | {"expires_at": terms.expires_at and terms.expires_at.isoformat()}


def gift_from_json(stored: Loaded) -> GiftTerms:
    expires_at = stored["expires_at"] and datetime.fromisoformat(stored["expires_at"])
    return replace(GiftTerms(**stored), expires_at=expires_at or None)


def to_microseconds(moment: datetime) -> int:
    return (moment - EPOCH) // _MICROSECOND


def from_microseconds(count: int) -> datetime:
    return EPOCH + count * _MICROSECOND


def enum_of(enum: type[StrEnum]) -> Converted:
    return Converted(str, {member.value: member for member in enum}.__getitem__)


# Both are stored in microseconds. An instant counts them from 1970 in UTC.
Duration = _Number(lambda span: span // _MICROSECOND, lambda count: count * _MICROSECOND)
Instant = _Number(to_microseconds, from_microseconds)
Flag = _Number(int, bool)
# A sum is stored as digits, because a hundred of the largest amounts would overflow 64 bits.
Total = Converted(str, int)
# JSON is stored as ASCII text, because a native column cannot hold all bytes that callers send.
Json = Converted(_encode_json, json.loads)
Settings = Converted(lambda settings: settings.stored, SharedSettings.load)
Gift = Converted(
    lambda terms: json.dumps(gift_as_json(terms)), lambda text: gift_from_json(json.loads(text))
)


def holds_text(json_column: ColumnElement[Any], text: str) -> ColumnElement[bool]:
    """Match the rows whose JSON has this whole text as a value, in any letter case."""
    holds = partial(type_coerce(json_column, Text).icontains, autoescape=True)
    quoted = json.dumps(text)
    # The first test is enough for most rows. The others leave out a key, which a colon follows.
    return holds(quoted) & or_(*(holds(quoted + mark) for mark in ",]}"))


def moved_back(step: timedelta, *columns: ColumnElement[Any]) -> dict[Any, ColumnElement[Any]]:
    """Build an UPDATE's values that add a negative step to instants. They stop at 1970."""
    moved = {each: type_coerce(each, BigInteger) + step // _MICROSECOND for each in columns}
    return {column: case((moment > 0, moment), else_=0) for column, moment in moved.items()}
