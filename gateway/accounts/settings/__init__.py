"""Every merchant setting, declared once. Storage, the control API and the docs derive from this."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from marshmallow import ValidationError

from gateway.accounts.settings.declaring import Declaration
from gateway.accounts.settings.emulator import EmulatorSettings
from gateway.accounts.settings.fraud import FraudSettings
from gateway.accounts.settings.gift_cards import GiftCardSettings
from gateway.accounts.settings.pages import PageSettings
from gateway.accounts.settings.transactions import TransactionSettings
from gateway.accounts.settings.wallet import WalletSettings
from gateway.accounts.values import StrictSchema


@dataclass(frozen=True, kw_only=True)
class Settings(
    WalletSettings,
    GiftCardSettings,
    EmulatorSettings,
    FraudSettings,
    PageSettings,
    TransactionSettings,
):
    pass


DECLARATIONS: Mapping[str, Declaration] = {
    field.name: field.metadata["declaration"] for field in dataclasses.fields(Settings)
}
DEFAULTS = Settings()
SettingsSchema = StrictSchema.from_dict(
    {name: declaration.field for name, declaration in DECLARATIONS.items()}, name="Settings"
)


def with_changes(settings: Settings, changes: Mapping[str, Any]) -> Settings:
    """Raises `ValidationError` for values that are each valid but cannot go together."""
    changed = dataclasses.replace(settings, **changes)
    lower, upper = changed.amount_lower_limit, changed.amount_upper_limit
    if lower is not None and upper is not None and upper < lower:
        raise ValidationError({"amount_upper_limit": ["This is below the lower limit."]})
    return changed
