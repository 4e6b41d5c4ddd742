"""Requests that are built from typed data, such as a profile or a payment, and not from a form."""

from typing import Any

from gateway.authorize_net.requests.field_names import EXTRAS
from gateway.authorize_net.requests.request import (
    Origin,
    Request,
    StoredPayer,
    Tender,
)
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.vocabulary import TYPES, TransactionType
from gateway.ledger.instruments import Instrument
from gateway.ledger.payments import Payment


def stored_charge(
    kind: TransactionType, amount: int, payer: StoredPayer, origin: Origin, **facts: Any
) -> Request:
    """Charge a stored card or account. `facts` are further fields of the request."""
    return Request(
        type=kind,
        amount=amount,
        tender=payer.tender(Tender()),
        profile=payer.profile,
        order=payer.order(),
        customer_type=payer.customer_type,
        duplicate_window="0",  # No caller of this can send a request twice by accident.
        origin=origin,
        **facts,
    )


def capture(payment: Payment, origin: Origin, amount: int | None = None) -> Request:
    kind = TransactionType.PRIOR_AUTH_CAPTURE
    return Request(type=kind, amount=amount, transaction_id=str(payment.id), origin=origin)


def void(payment: Payment, origin: Origin, **facts: Any) -> Request:
    return Request(
        type=TransactionType.VOID, transaction_id=str(payment.id), origin=origin, **facts
    )


def refund(payment: Payment, origin: Origin, amount: int, **facts: Any) -> Request:
    details, paid_by = PaymentDetails(payment), payment.instrument
    return Request(
        type=TransactionType.CREDIT,
        amount=amount,
        transaction_id=str(payment.id),
        tender=Tender(
            method=paid_by.method, instrument=Instrument(paid_by.method, paid_by.last_four)
        ),
        order=details.order,
        tax_exempt=details.tax_exempt or None,
        recurring_billing=details.recurring_billing,
        origin=origin,
        **facts,
    )


def capture_group(group_id: object, origin: Origin, *, only_releases: bool = False) -> Request:
    kind, sent = TransactionType.PRIOR_AUTH_CAPTURE, str(group_id)
    return Request(type=kind, split_tender_id=sent, only_releases=only_releases, origin=origin)


def void_group(group_id: object, origin: Origin, **facts: Any) -> Request:
    return Request(type=TransactionType.VOID, split_tender_id=str(group_id), origin=origin, **facts)


def behind(payment: Payment, origin: Origin) -> Request:
    """Rebuild the request that made a payment, but for its card, to report on that payment."""
    details = PaymentDetails(payment)
    return Request(
        type=TYPES[payment.kind],
        amount=payment.requested,
        order=details.order,
        extras={name: details.extra(name) for name in EXTRAS},
        tax_exempt=details.tax_exempt or None,
        recurring_billing=details.recurring_billing,
        origin=origin,
    )
