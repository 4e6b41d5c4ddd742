"""Payments for the ledger's own tests, which need no application and no database."""

import itertools
from datetime import UTC, datetime

from gateway.ledger.instruments import Brand, Instrument, Method
from gateway.ledger.payments import Kind, Payment, Status

NOW = datetime(2030, 1, 15, 18, tzinfo=UTC)
CARD = Instrument(Method.CARD, "1111", Brand.VISA)

_ids = itertools.count(1)
# The steps by which an untried authorization of 10.00 comes to each status.
_WAYS = {
    Status.PENDING: [],
    Status.SKIPPED: [("skip", NOW)],
    Status.SUBMITTED: [("submit",)],
    Status.RETURNED: [("submit",), ("mark_returned", NOW)],
    Status.DECLINED: [("decline",)],
    Status.PENDING_REVIEW: [("hold_for_review",)],
    Status.AUTHORIZED: [("approve", 10_00)],
    Status.HELD: [("approve", 10_00), ("hold",)],
    Status.AUTHORIZED_PENDING_REVIEW: [("approve", 10_00), ("hold_for_review",)],
    Status.CAPTURED: [("approve", 10_00), ("capture", None, NOW)],
    Status.SETTLEMENT_ERROR: [("approve", 10_00), ("capture", None, NOW), ("fail_to_settle",)],
    Status.SETTLED: [("approve", 10_00), ("capture_and_settle", NOW)],
    Status.VOIDED: [("approve", 10_00), ("void", NOW)],
    Status.EXPIRED: [("approve", 10_00), ("expire", NOW)],
}


def new_payment(amount, kind=Kind.AUTHORIZATION, **fields):
    usual = {"currency": "USD", "decimals": 2, "instrument": CARD, "created_at": NOW}
    return Payment(id=next(_ids), family="test", kind=kind, requested=amount, **usual | fields)


def approved(amount, kind=Kind.AUTHORIZATION, **fields):
    payment = new_payment(amount, kind, **fields)
    payment.approve(amount)
    return payment


def payment_in(status, payment=None):
    """Bring an untried authorization of 10.00 to this status, by the ledger's own steps."""
    if status is Status.RETURNED_ITEM:
        return payment_in(Status.RETURNED, payment).new_returned_item(NOW)
    payment = payment or new_payment(10_00, status=Status.PENDING)
    for method, *arguments in _WAYS[status]:
        getattr(payment, method)(*arguments)
    assert payment.status is status
    return payment
