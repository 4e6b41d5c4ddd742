"""Screening a charge with the merchant's fraud filters, which `settings/fraud.py` declares."""

from datetime import timedelta

from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.fraud import FRAUD_ACTIONS, Charge, Finding
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.ledger.payments import Payment
from gateway.store.unit_of_work import UnitOfWork


def screen(work: UnitOfWork, payment: Payment) -> Finding:
    """Run the filters, and note in the payment's details which ones triggered."""
    findings = _findings(work, payment)
    if not findings:
        return Finding()
    most_severe = max(findings.values(), key=lambda each: list(FRAUD_ACTIONS).index(each.action))
    details = PaymentDetails(payment)
    details.fraud_action = most_severe.action
    details.fraud_filters = {name: each.action for name, each in findings.items()}
    cause = "; ".join(f"{name}: {each.cause}" for name, each in findings.items())
    return most_severe._replace(cause=cause)


def _findings(work: UnitOfWork, payment: Payment) -> dict[str, Finding]:
    """Return the finding of each filter that triggers, by the filter's name."""
    settings = Settings.of(work.merchant)
    if not settings.active_filters:
        return {}

    def has_reached(count: int, period: timedelta, customer_ip: str) -> bool:
        return work.payments.has_charges(count, since=work.now - period, customer_ip=customer_ip)

    order = PaymentDetails(payment).order
    charge = Charge(payment.requested, order.given(), order.customer_ip.strip(), has_reached)
    found = [
        (name, finding)
        for name, check in settings.active_filters.items()
        if (finding := check(settings, charge))
    ]
    # The lowest reason code comes first, so that a blocked address wins over any other decline.
    return dict(sorted(found, key=lambda pair: pair[1].decline_reason))
