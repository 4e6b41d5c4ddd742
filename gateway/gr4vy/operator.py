"""What a tester does by hand, in the Merchant Interface or through the control API."""

from gateway.access import Caller
from gateway.gr4vy import paying
from gateway.gr4vy.explaining import explain
from gateway.gr4vy.records import Transaction
from gateway.services import orders
from gateway.store.work import Work


def review(
    work: Work,
    caller: Caller,
    transaction: Transaction,
    *,
    accept: bool,
    capture_fails: bool = False,
) -> str:
    """End a fraud hold, and say what came of it. Raises `Conflict` when there is none."""
    paying.review(work, transaction, accept=accept, capture_fails=capture_fails)
    summary = f"The review was {'accepted' if accept else 'rejected'}"
    explanation = explain(transaction)
    orders.journal(work, transaction, summary, explanation, caller)
    return explanation
