"""Ending a fraud hold, whichever API the payment came through."""

from gateway.authorize_net import manual_actions as authnet
from gateway.errors import Conflict
from gateway.gr4vy import reviews as gr4vy
from gateway.gr4vy.records import Transaction
from gateway.ledger.payments import Family, Payment
from gateway.store.unit_of_work import Work
from gateway.web.access import Caller


def decide(work: Work, caller: Caller, payment: Payment, *, approve: bool) -> tuple[str, bool]:
    """What came of it, and whether that is what was asked for. Raises `Conflict`."""
    if payment.family is Family.AUTHORIZE_NET:
        result = authnet.review(work, caller, payment, approve=approve)
        return result.explanation, result.succeeded or not approve
    transaction = work.orders(Transaction).get(payment.order_id or 0)
    if transaction is None or not payment.is_under_review:
        raise Conflict(f"Transaction {payment.id} is not waiting for a fraud review.")
    return gr4vy.review(work, caller, transaction, accept=approve), True
