"""The filters of the vendor's Advanced Fraud Detection Suite that are emulated."""

from dataclasses import dataclass
from functools import cached_property

from marshmallow.validate import Length, Range

from gateway.authorize_net.settings.account import amount_limit
from gateway.merchants.settings import setting
from gateway.values.fields import Choice, Network, Several, Text, Whole

# Mildest first. Of several filters that trigger, the most severe action wins.
FRAUD_ACTIONS = {
    "off": "Off",
    "report": "Process as normal and report",
    "authorize_and_hold": "Authorize and hold for review",
    "hold": "Do not authorize, but hold for review",
    "decline": "Decline the transaction",
}


def _action(label: str, help: str) -> str:
    return setting("off", Choice(FRAUD_ACTIONS), label, help)


def _count(default: int, label: str) -> int:
    return setting(
        default, Whole(validate=Range(1, 10_000)), label, "One more triggers the filter."
    )


@dataclass(frozen=True, kw_only=True)
class FraudSettings:
    amount_filter: str = _action("Amount Filter", "Acts on a charge outside the two limits.")
    amount_lower_limit: int | None = amount_limit(None, "Lower limit", "Empty means none.")
    amount_upper_limit: int | None = amount_limit(None, "Upper limit", "Empty means none.")
    daily_velocity_filter: str = _action(
        "Daily Velocity Filter", "Counts the charges tried in the last 24 hours."
    )
    daily_velocity: int = _count(100, "Transactions allowed per day")
    hourly_velocity_filter: str = _action(
        "Hourly Velocity Filter", "Counts the charges tried in the last hour."
    )
    hourly_velocity: int = _count(20, "Transactions allowed per hour")
    ip_velocity_filter: str = _action(
        "Transaction IP Velocity Filter",
        "Counts the charges tried with the same `x_customer_ip` in the last hour.",
    )
    ip_velocity: int = _count(5, "Transactions allowed per IP address per hour")
    mismatch_filter: str = _action(
        "Shipping-Billing Mismatch Filter",
        "Acts when a part of the shipping address differs from the billing address.",
    )
    blocked_ips: tuple[str, ...] = setting(
        (),
        Several(Network(), validate=Length(max=1000)),
        "IP Address Blocking",
        "A charge whose `x_customer_ip` is among these addresses or ranges gets reason 250.",
    )
    fraud_hold_text: str = setting(
        "",
        Text(),
        "Customer response",
        "The text of reasons 252 and 253. Empty means the vendor's own.",
    )

    @cached_property
    def screens_for_fraud(self) -> bool:
        actions = {self.amount_filter, self.mismatch_filter, self.ip_velocity_filter}
        actions |= {self.daily_velocity_filter, self.hourly_velocity_filter}
        return bool(self.blocked_ips) or actions != {"off"}
