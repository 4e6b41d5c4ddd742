"""Reason 11: the same request twice within the duplicate window."""

import re
from datetime import timedelta

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.account import MAX_DUPLICATE_WINDOW_SECONDS
from gateway.authorize_net.transactions.result import NO_AVS_CHECK, Result
from gateway.authorize_net.vocabulary import BILLING_ADDRESS
from gateway.ledger.payments import Payment, Status
from gateway.store.unit_of_work import Work

_COMPARED_TEXT = ("x_po_num", "x_invoice_num", "x_cust_id", "x_duplicate_window", *BILLING_ADDRESS)
SECONDS = re.compile(r"([+-]?)0*([0-9]+)(?:\.0*)?")


def window_seconds(form: Form, settings: Settings) -> int:
    match = SECONDS.fullmatch(form.get("x_duplicate_window")[:100])
    if not match:
        return settings.duplicate_window
    return 0 if match[1] == "-" else min(int(match[2]), MAX_DUPLICATE_WINDOW_SECONDS)


def check(work: Work, request: Request, payment: Payment) -> Result | None:
    """The reply to a duplicate. Otherwise None, and the new payment is marked for later checks."""
    form = request.form
    seconds = window_seconds(form, work.merchant.settings)
    if seconds == 0:
        return None
    compared = [request.type, request.number, request.routing_number, str(request.expiry)]
    compared += [
        str(request.amount),
        str("x_duplicate_window" in form),
        *map(form.get, _COMPARED_TEXT),
    ]
    payment.duplicate_key = work.merchant.digest("\0".join(compared))
    twin = work.payments.newest_twin(payment.duplicate_key)
    if twin is None or work.now - twin.created_at >= timedelta(seconds=seconds):
        return None

    result = Result(
        reason=Reason.DUPLICATE,
        explanation=f"transaction {twin.id} had the same card, amount, invoice and address less "
        f"than {seconds} seconds ago; wait, change the invoice, or set the duplicate window to 0",
        payment=twin,
        instrument=request.instrument,
    )
    if "x_duplicate_window" in form:
        result.transaction_id = twin.id
        result.avs = twin.details.get("avs", NO_AVS_CHECK)
        result.card_code_result = twin.details.get("card_code_result", "")
        result.card_was_checked = "avs" in twin.details
        if twin.status is not Status.DECLINED:
            result.authorization_code = twin.authorization_code
    return result
