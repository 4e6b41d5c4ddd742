"""What a tester does by hand, in the Merchant Interface or through the control API."""

from gateway.gr4vy import transactions
from gateway.gr4vy.explanations import explain
from gateway.gr4vy.records import Transaction
from gateway.services import orders
from gateway.store.unit_of_work import Work
from gateway.web.access import Caller


def review(
    work: Work,
    caller: Caller,
    transaction: Transaction,
    *,
    accept: bool,
    capture_fails: bool = False,
) -> str:
    """End a fraud hold, and say what came of it. Raises `Conflict` when there is none."""
    transactions.review(work, transaction, accept=accept, capture_fails=capture_fails)
    summary = f"The review was {'accepted' if accept else 'rejected'}"
    explanation = explain(transaction)
    orders.journal(work, transaction, summary, explanation, caller)
    return explanation
