"""Column types that hand back the ledger's own values, and store the same on every database."""

import json
from collections.abc import Callable
from dataclasses import asdict
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from functools import lru_cache
from typing import Any

from sqlalchemy import BigInteger, Dialect, Integer, Text, TypeDecorator

from gateway.authorize_net.settings import DEFAULTS, Settings, SettingsSchema
from gateway.ledger.cards import GiftTerms

# SQLite numbers rows by itself only when the key is declared INTEGER, which has 64 bits there.
Id = BigInteger().with_variant(Integer(), "sqlite")
MAX_ID = 2**63 - 1

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)
_SETTINGS = SettingsSchema()

Convert = Callable[[Any], Any]


class Converted(TypeDecorator[Any]):
    """A value stored as a plain integer or text. Neither conversion ever sees None."""

    impl: Any = Text
    cache_ok = True

    def __init__(self, store: Convert, load: Convert) -> None:
        super().__init__()
        self.store, self.load = store, load

    def process_bind_param(self, value: Any, dialect: Dialect) -> Any:
        return None if value is None else self.store(value)

    def process_result_value(self, value: Any, dialect: Dialect) -> Any:
        return None if value is None else self.load(value)


class _Number(Converted):
    impl = BigInteger
    cache_ok = True


@lru_cache(maxsize=256)
def _dump_settings(settings: Settings) -> str:
    defaults = _SETTINGS.dump(DEFAULTS)
    return json.dumps({k: v for k, v in _SETTINGS.dump(settings).items() if v != defaults[k]})


@lru_cache(maxsize=256)
def _load_settings(text: str) -> Settings:
    return Settings(**_SETTINGS.load(json.loads(text)))


def gift_as_json(terms: GiftTerms) -> dict[str, Any]:
    return asdict(terms) | {"expires_at": terms.expires_at and terms.expires_at.isoformat()}


def gift_from_json(kept: dict[str, Any]) -> GiftTerms:
    expires_at: Any = kept["expires_at"] and datetime.fromisoformat(kept["expires_at"])
    return GiftTerms(**kept | {"expires_at": expires_at})


def to_microseconds(moment: datetime) -> int:
    return (moment - EPOCH) // _MICROSECOND


def from_microseconds(count: int) -> datetime:
    return EPOCH + count * _MICROSECOND


def word(words: type[StrEnum]) -> Converted:
    return Converted(str, {member.value: member for member in words}.__getitem__)


# Microseconds, and microseconds since 1970 in UTC.
Duration = _Number(lambda span: span // _MICROSECOND, lambda count: count * _MICROSECOND)
Instant = _Number(to_microseconds, from_microseconds)
Flag = _Number(int, bool)
# A sum of cents, as digits: a hundred of the largest amounts would overflow 64 bits.
Total = Converted(str, int)
# ASCII-only text, which unlike a native JSON column can hold any bytes that a caller sent.
Json = Converted(json.JSONEncoder(separators=(",", ":"), check_circular=False).encode, json.loads)
# Only the settings that differ from their defaults, so that a new one needs no migration.
ChangedSettings = Converted(_dump_settings, _load_settings)
Gift = Converted(
    lambda terms: json.dumps(gift_as_json(terms)), lambda text: gift_from_json(json.loads(text))
)
