"""Screening a charge with the merchant's fraud filters, which `settings/fraud.py` declares."""

from datetime import timedelta

from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.fraud import FRAUD_ACTIONS, Charge, Finding
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.ledger.payments import Payment
from gateway.store.unit_of_work import UnitOfWork


def screen(work: UnitOfWork, payment: Payment) -> Finding:
    """Run the filters that come before the issuer, and record what they find."""
    return record(payment, findings(work, payment, after_issuer=False))


def record(payment: Payment, found: dict[str, Finding]) -> Finding:
    """Note in the payment's details which filters triggered. Returns the one that wins."""
    if not found:
        return Finding()
    details = PaymentDetails(payment)
    actions = {**details.fraud_filters, **{name: each.action for name, each in found.items()}}
    details.fraud_filters, details.fraud_action = actions, max(actions.values(), key=_severity)
    cause = "; ".join(f"{name}: {each.cause}" for name, each in found.items())
    return most_severe(found)._replace(cause=cause)


def most_severe(found: dict[str, Finding]) -> Finding:
    return max(found.values(), key=lambda each: _severity(each.action), default=Finding())


def findings(work: UnitOfWork, payment: Payment, *, after_issuer: bool) -> dict[str, Finding]:
    """Return the finding of each filter that triggers, by the filter's name."""
    settings = Settings.of(work.merchant)
    if not settings.active_filters:
        return {}

    def has_reached(count: int, period: timedelta, customer_ip: str) -> bool:
        return work.payments.has_charges(count, since=work.now - period, customer_ip=customer_ip)

    details = PaymentDetails(payment)
    order, results = details.order, {"avs": details.avs, "ccv": details.card_code_result}
    charge = Charge(
        payment.requested, order.given(), order.customer_ip.strip(), has_reached, results
    )
    found = [
        (name, finding._replace(cause=f"{finding.cause} ({each.setting})"))
        for name, each in settings.active_filters.items()
        if each.after_issuer == after_issuer and (finding := each.check(settings, charge))
    ]
    # The lowest reason code comes first, so that a blocked address wins over any other decline.
    return dict(sorted(found, key=lambda pair: pair[1].decline_reason))


def _severity(action: str) -> int:
    return list(FRAUD_ACTIONS).index(action)
