"""Every merchant setting, declared once. Storage, the control API and the docs derive from this."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from marshmallow import ValidationError

from gateway.authorize_net.settings.account import EmulatorSettings
from gateway.authorize_net.settings.fraud import FraudSettings
from gateway.authorize_net.settings.pages import PageSettings
from gateway.authorize_net.settings.transactions import TransactionSettings
from gateway.ccg.settings import WalletSettings
from gateway.fields import StrictSchema
from gateway.gr4vy.settings import GiftCardSettings
from gateway.merchants.settings import Declaration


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
