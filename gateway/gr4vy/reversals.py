"""Giving money back: reversing the gift cards of a failed transaction, and refunds."""

from collections.abc import Container

from gateway.errors import ApiError
from gateway.gr4vy import simulator, webhooks
from gateway.gr4vy.records import RefundDetails, Transaction
from gateway.gr4vy.requests import NewRefund
from gateway.gr4vy.settings import GiftCardSettings
from gateway.ledger.instruments import Method
from gateway.ledger.payments import Payment
from gateway.merchants.faults import ForcedFailure
from gateway.services import orders
from gateway.store.unit_of_work import UnitOfWork

ERROR_CODES = {ForcedFailure.DECLINED: "service_decline", ForcedFailure.FAILED: "service_error"}
_TARGET_IGNORED = (
    "target_id was ignored: unless target_type is gift-card-redemption, a refund goes to the "
    "payment method."
)


def roll_back(work: UnitOfWork, transaction: Transaction, keeping: Container[Payment] = ()) -> None:
    """Fail the transaction: void its primary method, and refund the gift cards that it redeemed."""
    refunds = transaction.fail(work.now, keeping=keeping)
    webhooks.save_and_notify(work, transaction)
    for refund in refunds:
        webhooks.send_refund(work, transaction, refund)


def refund(
    work: UnitOfWork, transaction: Transaction, body: NewRefund, failure: ForcedFailure | None
) -> Payment:
    target = _target(transaction, body)
    if target is transaction.primary and "target_id" in body:
        work.remarks.append(_TARGET_IGNORED)
    left = transaction.refundable(target)
    if not left:
        raise ApiError(400, "Nothing that was captured is left to refund on this target")
    if body.get("amount", left) > left:
        raise ApiError(400, f"Only {left} is left to refund on this target", path=("amount",))
    return _refund(work, transaction, target, body.get("amount", left), body, failure)


def refund_all(
    work: UnitOfWork, transaction: Transaction, body: NewRefund, failure: ForcedFailure | None
) -> list[Payment]:
    targets = [tender for tender in transaction.tenders if transaction.refundable(tender)]
    if not targets:
        raise ApiError(400, "Nothing that was captured is left to refund")
    return [
        _refund(work, transaction, target, transaction.refundable(target), body, failure)
        for target in targets
    ]


def _target(transaction: Transaction, body: NewRefund) -> Payment:
    if body["target_type"] == "payment-method":
        if transaction.primary is None:
            raise ApiError(400, "This transaction has no payment method", path=("target_type",))
        return transaction.primary
    for redemption in transaction.redemptions:
        if redemption.public_id == body.get("target_id", "").lower():
            return redemption
    ids = ", ".join(str(each.public_id) for each in transaction.redemptions) or "it has none"
    advice = f"target_id must be the id of a redemption, and not of a gift card: {ids}"
    message = "Give the id of one of this transaction's redemptions"
    raise ApiError(400, message, path=("target_id",), advice=advice)


def _refund(
    work: UnitOfWork,
    transaction: Transaction,
    target: Payment,
    amount: int,
    body: NewRefund,
    failure: ForcedFailure | None,
) -> Payment:
    payment = transaction.add_refund(target, amount, work.now)
    details = RefundDetails(payment)
    details.reason = body.get("reason")
    details.external_identifier = body.get("external_identifier")
    has_triggers = GiftCardSettings.of(work.merchant).gift_refund_triggers
    may_trigger = has_triggers and target.instrument.method is Method.GIFT_CARD and not failure
    if may_trigger and (failure := simulator.gift_refund_failure(amount)):
        work.remarks.append(f"gift_refund_triggers is on, and the amount ends in {amount % 10}.")
    if failure:
        payment.decline()
        details.status, details.error_code = failure, ERROR_CODES[failure]
    else:
        payment.pay_out(work.now)
    orders.save(work, transaction)
    webhooks.send_refund(work, transaction, payment)
    return payment
