"""The fraud filters, which look at a charge before its issuer does."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from ipaddress import ip_address, ip_network

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.fraud import FRAUD_ACTIONS
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import folded

_COMPARED = ("address", "city", "state", "zip", "country")
_LABELS = {name: declared.label for name, declared in Settings.declarations().items()}
_HOUR, _DAY = timedelta(hours=1), timedelta(days=1)


@dataclass(frozen=True, slots=True)
class Finding:
    action: str = "off"
    cause: str = ""
    decline_reason: Reason = Reason.FRAUD_DECLINED


def screen(work: UnitOfWork, payment: Payment) -> Finding:
    """Run the filters, and note in the payment's details which ones triggered."""
    settings = Settings.of(work.merchant)
    causes = dict(_triggered(work, payment)) if settings.screens_for_fraud else {}
    if not causes:
        return Finding()
    actions = {
        name: "decline" if name == "blocked_ips" else getattr(settings, name) for name in causes
    }
    action = max(actions.values(), key=list(FRAUD_ACTIONS).index)
    details = PaymentDetails(payment)
    details.fraud_action = action
    details.fraud_filters = {_LABELS[name]: actions[name] for name in causes}
    cause = "; ".join(f"{_LABELS[name]}: {why}" for name, why in causes.items())
    reason = Reason.IP_BLOCKED if "blocked_ips" in causes else Reason.FRAUD_DECLINED
    return Finding(action, cause, reason)


def _triggered(work: UnitOfWork, payment: Payment) -> Iterator[tuple[str, str]]:
    """Yield the setting of each filter that triggers, and why it does."""
    settings, order = Settings.of(work.merchant), PaymentDetails(payment).order
    customer_ip = order.customer_ip.strip()
    if _is_among(customer_ip, settings.blocked_ips):
        yield "blocked_ips", f"{customer_ip} is listed"

    if settings.amount_filter != "off":
        lower, upper = settings.amount_lower_limit, settings.amount_upper_limit
        if lower is not None and payment.requested < lower:
            yield "amount_filter", f"the lower limit is {format_amount(lower)}"
        elif upper is not None and payment.requested > upper:
            yield "amount_filter", f"the upper limit is {format_amount(upper)}"

    velocities = [("daily_velocity", _DAY, ""), ("hourly_velocity", _HOUR, "")]
    velocities += [("ip_velocity", _HOUR, customer_ip)] if customer_ip else []
    for name, period, ip in velocities:
        allowed, is_on = getattr(settings, name), getattr(settings, f"{name}_filter") != "off"
        if is_on and work.payments.has_charges(allowed, since=work.now - period, customer_ip=ip):
            yield f"{name}_filter", f"the limit of {allowed} had been reached"

    if settings.mismatch_filter != "off":
        for part in _COMPARED:
            shipping = getattr(order, f"ship_to_{part}")
            if shipping and folded(shipping) != folded(getattr(order, part)):
                yield "mismatch_filter", f"x_ship_to_{part} differs from x_{part}"
                break


def _is_among(text: str, networks: tuple[str, ...]) -> bool:
    try:
        address = ip_address(text)
    except ValueError:
        return False
    return any(address in ip_network(network) for network in networks)
