"""How a setting is declared: its default, its type, and the words that explain it."""

import dataclasses
from dataclasses import dataclass
from typing import Any, TypeVar

from marshmallow import fields

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Declaration:
    field: fields.Field[Any]
    label: str
    help: str


def setting(default: T, field: fields.Field[Any], label: str, help: str) -> T:
    metadata = {"declaration": Declaration(field, label, help)}
    return dataclasses.field(default=default, metadata=metadata)


def flag(default: bool, label: str, help: str) -> bool:
    return setting(default, fields.Boolean(), label, help)
