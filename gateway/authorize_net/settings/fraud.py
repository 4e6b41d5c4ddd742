"""The emulated filters of the vendor's Advanced Fraud Detection Suite, and their settings.

`FraudSettings` is the table of filters. To add one, write its check and give it a `_filter` field.
Screening, the settings page, the control API and the config file all follow from that field.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from datetime import timedelta
from functools import cached_property
from ipaddress import ip_address, ip_network
from typing import Any, NamedTuple

from marshmallow.fields import Boolean
from marshmallow.validate import Length, Range

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.settings.account import amount_limit
from gateway.authorize_net.settings.transactions import avs_results, card_code_results
from gateway.ledger.money import format_amount
from gateway.merchants.settings import Declaration, setting
from gateway.values.fields import Choice, Network, Several, Text, Whole
from gateway.values.text import folded

# The mildest action comes first. Of several filters that trigger, the most severe action wins.
FRAUD_ACTIONS = {
    "off": "Off",
    "report": "Process as normal and report",
    "authorize_and_hold": "Authorize and hold for review",
    "hold": "Do not authorize, but hold for review",
    "decline": "Decline the transaction",
}


class Charge(NamedTuple):
    """What a filter may know about a charge."""

    amount: int
    order: Mapping[str, str]  # Each key is a field's name without the `x_`.
    customer_ip: str
    # This tells whether that many charges were tried in that period, from that IP address if any.
    has_reached: Callable[[int, timedelta, str], bool]
    results: Mapping[str, str]  # Once the issuer has answered, `avs` and `ccv` are its letters.


class Finding(NamedTuple):
    """What a filter does to a charge, and why."""

    action: str = "off"
    cause: str = ""
    decline_reason: Reason = Reason.FRAUD_DECLINED


Check = Callable[["FraudSettings", Charge], Finding | None]


class Filter(NamedTuple):
    check: Check
    after_issuer: bool  # If true, it looks only at a card's charge that the issuer has approved.
    setting: str = ""  # This is the name of the setting that turns it on.


def _check_amount(settings: "FraudSettings", charge: Charge) -> Finding | None:
    lower, upper = settings.amount_lower_limit, settings.amount_upper_limit
    if lower is not None and charge.amount < lower:
        return Finding(settings.amount_filter, f"amount_lower_limit is {format_amount(lower)}")
    if upper is not None and charge.amount > upper:
        return Finding(settings.amount_filter, f"amount_upper_limit is {format_amount(upper)}")
    return None


def _velocity_check(limit_name: str, period: timedelta, *, per_ip: bool = False) -> Check:
    """Make the check for a limit's setting. Its action is the setting `<limit_name>_filter`."""

    def check(settings: "FraudSettings", charge: Charge) -> Finding | None:
        if per_ip and not charge.customer_ip:
            return None
        limit, action = getattr(settings, limit_name), getattr(settings, f"{limit_name}_filter")
        if charge.has_reached(limit, period, charge.customer_ip if per_ip else ""):
            return Finding(action, f"the {limit_name} of {limit} had been reached")
        return None

    return check


def _check_addresses(settings: "FraudSettings", charge: Charge) -> Finding | None:
    for part in ("address", "city", "state", "zip", "country"):
        shipping = charge.order.get(f"ship_to_{part}")
        if shipping and folded(shipping) != folded(charge.order.get(part, "")):
            return Finding(settings.mismatch_filter, f"x_ship_to_{part} differs from x_{part}")
    return None


def _check_blocked_ips(settings: "FraudSettings", charge: Charge) -> Finding | None:
    try:
        address = ip_address(charge.customer_ip)
    except ValueError:
        return None
    if any(address in ip_network(network) for network in settings.blocked_ips):
        return Finding("decline", f"{charge.customer_ip} is listed", Reason.IP_BLOCKED)
    return None


def _filter(
    name: str,
    help: str,
    check: Check,
    *,
    kind: Any = None,
    off: object = "off",
    after_issuer: bool = False,
) -> Any:
    """Declare a filter, which is on while its setting differs from `off`.

    `name` is the vendor's, as reports and webhooks give it. The setting is a choice of action,
    unless `kind` is another marshmallow field.
    """
    declaration = Declaration(kind or Choice(FRAUD_ACTIONS), name, help)
    return field(
        default=off, metadata={"declaration": declaration, "filter": Filter(check, after_issuer)}
    )


def _enhanced_filter(result: str, basic_setting: str) -> Any:
    """Declare a filter that acts on the letters in three settings, `enhanced_<result>_<list>`."""
    actions = {"decline": "decline", "hold": "authorize_and_hold", "report": "report"}

    def check(settings: "FraudSettings", charge: Charge) -> Finding | None:
        letter = charge.results[result]
        for suffix, action in actions.items():
            if letter in getattr(settings, name := f"enhanced_{result}_{suffix}"):
                return Finding(action, f"{name} lists the result {letter}")
        return None

    name = f"Enhanced {result.upper()} Handling Filter"
    help = f"Replaces `{basic_setting}`. The most severe list that has the result wins."
    return _filter(name, help, check, kind=Boolean(), off=False, after_issuer=True)


def _count(default: int, label: str) -> int:
    return setting(
        default, Whole(validate=Range(1, 10_000)), label, "One more triggers the filter."
    )


@dataclass(frozen=True, kw_only=True)
class FraudSettings:
    """Each filter, followed by its limits. The settings page shows them in this order."""

    amount_filter: str = _filter(
        "Amount Filter", "Acts on a charge outside the two limits.", _check_amount
    )
    amount_lower_limit: int | None = amount_limit(None, "Lower limit", "Empty means none.")
    amount_upper_limit: int | None = amount_limit(None, "Upper limit", "Empty means none.")
    daily_velocity_filter: str = _filter(
        "Daily Velocity Filter",
        "Counts the charges tried in the last 24 hours.",
        _velocity_check("daily_velocity", timedelta(days=1)),
    )
    daily_velocity: int = _count(100, "Transactions allowed per day")
    hourly_velocity_filter: str = _filter(
        "Hourly Velocity Filter",
        "Counts the charges tried in the last hour.",
        _velocity_check("hourly_velocity", timedelta(hours=1)),
    )
    hourly_velocity: int = _count(20, "Transactions allowed per hour")
    ip_velocity_filter: str = _filter(
        "Transaction IP Velocity Filter",
        "Counts the charges tried with the same `x_customer_ip` in the last hour.",
        _velocity_check("ip_velocity", timedelta(hours=1), per_ip=True),
    )
    ip_velocity: int = _count(5, "Transactions allowed per IP address per hour")
    mismatch_filter: str = _filter(
        "Shipping-Billing Mismatch Filter",
        "Acts when a part of the shipping address differs from the billing address.",
        _check_addresses,
    )
    blocked_ips: tuple[str, ...] = _filter(
        "IP Address Blocking",
        "A charge whose `x_customer_ip` is among these addresses or ranges gets reason 250.",
        _check_blocked_ips,
        kind=Several(Network(), validate=Length(max=1000)),
        off=(),
    )
    fraud_hold_text: str = setting(
        "",
        Text(),
        "Customer response",
        "The text of reasons 252 and 253. Empty means the vendor's own.",
    )
    enhanced_avs_filter: bool = _enhanced_filter("avs", "avs_reject")
    enhanced_avs_report: tuple[str, ...] = setting((), avs_results(), "Report", "Reason 1.")
    enhanced_avs_hold: tuple[str, ...] = setting(
        tuple("BERGUSN"), avs_results(), "Authorize and hold", "Reason 253."
    )
    enhanced_avs_decline: tuple[str, ...] = setting((), avs_results(), "Decline", "Reason 27.")
    enhanced_ccv_filter: bool = _enhanced_filter("ccv", "card_code_reject")
    enhanced_ccv_report: tuple[str, ...] = setting((), card_code_results(), "Report", "Reason 1.")
    enhanced_ccv_hold: tuple[str, ...] = setting(
        ("N",), card_code_results(), "Authorize and hold", "Reason 253."
    )
    enhanced_ccv_decline: tuple[str, ...] = setting(
        (), card_code_results(), "Decline", "Reason 65."
    )

    @cached_property
    def active_filters(self) -> dict[str, Filter]:
        """Each filter that is on, by the filter's name."""
        return {
            each.metadata["declaration"].label: each.metadata["filter"]._replace(setting=each.name)
            for each in fields(FraudSettings)
            if "filter" in each.metadata and getattr(self, each.name) != each.default
        }


# The enhanced filters have settings pages of their own.
FRAUD_SETTING_NAMES = [
    each.name for each in fields(FraudSettings) if not each.name.startswith("enhanced_")
]
