"""Reason 11: the same request twice within the duplicate window."""

from datetime import timedelta

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.field_names import ADDRESS_PARTS
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.account import MAX_DUPLICATE_WINDOW_SECONDS
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.transactions.result import Result
from gateway.ledger.payments import Payment, Status
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import counted


def window_seconds(request: Request, settings: Settings) -> int:
    sent = parsers.seconds(request.duplicate_window or "")
    return settings.duplicate_window if sent is None else min(sent, MAX_DUPLICATE_WINDOW_SECONDS)


def check(work: UnitOfWork, request: Request, payment: Payment) -> Result | None:
    """Return the result for a duplicate. Otherwise mark the payment for later checks."""
    order, has_window = request.as_sent.order, request.duplicate_window is not None
    seconds = window_seconds(request, Settings.of(work.merchant))
    if seconds == 0:
        return None
    compared = [request.type, request.tender.digest, request.tender.routing_number]
    compared += [str(request.tender.expiry)]
    compared += [str(request.amount), str(has_window), order.po_num, order.invoice_num]
    compared += [order.cust_id, request.duplicate_window or ""]
    compared += [getattr(order, part) for part in ADDRESS_PARTS]
    payment.duplicate_key = work.merchant.digest("\0".join(compared))
    earlier = work.payments.newest_duplicate(payment.duplicate_key)
    if earlier is None or work.now - earlier.created_at >= timedelta(seconds=seconds):
        return None

    window = "x_duplicate_window" if request.duplicate_window else "the duplicate_window setting"
    result = Result(
        request=request,
        reason=Reason.DUPLICATE,
        explanation=f"transaction {earlier.id} had the same card, amount, invoice and address less "
        f"than {counted(seconds, 'second')} ago; wait, change the invoice, or set {window} to 0",
        payment=earlier,
        instrument=request.tender.instrument,
    )
    if has_window:
        details = PaymentDetails(earlier)
        result.transaction_id, result.avs = earlier.id, details.avs
        result.card_code_result = details.card_code_result
        result.card_was_checked = details.card_was_checked
        if earlier.status is not Status.DECLINED:
            result.authorization_code = earlier.authorization_code
    else:
        result.remarks.append(
            "The reply has the first one's ID only if x_duplicate_window is sent."
        )
    return result
