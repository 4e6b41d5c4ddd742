"""The return of a settled eCheck by its bank, now or later. It sends the shop no post."""

from dataclasses import dataclass
from datetime import timedelta

from marshmallow import fields
from marshmallow.validate import Range

from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.reconciliation import return_codes
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.vocabulary import FAMILY
from gateway.errors import Conflict
from gateway.ledger.details import ReturnDetails
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment
from gateway.ledger.rules import RuleViolation
from gateway.services import journal
from gateway.services.balances import add_payment, changing
from gateway.services.callers import THE_CLOCK, Caller
from gateway.store.documents import Document
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import StrictSchema, Whole


class ReturnSchema(StrictSchema):
    code = return_codes.ReturnCode(required=True, metadata={"description": "R01 to R85."})
    after_days = Whole(validate=Range(0, 365), metadata={"description": "0 unless given."})
    chargeback = fields.Boolean(metadata={"description": "Unless given, the code decides."})


@dataclass(kw_only=True)
class PendingReturn(Document):
    """A return that falls due later. Its code is in the payment's details."""

    KIND = "pending_return"

    payment_id: int


def order(
    work: UnitOfWork,
    caller: Caller,
    payment: Payment,
    code: str,
    after_days: int = 0,
    chargeback: bool | None = None,
) -> None:
    """Return an eCheck in full, now or after some days. Raises `Conflict`."""
    _require_returnable(work, payment)
    details, moment = ReturnDetails(payment), work.now + timedelta(days=after_days)
    with changing(work, payment):
        details.return_code, details.return_time = code, moment.isoformat()
        details.is_chargeback = (
            code in return_codes.CHARGEBACKS if chargeback is None else chargeback
        )
    if after_days:
        pending = PendingReturn(payment_id=payment.id, due_at=moment, **work.timestamps)
        work.documents(PendingReturn).add(pending)
        work.schedule_catch_up(moment)
    else:
        _carry_out(work, caller, payment)


def when_due(work: UnitOfWork, document_id: int) -> None:
    pending = work.documents(PendingReturn).load(document_id)
    work.documents(PendingReturn).remove(pending)
    payment = work.payments.load(pending.payment_id)
    # A changed config file may have replaced an imported payment meanwhile.
    if payment.is_returnable and ReturnDetails(payment).return_code:
        _carry_out(work, THE_CLOCK, payment)


def describe(payment: Payment) -> str:
    """Give the code and reason of an original's or an item's return."""
    code = ReturnDetails(payment).return_code
    return f"{code} {return_codes.title(code)}"


def _require_returnable(work: UnitOfWork, payment: Payment) -> None:
    if payment.family != FAMILY:
        raise Conflict(f"Transaction {payment.id} is no Authorize.Net eCheck.")
    try:
        payment.require_returnable()
    except RuleViolation as refused:
        raise Conflict(f"Only a settled eCheck can be returned, once: {refused}.") from None
    if (details := ReturnDetails(payment)).return_code:
        day = work.merchant.local(details.returned_at).date()
        raise Conflict(f"Transaction {payment.id} is to be returned on {day} already.")


def _carry_out(work: UnitOfWork, caller: Caller, payment: Payment) -> None:
    with changing(work, payment):
        payment.mark_returned(work.now)
        item = payment.new_returned_item(work.now)
        copied = PaymentDetails(item)
        copied.reason_code, copied.fraud_action, copied.fraud_filters = int(Reason.APPROVED), "", {}
        add_payment(work, item)
        ReturnDetails(payment).returned_item_id = item.id
    explanation = (
        f"the bank returned transaction {payment.id} with {describe(payment)}; "
        f"returned item {item.id} goes with the next batch"
    )
    entry = journal.new_entry(caller, f"Return {format_amount(item.amount)}", explanation)
    entry.payment_id = item.id
    journal.publish(work, entry)
