"""Running a transaction: the primary, then the gift cards, and undoing it all on a failure."""

from collections.abc import Container

from gateway.errors import Rejected
from gateway.gr4vy import buyers, redemptions, simulator, webhooks
from gateway.gr4vy.explanations import explain
from gateway.gr4vy.records import REDIRECT_METHODS, StoredMethod, Transaction
from gateway.gr4vy.simulator import DECLINED, FAILED
from gateway.ledger.payments import Payment, Status
from gateway.merchants.faults import Upset
from gateway.services import clock, orders
from gateway.store.unit_of_work import Work


def start(work: Work, transaction: Transaction, upset: Upset | None) -> None:
    if upset and transaction.primary:
        _refuse(work, transaction, *simulator.UPSETS[upset])
    elif not transaction.approval_url:
        if upset:
            transaction.redemptions[0].details["error_code"] = "service_error"
        _run(work, transaction)


def decide_approval(work: Work, transaction: Transaction, *, approved: bool) -> None:
    """What the buyer chose on the approval page."""
    assert transaction.awaits_approval
    transaction.due_at = None
    if approved:
        _run(work, transaction)
    else:
        _refuse(work, transaction, DECLINED, "cancelled_buyer_approval")


def cancel(work: Work, transaction: Transaction) -> None:
    if not transaction.awaits_approval:
        raise Rejected(400, f"A transaction in the state {transaction.status} cannot be canceled")
    transaction.canceled_at = work.now
    _refuse(work, transaction, FAILED, None)


def review(
    work: Work, transaction: Transaction, *, accept: bool, capture_fails: bool = False
) -> None:
    primary = transaction.primary
    if primary is None or not primary.is_under_review:
        raise Rejected(400, f"Transaction {transaction.public_id} is not held for review")
    if capture_fails and not (accept and transaction.intent == "capture"):
        message = "Only an accepted transaction with the intent capture is captured"
        raise Rejected(400, message, path=("capture_fails",))
    if not accept:
        # Gr4vy reasons that by now the buyer may have thrown the gift cards away.
        refunds = work.merchant.settings.refund_gift_cards_on_review_reject
        _fail(work, transaction, sparing=() if refunds else transaction.redemptions)
        return
    primary.release(work.now)
    if transaction.intent == "authorize":
        transaction.succeed()
    orders.save(work, transaction)
    webhooks.about_transaction(work, transaction, "transaction.review-accepted")
    if capture_fails:
        webhooks.about_transaction(work, transaction, "transaction.capture-failed")
        _fail(work, transaction, sparing=transaction.redemptions)
    else:
        _finish(work, transaction)


def _run(work: Work, transaction: Transaction) -> None:
    primary = transaction.primary
    if primary and (refusal := _authorize(work, transaction, primary)):
        _refuse(work, transaction, *refusal)
    elif not redemptions.redeem(work, transaction):
        webhooks.save_and_announce(work, transaction)
        _fail(work, transaction)
    elif transaction.pending_review:
        webhooks.save_and_announce(work, transaction)
    else:
        _finish(work, transaction)


def _authorize(work: Work, transaction: Transaction, primary: Payment) -> tuple[str, str] | None:
    """The status and error code, if the primary is turned down."""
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
        source["id"] = buyers.store_method(work, dict(source), transaction.owner).public_id
    buyers.note_use(work, StoredMethod, source.get("id"), transaction)
    if decision == "review":
        primary.hold_for_review()
    elif transaction.captures_first:
        primary.take(work.now)
    return None


def _finish(work: Work, transaction: Transaction) -> None:
    primary = transaction.primary
    if primary and primary.status is Status.AUTHORIZED and transaction.intent == "capture":
        webhooks.save_and_announce(work, transaction)
        primary.take(work.now)
    transaction.succeed()
    webhooks.save_and_announce(work, transaction)


def _refuse(work: Work, transaction: Transaction, status: str, error_code: str | None) -> None:
    assert transaction.primary is not None
    transaction.primary.overrule()
    transaction.refusal, transaction.error_code, transaction.due_at = status, error_code, None
    _fail(work, transaction)


def _fail(work: Work, transaction: Transaction, sparing: Container[Payment] = ()) -> None:
    refunds = transaction.fail(work.now, sparing=sparing)
    webhooks.save_and_announce(work, transaction)
    for refund in refunds:
        webhooks.about_refund(work, transaction, refund)


def _lapse(work: Work, transaction: Transaction) -> None:
    transaction.buyer_approval_timedout_at = work.now
    _refuse(work, transaction, FAILED, "incomplete_buyer_approval")
    orders.journal(work, transaction, "The buyer's approval lapsed", explain(transaction))


clock.when_due(Transaction, _lapse)
