"""Which events a transaction's result fires, and their payloads."""

from collections.abc import Iterator
from functools import partial

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import filter_action
from gateway.authorize_net.webhooks import notifications
from gateway.authorize_net.webhooks.records import Event, Webhook
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Kind, Payment, PaymentChange, Status
from gateway.ledger.split_tenders import GroupStatus
from gateway.store.records import Delivery
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject
from gateway.values.text import readable

_APPROVALS = {
    Kind.SALE: Event.AUTH_CAPTURE,
    Kind.AUTHORIZATION: Event.AUTHORIZATION,
    Kind.FORCED_SALE: Event.CAPTURE_ONLY,
    Kind.REFUND: Event.REFUND,
}
_WITHOUT_AUTHORIZATION_CODE = (Event.VOID, Event.REFUND, Event.FRAUD_DECLINED)


def notifications_of(
    work: UnitOfWork, result: Result, only_to: Webhook | None = None
) -> Iterator[Delivery]:
    """Build the notifications of all that a request did to payments, for all webhooks or one."""
    for change in result.changes:
        group = work.split_tenders.get(change.after.split_tender_id)
        voids_group = group is not None and group.status is GroupStatus.VOIDED
        for event in _events(change, voids_group=voids_group):
            payload = partial(_payload, event, change.after, result.request.origin.ref_id)
            for delivery in notifications.for_event(work, event, payload, only_to):
                delivery.payment_id = change.after.id
                yield delivery


def _events(change: PaymentChange, *, voids_group: bool) -> Iterator[Event]:
    """Name what happened to a payment. A decline fires nothing, nor does a held split tender."""
    before, after = change
    was_held = before is not None and before.status is Status.HELD
    if before is None and after.is_under_review:
        yield Event.FRAUD_HELD
    elif before and before.is_under_review and not after.is_under_review:
        yield from _end_of_review(after)
    elif (before is None or was_held) and after.status in (Status.AUTHORIZED, Status.CAPTURED):
        yield _APPROVALS[after.kind]
    elif after.status is Status.VOIDED and (voids_group or not was_held):
        yield Event.VOID
    if before and after.kind is Kind.AUTHORIZATION and after.captured_at and not before.captured_at:
        yield Event.PRIOR_AUTH_CAPTURE


def _end_of_review(payment: Payment) -> tuple[Event, ...]:
    if PaymentDetails(payment).reason_code == Reason.DECLINED_AFTER_REVIEW:
        return Event.VOID, Event.FRAUD_DECLINED
    if payment.status is Status.VOIDED:
        return (Event.VOID,)
    return (Event.FRAUD_APPROVED,) if payment.is_live else ()


def _payload(event: Event, payment: Payment, ref_id: str) -> JsonObject:
    details = PaymentDetails(payment)
    is_capture = event is Event.PRIOR_AUTH_CAPTURE
    return {
        "responseCode": 4 if event is Event.FRAUD_HELD else 1,
        "authCode": "" if event in _WITHOUT_AUTHORIZATION_CODE else payment.authorization_code,
        "avsResponse": details.avs,
        "authAmount": format_amount(
            payment.captured if is_capture else payment.authorization_amount
        ),
        "fraudList": [
            {"fraudFilter": name, "fraudAction": filter_action(action)}
            for name, action in details.fraud_filters.items()
        ],
        "merchantReferenceId": ref_id,
        "invoiceNumber": readable(details.order.invoice_num),
        "entityName": "transaction",
        "id": str(payment.id),
    }
