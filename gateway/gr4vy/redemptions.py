"""Taking a transaction's gift cards, as a batch or one by one."""

from gateway.gr4vy import buyers
from gateway.gr4vy.gift_cards import Presented
from gateway.gr4vy.records import StoredGiftCard, Transaction
from gateway.ledger import issuer
from gateway.ledger.payments import Payment
from gateway.services import orders
from gateway.store.unit_of_work import Work


def redeem(work: Work, transaction: Transaction) -> bool:
    """Whether every card paid. If not, undoing the rest is the caller's to do."""
    tenders = transaction.redemptions
    problems = [_problem(work, tender) for tender in tenders]
    if any(problems) and work.merchant.settings.redemption_mode == "batch":
        for tender, problem in zip(tenders, problems, strict=True):
            _turn_down(tender, problem or "operation_canceled")
        return False
    for tender, problem in zip(tenders, problems, strict=True):
        if problem:
            _turn_down(tender, problem)
            return False
        orders.authorize(work, transaction, tender)
        tender.take(work.now)  # A redemption is a capture, whatever the intent.
        buyers.note_use(work, StoredGiftCard, tender.details["stored_id"], transaction)
    return True


def _problem(work: Work, tender: Payment) -> str | None:
    card = work.cards.get(tender.card_id or 0)
    if card is None or tender.details["error_code"]:
        return str(tender.details["error_code"])
    presented = Presented(card)
    if problem := presented.problem(work):
        return problem
    if presented.terms.currency not in (None, tender.currency):
        return "incorrect_currency"
    decision = issuer.decide(tender.requested, card, allow_partial=False)
    return "insufficient_funds" if decision.approved is None else None


def _turn_down(tender: Payment, error_code: str) -> None:
    tender.overrule()
    tender.details["error_code"] = error_code
