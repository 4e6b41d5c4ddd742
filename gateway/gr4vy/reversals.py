"""Capture and void, which touch only the primary, and refunds, which can reach any tender."""

from collections.abc import Mapping
from typing import Any

from gateway.errors import Rejected
from gateway.gr4vy import simulator, transactions, webhooks
from gateway.gr4vy.records import Transaction
from gateway.ledger.instruments import Method
from gateway.ledger.payments import Payment, Status
from gateway.merchants.faults import Upset
from gateway.services import orders
from gateway.store.unit_of_work import Work

ERROR_CODES = {Upset.DECLINED: "service_decline", Upset.FAILED: "service_error"}


def capture(work: Work, transaction: Transaction, amount: int | None, upset: Upset | None) -> None:
    if transaction.pending_review:
        raise Rejected(400, "A transaction that is held for review cannot be captured")
    primary = _uncaptured_primary(transaction, "captured")
    if not 0 < (amount or primary.authorized) <= primary.authorized:
        message = f"The authorized amount is {primary.authorized}, and a capture takes 1 to that"
        raise Rejected(400, message, path=("amount",))
    if upset:
        webhooks.about_transaction(work, transaction, "transaction.capture-failed")
    else:
        primary.take(work.now, amount)
        webhooks.save_and_announce(work, transaction)


def void(work: Work, transaction: Transaction, upset: Upset | None) -> None:
    primary = _uncaptured_primary(transaction, "voided")
    if upset:
        webhooks.about_transaction(work, transaction, f"transaction.void-{upset}")
    elif primary.is_under_review:
        transactions.review(work, transaction, accept=False)
    else:
        primary.void(work.now)
        webhooks.save_and_announce(work, transaction)


def refund(
    work: Work, transaction: Transaction, body: Mapping[str, Any], upset: Upset | None
) -> Payment:
    target = _target(transaction, body)
    left = transaction.refundable(target)
    if not left:
        raise Rejected(400, "Nothing that was captured is left to refund on this target")
    if body.get("amount", left) > left:
        raise Rejected(400, f"Only {left} is left to refund on this target", path=("amount",))
    return _refund(work, transaction, target, body.get("amount", left), body, upset)


def refund_all(
    work: Work, transaction: Transaction, body: Mapping[str, Any], upset: Upset | None
) -> list[Payment]:
    targets = [tender for tender in transaction.tenders if transaction.refundable(tender)]
    if not targets:
        raise Rejected(400, "Nothing that was captured is left to refund")
    return [
        _refund(work, transaction, target, transaction.refundable(target), body, upset)
        for target in targets
    ]


def _uncaptured_primary(transaction: Transaction, verb: str) -> Payment:
    primary = transaction.primary
    if primary is None:
        raise Rejected(400, f"A transaction without a payment method cannot be {verb}")
    if primary.status not in (Status.AUTHORIZED, Status.AUTHORIZED_PENDING_REVIEW):
        raise Rejected(400, f"A transaction in the state {transaction.status} cannot be {verb}")
    return primary


def _target(transaction: Transaction, body: Mapping[str, Any]) -> Payment:
    if body["target_type"] == "payment-method":
        if transaction.primary is None:
            raise Rejected(400, "This transaction has no payment method", path=("target_type",))
        return transaction.primary
    for redemption in transaction.redemptions:
        if redemption.public_id == body.get("target_id", "").lower():
            return redemption
    raise Rejected(400, "Give the id of one of this transaction's redemptions", path=("target_id",))


def _refund(
    work: Work,
    transaction: Transaction,
    target: Payment,
    amount: int,
    body: Mapping[str, Any],
    upset: Upset | None,
) -> Payment:
    payment = transaction.add_refund(target, amount, work.now)
    payment.details = {key: body.get(key) for key in ("reason", "external_identifier")}
    if target.instrument.method is Method.GIFT_CARD and work.merchant.settings.gift_refund_triggers:
        upset = upset or simulator.gift_refund_upset(amount)
    if upset:
        payment.overrule()
        payment.details |= {"upset": upset, "error_code": ERROR_CODES[upset]}
    else:
        payment.pay_out(work.now)
    orders.save(work, transaction)
    webhooks.about_refund(work, transaction, payment)
    return payment
