"""Authorize.Net's settings, in one class."""

from dataclasses import dataclass

from marshmallow import ValidationError

from gateway.authorize_net.settings.account import ERAS, AccountSettings, Era
from gateway.authorize_net.settings.fraud import FraudSettings
from gateway.authorize_net.settings.pages import PageSettings
from gateway.authorize_net.settings.subscriptions import SubscriptionSettings
from gateway.authorize_net.settings.transactions import TransactionSettings
from gateway.merchants.settings import SharedSettings


@dataclass(frozen=True, kw_only=True)
class Settings(
    AccountSettings,
    FraudSettings,
    PageSettings,
    SubscriptionSettings,
    TransactionSettings,
    SharedSettings,
):
    @property
    def era_rules(self) -> Era:
        return ERAS[self.era]

    def check(self) -> None:
        super().check()
        lower, upper = self.amount_lower_limit, self.amount_upper_limit
        if lower is not None and upper is not None and upper < lower:
            raise ValidationError({"amount_upper_limit": ["This is below the lower limit."]})


DEFAULTS = Settings()
