"""Processing a transaction: the primary method, then the gift cards, and what can follow."""

from gateway.errors import Rejected
from gateway.gr4vy import buyers, gift_cards, reversals, simulator, webhooks
from gateway.gr4vy.records import REDIRECT_METHODS, RedemptionDetails, StoredMethod, Transaction
from gateway.gr4vy.settings import GiftCardSettings
from gateway.gr4vy.simulator import DECLINED, FAILED
from gateway.ledger.money import format_amount
from gateway.ledger.orders import Outcome
from gateway.ledger.payments import Payment, Status
from gateway.merchants.faults import ForcedFailure
from gateway.services import orders
from gateway.services.callers import Caller
from gateway.services.hooks import not_under_review
from gateway.store.unit_of_work import UnitOfWork


def start(work: UnitOfWork, transaction: Transaction, failure: ForcedFailure | None) -> None:
    """Process a new transaction, unless it must first wait for the buyer's approval."""
    if failure and transaction.primary:
        _decline(work, transaction, *simulator.FORCED_REFUSALS[failure])
    elif not transaction.approval_url:
        if failure:
            RedemptionDetails(transaction.redemptions[0]).error_code = "service_error"
        _charge_tenders(work, transaction)


def decide_approval(work: UnitOfWork, transaction: Transaction, *, approved: bool) -> None:
    """Apply the buyer's choice on the approval page."""
    assert transaction.awaits_approval
    transaction.due_at = None
    if approved:
        _charge_tenders(work, transaction)
    else:
        _decline(work, transaction, DECLINED, "cancelled_buyer_approval")


def expire_approval(work: UnitOfWork, order_id: int) -> None:
    """Fail a transaction whose buyer did not come back from the approval page in time."""
    transaction = work.orders(Transaction).load(order_id)
    transaction.buyer_approval_timedout_at = work.now
    _decline(work, transaction, FAILED, "incomplete_buyer_approval")
    orders.journal(work, transaction, "The buyer's approval expired", explain(transaction))


def capture(
    work: UnitOfWork, transaction: Transaction, amount: int | None, failure: ForcedFailure | None
) -> None:
    if transaction.pending_review:
        raise Rejected(400, "A transaction that is held for review cannot be captured")
    primary = _uncaptured_primary(transaction, "captured")
    if not 0 < (amount or primary.authorized) <= primary.authorized:
        message = f"The authorized amount is {primary.authorized}, and a capture takes 1 to that"
        raise Rejected(400, message, path=("amount",))
    if failure:
        webhooks.send_transaction(work, transaction, "transaction.capture-failed")
    else:
        primary.capture_and_settle(work.now, amount)
        webhooks.save_and_notify(work, transaction)


def void(work: UnitOfWork, transaction: Transaction, failure: ForcedFailure | None) -> None:
    primary = _uncaptured_primary(transaction, "voided")
    if failure:
        webhooks.send_transaction(work, transaction, f"transaction.void-{failure}")
    elif primary.is_under_review:
        _end_review(work, transaction, accept=False)
    else:
        primary.void(work.now)
        webhooks.save_and_notify(work, transaction)


def cancel(work: UnitOfWork, transaction: Transaction) -> None:
    if not transaction.awaits_approval:
        raise Rejected(400, f"A transaction in the state {transaction.status} cannot be canceled")
    transaction.canceled_at = work.now
    _decline(work, transaction, FAILED, None)


def _end_review(
    work: UnitOfWork, transaction: Transaction, *, accept: bool, capture_fails: bool = False
) -> None:
    primary = transaction.primary
    if primary is None or not primary.is_under_review:
        raise Rejected(400, f"Transaction {transaction.public_id} is not held for review")
    if capture_fails and not (accept and transaction.intent == "capture"):
        message = "Only an accepted transaction with the intent capture is captured"
        raise Rejected(400, message, path=("capture_fails",))
    if not accept:
        # Gr4vy reasons that by now the buyer may have thrown the gift cards away.
        refunds = GiftCardSettings.of(work.merchant).refund_gift_cards_on_review_reject
        reversals.roll_back(work, transaction, keeping=() if refunds else transaction.redemptions)
        return
    primary.release(work.now)
    if transaction.intent == "authorize":
        transaction.succeed()
    orders.save(work, transaction)
    webhooks.send_transaction(work, transaction, "transaction.review-accepted")
    if capture_fails:
        webhooks.send_transaction(work, transaction, "transaction.capture-failed")
        reversals.roll_back(work, transaction, keeping=transaction.redemptions)
    else:
        _finish(work, transaction)


def decide_review(
    work: UnitOfWork,
    caller: Caller,
    transaction: Transaction,
    *,
    accept: bool,
    capture_fails: bool = False,
) -> str:
    """End a fraud review, journal it and return the explanation. Raises `Conflict` if none."""
    _end_review(work, transaction, accept=accept, capture_fails=capture_fails)
    summary = f"The review was {'accepted' if accept else 'rejected'}"
    explanation = explain(transaction)
    orders.journal(work, transaction, summary, explanation, caller)
    return explanation


def review_payment(
    work: UnitOfWork, caller: Caller, payment: Payment, approve: bool
) -> tuple[str, bool]:
    """End the fraud hold on a primary method, from the Merchant Interface's queue."""
    transaction = work.orders(Transaction).get(payment.order_id)
    if transaction is None or not payment.is_under_review:
        raise not_under_review(payment)
    return decide_review(work, caller, transaction, accept=approve), True


def _charge_tenders(work: UnitOfWork, transaction: Transaction) -> None:
    primary = transaction.primary
    if primary and (refusal := _authorize(work, transaction, primary)):
        _decline(work, transaction, *refusal)
    elif not gift_cards.redeem(work, transaction):
        webhooks.save_and_notify(work, transaction)
        reversals.roll_back(work, transaction)
    elif transaction.pending_review:
        webhooks.save_and_notify(work, transaction)
    else:
        _finish(work, transaction)


def _authorize(
    work: UnitOfWork, transaction: Transaction, primary: Payment
) -> tuple[str, str] | None:
    """Authorize the primary method. If it is declined, return the status and error code."""
    source, decision = transaction.source or {}, transaction.anti_fraud_decision
    if decision == "reject" and source["method"] not in REDIRECT_METHODS:
        return DECLINED, "flow_decline"
    if refusal := simulator.REFUSALS_BY_AMOUNT.get(primary.requested):
        return refusal
    if buyers.has_expired(work, source):
        return DECLINED, "expired_payment_method"
    if orders.authorize(work, transaction, primary).approved is None:
        return DECLINED, "insufficient_funds"

    transaction.authorized_at = work.now
    if transaction.stores_source:
        source["id"] = buyers.store_method(work, source.copy(), transaction.owner).public_id
    buyers.record_use(work, StoredMethod, source.get("id"), transaction)
    if decision == "review":
        primary.hold_for_review()
    elif transaction.captures_first:
        primary.capture_and_settle(work.now)
    return None


def _finish(work: UnitOfWork, transaction: Transaction) -> None:
    """Capture the primary method if that is the intent, and mark the transaction paid."""
    primary = transaction.primary
    if primary and primary.status is Status.AUTHORIZED and transaction.intent == "capture":
        webhooks.save_and_notify(work, transaction)
        primary.capture_and_settle(work.now)
    transaction.succeed()
    webhooks.save_and_notify(work, transaction)


def _decline(
    work: UnitOfWork, transaction: Transaction, status: str, error_code: str | None
) -> None:
    assert transaction.primary is not None
    transaction.primary.decline()
    transaction.refusal, transaction.error_code, transaction.due_at = status, error_code, None
    reversals.roll_back(work, transaction)


def _uncaptured_primary(transaction: Transaction, verb: str) -> Payment:
    primary = transaction.primary
    if primary is None:
        raise Rejected(400, f"A transaction without a payment method cannot be {verb}")
    if primary.status not in (Status.AUTHORIZED, Status.AUTHORIZED_PENDING_REVIEW):
        raise Rejected(400, f"A transaction in the state {transaction.status} cannot be {verb}")
    return primary


def explain(transaction: Transaction) -> str:
    """Describe a transaction's state and its cause, in one sentence for the journal."""
    subject = f"the transaction for {transaction.amount_text}"
    if transaction.awaits_approval:
        return f"{subject} waits for the buyer at its approval_url"
    if transaction.pending_review:
        return f"{subject} is held for a fraud review"
    if transaction.outcome is Outcome.PAID:
        return f"{subject} succeeded, and is {transaction.status}"
    kept = format_amount(transaction.taken)
    balance = f"{kept} stays redeemed" if transaction.taken else "nothing is taken"
    return f"{subject} failed: {_failure_cause(transaction)}; {balance}"


def _failure_cause(transaction: Transaction) -> str:
    if transaction.canceled_at:
        return "the merchant canceled it"
    if transaction.error_code:
        return f"the primary method got {transaction.error_code}"
    failed = [each for each in transaction.redemptions if each.status is Status.DECLINED]
    if not failed:
        return "its fraud review was rejected, or the capture after it failed"
    # In a batch, one bad card cancels the others.
    first = min(failed, key=lambda each: RedemptionDetails(each).error_code == "operation_canceled")
    return f"gift card {first.instrument.last_four} got {RedemptionDetails(first).error_code}"
