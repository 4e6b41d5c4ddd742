"""Refunds. Each allocation's share succeeds or fails independently."""

from datetime import timedelta

from gateway.ccg import create_payment, customers, processor, records, responses, webhooks
from gateway.ccg.payments import why_unusable
from gateway.ccg.records import Error, Refund, RefundShare, State, WalletPayment
from gateway.ccg.requests import NewRefund, Share, echoed
from gateway.ccg.settings import CARD, CURRENCY
from gateway.ccg.wallets import Behaviour, WalletMethod
from gateway.errors import ApiError
from gateway.ledger.money import decimals_of
from gateway.ledger.orders import new_public_id
from gateway.ledger.payments import Kind, Payment, Status
from gateway.ledger.rules import RuleViolation
from gateway.services import balances, payments
from gateway.store.unit_of_work import UnitOfWork

WINDOW = timedelta(days=180)

_TOO_MUCH = "Refund amount cannot be more than the un-refunded amount of the original payment"


def create(
    work: UnitOfWork,
    payment: WalletPayment | None,
    body: NewRefund,
    *,
    source: str | None,
    forced_failure: str | None,
) -> Refund:
    """Accept a refund for processing, unlinked if there is no payment. Raises `ApiError`."""
    reference = body["merchantTransactionId"]
    for used in (work.documents(Refund), work.orders(WalletPayment)):
        if used.with_reference(reference, exactly=True):
            advice = "a refund needs a merchantTransactionId of its own"
            raise ApiError(403, create_payment.REFERENCE_USED, advice=advice)
    refund = Refund(
        reference=reference,
        owner=payment.public_id if payment else None,
        order_id=payment.id if payment else None,
        shares=_reserve_shares(work, payment, body) if payment else [_unlinked_share(work, body)],
        echoed=echoed(body),
        due_at=work.now + create_payment.processing_delay(work),
        source=source,
        forced_failure=forced_failure,
        **work.timestamps,
    )
    work.documents(Refund).add(refund)
    work.schedule_catch_up(refund.due_at)
    return refund


def process(work: UnitOfWork, refund: Refund, payment: WalletPayment | None) -> None:
    for share in refund.shares:
        if payment:
            share["error"] = _pay_linked(work, refund, payment, share)
        else:
            share["error"] = _pay_unlinked(work, refund, share)
        share["status"] = State.FAILED if share["error"] else State.COMPLETED
    statuses = {share["status"] for share in refund.shares}
    refund.status = statuses.pop() if len(statuses) == 1 else State.PARTIAL_SUCCESS
    refund.due_at = None
    work.documents(Refund).store(refund, work.now)
    if payment:
        webhooks.save_and_notify(work, payment)
    webhooks.notify_refund(work, refund, payment)


def _reserve_shares(work: UnitOfWork, payment: WalletPayment, body: NewRefund) -> list[RefundShare]:
    _check_refundable(work, payment)
    everything: list[Share] = [{"id": each.id} for each in payment.allocations if each.unrefunded]
    claims: dict[str, tuple[records.Allocation, int]] = {}
    for index, asked in enumerate(body.get("refundAllocations") or everything):
        allocation = payment.allocation(asked.get("paymentAllocationId") or asked.get("id", ""))
        if allocation is None or allocation.id in claims:
            name = f"refundAllocations[{index}].paymentAllocationId"
            raise create_payment.unknown_allocation(payment, name)
        amount = asked.get("amount", allocation.unrefunded)
        if amount > allocation.unrefunded:
            raise ApiError(400, _TOO_MUCH)
        claims[allocation.id] = allocation, amount
    shares = [_share(amount, each.method, each.id) for each, amount in claims.values() if amount]
    if not shares:
        raise ApiError(400, _TOO_MUCH, advice="nothing is left to refund")
    for allocation, amount in claims.values():
        allocation.refunds_claimed += amount
    webhooks.save_and_notify(work, payment)
    return shares


def _check_refundable(work: UnitOfWork, payment: WalletPayment) -> None:
    if payment.status == State.AUTHORIZED:
        raise ApiError(400, "Refunds can only be processed for captured payments")
    is_paid = payment.status in (State.COMPLETED, State.PARTIAL_SUCCESS)
    if not (is_paid and payment.with_status(State.COMPLETED)):
        advice = f"the payment is {payment.status}, with nothing captured to refund"
        message = "Cannot issue refund for this payment"
        raise ApiError(400, message, code="PAYMENT_ERROR", advice=advice)
    if work.now - (payment.paid_at or payment.created_at) > WINDOW:
        raise ApiError(400, f"A refund must be made within {WINDOW.days} days of the payment")


def _unlinked_share(work: UnitOfWork, body: NewRefund) -> RefundShare:
    asked = body.get("refundAllocations") or [Share()]
    if "amount" not in asked[0]:
        raise ApiError(400, "When paymentMethodId is present, amount is required")
    if len(asked) > 1:
        raise ApiError(400, "When paymentMethodId is present, only one allocation is allowed")
    if "customer" not in body:
        raise ApiError(400, "customer is required")
    customer = customers.find(work, body["customer"])
    method = work.documents(WalletMethod).find(body["paymentMethodId"])
    if not (method and customer and method.owner == customer.public_id):
        raise ApiError(400, "payment method not found")
    if method.type != CARD:
        raise ApiError(400, "An unlinked refund can only be made to a card")
    if unusable := why_unusable(work, method):
        raise ApiError(400, unusable["message"])
    return _share(asked[0]["amount"], responses.method(method, work.now), None)


def _share(amount: int, method: records.MethodSnapshot, allocation_id: str | None) -> RefundShare:
    return {
        "id": new_public_id(),
        "amount": amount,
        "status": State.PENDING,
        "method": method,
        "allocation_id": allocation_id,
        "error": None,
    }


def _pay_linked(
    work: UnitOfWork, refund: Refund, payment: WalletPayment, share: RefundShare
) -> Error | None:
    allocation = payment.allocation(share["allocation_id"] or "")
    assert allocation is not None
    refused = processor.refusal(work, allocation, Behaviour.REFUND_FAILS, refund.forced_failure)
    if not refused and payment.refundable(allocation.tender) < share["amount"]:
        refused = processor.error("payment_failed")
    if refused:
        allocation.refunds_claimed -= share["amount"]
    else:
        payment.add_refund(allocation.tender, share["amount"], work.now).pay_out(work.now)
    return refused


def _pay_unlinked(work: UnitOfWork, refund: Refund, share: RefundShare) -> Error | None:
    method = work.documents(WalletMethod).find(share["method"]["id"])
    if method is None:
        return processor.error("processing_error")
    if refused := processor.method_refusal(method, Behaviour.REFUND_FAILS, refund.forced_failure):
        return refused
    credit = Payment(
        public_id=share["id"],
        family=WalletPayment.KIND,
        kind=Kind.REFUND,
        status=Status.PENDING,
        currency=CURRENCY,
        decimals=decimals_of(CURRENCY),
        requested=share["amount"],
        instrument=method.instrument,
        card_id=payments.card_id_of(work, method.digest),
        created_at=work.now,
    )
    try:
        payments.require_card_currency(work, credit)
    except RuleViolation:
        return processor.error("currency_not_supported")
    credit.pay_out(work.now)
    balances.add_payment(work, credit)
    return None
