"""Processing a transaction: the primary method, then the gift cards, and what can follow."""

from gateway.errors import ApiError
from gateway.gr4vy import (
    buyers,
    gift_cards,
    history,
    merchant_accounts,
    payment_methods,
    responses,
    reversals,
    simulator,
    webhooks,
)
from gateway.gr4vy.records import REDIRECT_METHODS, RedemptionDetails, StoredMethod, Transaction
from gateway.gr4vy.settings import GiftCardSettings
from gateway.gr4vy.simulator import DECLINED, FAILED
from gateway.ledger.money import format_amount
from gateway.ledger.orders import OrderOutcome
from gateway.ledger.payments import AUTHORIZATION_LIFETIME, Payment, Status
from gateway.merchants.faults import ForcedFailure
from gateway.services import orders
from gateway.services.callers import Caller
from gateway.services.hooks import not_under_review
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded

_OF_CAPTURE = ("external_identifier", "cart_items", "tracking")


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


def expire(work: UnitOfWork, order_id: int) -> None:
    """End a transaction that has waited too long: for its buyer's approval, or for a capture."""
    transaction = work.orders(Transaction).load(order_id)
    assert transaction.primary is not None
    if transaction.awaits_approval:
        summary, transaction.buyer_approval_timedout_at = "The buyer's approval expired", work.now
        _decline(work, transaction, FAILED, "incomplete_buyer_approval")
        work.remarks.append("A buyer has until approval_expires_at, or approval_timeout_seconds.")
    else:
        summary, transaction.error_code = "An authorization expired", "expired_authorization"
        transaction.primary.expire(work.now)
        if transaction.outcome is OrderOutcome.PENDING:
            _reject_review(work, transaction)
        else:
            webhooks.save_and_notify(work, transaction)
    orders.journal(work, transaction, summary, explain(transaction))


def capture(
    work: UnitOfWork, transaction: Transaction, body: Loaded, failure: ForcedFailure | None
) -> None:
    amount = body.get("amount")
    if transaction.pending_review:
        raise ApiError(400, "A transaction that is held for review cannot be captured")
    primary = _uncaptured_primary(transaction, "captured")
    limit = primary.authorized + merchant_accounts.over_capture_allowance(work, primary)
    if not 0 < (amount or primary.authorized) <= limit:
        most = "that" if limit == primary.authorized else limit
        message = f"The authorized amount is {primary.authorized}, and a capture takes 1 to {most}"
        raise ApiError(400, message, path=("amount",))
    if failure:
        _note_refusal(work, transaction, f"capture-{failure}", "transaction.capture-failed")
    else:
        primary.capture_and_settle(work.now, amount)
        transaction.capture = {name: body[name] for name in _OF_CAPTURE if name in body}
        transaction.echoed |= {name: body[name] for name in ("airline",) if name in body}
        webhooks.save_and_notify(work, transaction)


def void(work: UnitOfWork, transaction: Transaction, failure: ForcedFailure | None) -> None:
    primary = _uncaptured_primary(transaction, "voided")
    if failure:
        _note_refusal(work, transaction, f"void-{failure}", f"transaction.void-{failure}")
    elif primary.is_under_review:
        _end_review(work, transaction, accept=False)
    else:
        primary.void(work.now)
        webhooks.save_and_notify(work, transaction)


def cancel(work: UnitOfWork, transaction: Transaction) -> None:
    if not transaction.awaits_approval:
        raise ApiError(400, f"A transaction in the state {transaction.status} cannot be canceled")
    transaction.canceled_at = work.now
    _decline(work, transaction, FAILED, None)


def update(work: UnitOfWork, transaction: Transaction, changes: Loaded) -> None:
    """Replace the external identifier or the metadata. A null clears one."""
    transaction.reference = changes.get("external_identifier", transaction.reference)
    transaction.echoed["metadata"] = changes.get("metadata", transaction.echoed.get("metadata"))
    history.note(work, transaction, "transaction-modified-event", fields=sorted(changes))
    orders.save(work, transaction)


def _note_refusal(work: UnitOfWork, transaction: Transaction, outcome: str, event: str) -> None:
    history.note(work, transaction, history.CONNECTOR + outcome)
    orders.save(work, transaction)
    webhooks.send_transaction(work, transaction, event)


def _reject_review(work: UnitOfWork, transaction: Transaction) -> None:
    # Gr4vy reasons that by now the buyer may have thrown the gift cards away.
    refunds = GiftCardSettings.of(work.merchant).refund_gift_cards_on_review_reject
    reversals.roll_back(work, transaction, keeping=() if refunds else transaction.redemptions)


def _end_review(
    work: UnitOfWork, transaction: Transaction, *, accept: bool, capture_fails: bool = False
) -> None:
    primary = transaction.primary
    if primary is None or not primary.is_under_review:
        raise ApiError(400, f"Transaction {transaction.public_id} is not held for review")
    if capture_fails and not (accept and transaction.intent == "capture"):
        message = "Only an accepted transaction with the intent capture is captured"
        raise ApiError(400, message, path=("capture_fails",))
    if not accept:
        _reject_review(work, transaction)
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
    source = transaction.source or {}
    stored = work.documents(StoredMethod).find(source["id"]) if "id" in source else None
    if refusal := _ask_issuer(work, transaction, primary):
        buyers.record_use(work, stored, transaction)
        return refusal

    transaction.authorized_at, transaction.due_at = work.now, work.now + AUTHORIZATION_LIFETIME
    if transaction.stores_source:
        stored = payment_methods.build(work, source.copy(), transaction.owner)
        source["id"] = stored.public_id
    if stored and "scheme" in source and not stored.scheme_references:
        stored.scheme_references = {
            "scheme_transaction_id": responses.scheme_transaction_id(primary),
            "scheme_transaction_id_scheme": source["scheme"],
        }
    if stored and transaction.stores_source:
        payment_methods.save(work, stored)
    buyers.record_use(work, stored, transaction)
    if transaction.anti_fraud_decision == "review":
        primary.hold_for_review()
    elif transaction.captures_first:
        primary.capture_and_settle(work.now)
    return None


def _ask_issuer(
    work: UnitOfWork, transaction: Transaction, primary: Payment
) -> tuple[str, str] | None:
    if transaction.anti_fraud_decision == "reject" and transaction.method not in REDIRECT_METHODS:
        return DECLINED, "flow_decline"
    if refusal := simulator.REFUSALS_BY_AMOUNT.get(primary.requested):
        return refusal
    if payment_methods.has_expired(work, transaction.source or {}):
        return DECLINED, "expired_payment_method"
    error_code = simulator.decline_code(orders.authorize(work, primary))
    return (DECLINED, error_code) if error_code else None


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
        raise ApiError(400, f"A transaction without a payment method cannot be {verb}")
    if not transaction.holds_money:
        raise ApiError(400, f"A transaction in the state {transaction.status} cannot be {verb}")
    return primary


def explain(transaction: Transaction) -> str:
    """Describe a transaction's state and its cause, in one sentence for the journal."""
    subject = f"the transaction for {transaction.amount_text}"
    if transaction.awaits_approval:
        return f"{subject} waits for the buyer at its approval_url"
    if transaction.pending_review:
        return f"{subject} is held for a fraud review"
    if transaction.primary and transaction.primary.status is Status.EXPIRED:
        days = AUTHORIZATION_LIFETIME.days
        return f"{subject} was not captured in {days} days, so its hold was released"
    if transaction.outcome is OrderOutcome.PAID:
        return f"{subject} succeeded, and is {transaction.status}"
    kept = format_amount(transaction.taken, transaction.decimals)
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
