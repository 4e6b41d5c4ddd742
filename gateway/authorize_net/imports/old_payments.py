"""Building a payment that was made at the real gateway, from the little that is known of it."""

from dataclasses import dataclass, field
from datetime import datetime

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.vocabulary import FAMILY
from gateway.ledger.instruments import Instrument
from gateway.ledger.payments import Kind, Payment, Status
from gateway.ledger.settlement import Cutoff

_REASONS = {
    Status.DECLINED: Reason.DECLINED,
    Status.PENDING_REVIEW: Reason.HELD_UNAUTHORIZED,
    Status.AUTHORIZED_PENDING_REVIEW: Reason.HELD_AUTHORIZED,
}


@dataclass(slots=True, kw_only=True)
class OldPayment:
    id: int
    kind: Kind
    status: Status
    currency: str
    authorized: int
    amount: int  # A capture may have been for less than was authorized.
    instrument: Instrument
    authorization_code: str = ""
    original_id: int | None = None
    created_at: datetime
    settled_at: datetime | None = None
    details: dict[str, object] = field(default_factory=dict)  # Their text has been masked.


def build(old: OldPayment, cutoff: Cutoff, now: datetime) -> Payment:
    """Build the payment as it stands now, for `services.imports.add_payments`."""
    payment = Payment(
        id=old.id,
        is_imported=True,
        family=FAMILY,
        is_batched=True,
        kind=Kind.AUTHORIZATION if old.status is Status.AUTHORIZED else old.kind,
        currency=old.currency,
        decimals=2,
        requested=old.authorized,
        instrument=old.instrument,
        original_id=old.original_id,
        created_at=old.created_at,
        details=old.details,
    )
    PaymentDetails(payment).reason_code = int(_REASONS.get(old.status, Reason.APPROVED))
    if old.status not in (Status.DECLINED, Status.PENDING_REVIEW):
        payment.approve(old.authorized, old.authorization_code)
    _bring_to_status(payment, old, old.settled_at or cutoff.next_after(old.created_at), now)
    if payment.expires_at and (payment.expires_at <= now or old.status is Status.EXPIRED):
        payment.expire(min(payment.expires_at, now))
    return payment


def _bring_to_status(
    payment: Payment, old: OldPayment, batch_time: datetime, now: datetime
) -> None:
    match old.status:
        case Status.CAPTURED | Status.SETTLED:
            if payment.is_capturable:
                payment.capture(None, old.created_at)
            payment.captured = old.amount
            if old.status is Status.SETTLED:
                payment.settle(None, min(batch_time, now))
        case Status.VOIDED | Status.DECLINED:
            if old.status is Status.VOIDED:
                payment.void(old.created_at)
            # Without an end, it waits for the next batch.
            payment.ended_at = batch_time if batch_time <= now else None
        case Status.EXPIRED:
            payment.hold()
        case Status.PENDING_REVIEW | Status.AUTHORIZED_PENDING_REVIEW:
            payment.hold_for_review()
