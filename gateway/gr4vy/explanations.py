"""One sentence for the journal on how a transaction stands, and why."""

from gateway.gr4vy.records import RedemptionDetails, Transaction
from gateway.ledger.money import format_amount
from gateway.ledger.orders import Outcome
from gateway.ledger.payments import Status


def explain(transaction: Transaction) -> str:
    return f"the transaction for {transaction.amount_text} {_standing(transaction)}"


def _standing(transaction: Transaction) -> str:
    if transaction.awaits_approval:
        return "waits for the buyer at its approval_url"
    if transaction.pending_review:
        return "is held for a fraud review"
    if transaction.outcome is Outcome.PAID:
        return f"succeeded, and is {transaction.status}"
    kept = format_amount(transaction.taken)
    aftermath = f"{kept} stays redeemed" if transaction.taken else "nothing is taken"
    return f"failed: {_cause(transaction)}; {aftermath}"


def _cause(transaction: Transaction) -> str:
    if transaction.canceled_at:
        return "the merchant canceled it"
    if transaction.error_code:
        return f"the primary got {transaction.error_code}"
    failed = [each for each in transaction.redemptions if each.status is Status.DECLINED]
    if not failed:
        return "it did not get through its fraud review"
    first = min(
        map(RedemptionDetails, failed), key=lambda each: each.error_code == "operation_canceled"
    )
    return f"gift card {first.payment.instrument.last_four} got {first.error_code}"
