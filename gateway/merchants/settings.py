"""How a merchant's settings are declared and stored, and the few that every API obeys.

A setting is declared once, as a field of a dataclass. Storage, the settings pages, the control API,
the config file and the manual all derive from that declaration.
"""

import dataclasses
import json
from dataclasses import dataclass
from datetime import time
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, Self, TypeVar
from zoneinfo import ZoneInfo

from marshmallow import Schema, fields
from marshmallow.validate import Range

from gateway.values.fields import Currency, Loaded, StrictSchema, Text, TimeOfDay, TimeZone, Whole

if TYPE_CHECKING:
    from gateway.merchants.merchant import Merchant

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


@dataclass(frozen=True, kw_only=True)
class SharedSettings:
    """The settings that belong to no one vendor. Each vendor subclasses this to add its own."""

    # This JSON holds every vendor's settings that differ from their defaults, so a new setting
    # needs no migration.
    stored: str = "{}"

    business_name: str = setting(
        "Test Merchant", Text(max_length=60), "Business name", "Shown on receipts and in e-mail."
    )
    active: bool = flag(
        True,
        "Account is active",
        "An inactive account is refused by every API: reason 13, 401 or 403.",
    )
    currency: str = setting(
        "USD", Currency(), "Currency", "Any other `x_currency_code` gets reason 39."
    )
    cutoff_time: time = setting(
        time(16),
        TimeOfDay(),
        "Transaction Cut-Off Time",
        "When the daily batch settles. If today's has run, a new time applies from tomorrow.",
    )
    time_zone: ZoneInfo = setting(
        ZoneInfo("America/Los_Angeles"),
        TimeZone(),
        "Time Zone",
        "The zone of the cut-off time, of card expiry dates and of the times on pages.",
    )
    issuer_hold_days: int = setting(
        0,
        Whole(validate=Range(0, 30)),
        "Issuer's hold in days",
        "How long a prepaid card waits for its money after a void, or a decline by AVS, card code "
        "or review. Real issuers often take 3.",
    )

    @classmethod
    def of(cls, merchant: "Merchant") -> Self:
        """Return the merchant's values for this class's settings."""
        return cls.load(merchant.settings.stored)

    @classmethod
    @lru_cache(maxsize=512)
    def load(cls, stored: str) -> Self:
        schema = cls.schema()
        own = {name: value for name, value in json.loads(stored).items() if name in schema.fields}
        return cls(stored=stored, **schema.load(own))

    @classmethod
    def declarations(cls) -> dict[str, Declaration]:
        declared = (each for each in dataclasses.fields(cls) if each.metadata)
        return {each.name: each.metadata["declaration"] for each in declared}

    @classmethod
    @cache
    def schema(cls) -> Schema:
        by_name = {name: declared.field for name, declared in cls.declarations().items()}
        return StrictSchema.from_dict(by_name, name="Settings")()

    def check(self) -> None:
        """Raise `ValidationError` for values that are each valid but cannot go together."""

    def with_changes(self, changes: Loaded) -> Self:
        """Return a copy with changes that `schema` has loaded. Raises `ValidationError`."""
        dataclasses.replace(self, **changes).check()
        defaults = type(self)()
        values = json.loads(self.stored) | self.schema().dump(changes)
        for name, value in changes.items():
            if value == getattr(defaults, name):
                del values[name]
        return self.load(json.dumps(values))

    def with_difference(self, old: "SharedSettings", new: "SharedSettings") -> Self:
        """Return a copy in which whatever differs between `old` and `new` is as in `new`."""
        values, before, after = (json.loads(each.stored) for each in (self, old, new))
        kept = {key: value for key, value in values.items() if key in after or key not in before}
        changed = {key: value for key, value in after.items() if (key, value) not in before.items()}
        return self.load(json.dumps(kept | changed))


def combine_settings(*kinds: type[SharedSettings]) -> type[SharedSettings]:
    """Make one class that has the settings of all these vendors."""
    bases = (*reversed(kinds), SharedSettings)
    return dataclasses.make_dataclass("AllSettings", [], bases=bases, frozen=True, kw_only=True)
