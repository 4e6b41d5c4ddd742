"""A mistake with money, as the audit and the check both report it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from decimal import Decimal
from typing import Any


@dataclass(frozen=True)
class Finding:
    code: str
    severity: str  # An `error` means that money is wrong, and a `warning` that it may be.
    amount: Decimal
    at_risk: str  # Who would lose the amount: the `shopper` or the `merchant`.
    description: str
    advice: str
    transaction_ids: Sequence[str] = ()
    journal_entry_ids: Sequence[str] = ()

    @classmethod
    def of(cls, raw: Mapping[str, Any]) -> Finding:
        known = {name: raw[name] for name in cls.__dataclass_fields__}
        return cls(**{**known, "amount": Decimal(raw["amount"])})

    @property
    def is_error(self) -> bool:
        return self.severity == "error"

    @property
    def stake(self) -> str:
        return f"{self.amount:.2f} at stake, for the {self.at_risk}"

    def __str__(self) -> str:
        return f"{self.severity.title()} {self.code}: {self.stake}. {self.description}"

    def as_json(self) -> dict[str, Any]:
        return {**asdict(self), "amount": f"{self.amount:.2f}"}
