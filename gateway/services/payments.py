"""Use cases for single payments: authorize, capture, void and expire."""

from datetime import datetime

from gateway.ledger import issuer
from gateway.ledger.cards import PrepaidCard
from gateway.ledger.issuer import NO_TRIGGER, Decision, Trigger
from gateway.ledger.payments import Payment
from gateway.ledger.rules import Rule, RuleViolation
from gateway.ledger.split_tenders import SplitTender
from gateway.services import split_tenders
from gateway.services.balances import changing, changing_group
from gateway.store.unit_of_work import UnitOfWork


def find(work: UnitOfWork, payment_id: int) -> Payment:
    """Load a batched payment. Any other changes only through its own API's order or refund."""
    payment = work.payments.get(payment_id)
    if payment is None or not payment.is_batched:
        raise RuleViolation(Rule.UNKNOWN_PAYMENT, f"this merchant has no transaction {payment_id}")
    return payment


def card_id_of(work: UnitOfWork, digest: str) -> int | None:
    card = work.cards.with_digest(digest)
    return card.id if card else None


def authorize(
    work: UnitOfWork, payment: Payment, *, allow_partial: bool, trigger: Trigger = NO_TRIGGER
) -> Decision:
    """Ask the issuer to approve a payment. No money moves until the payment is saved."""
    decision = decide(work, payment, allow_partial=allow_partial, trigger=trigger)
    payment.apply_decision(decision)
    return decision


def decide(
    work: UnitOfWork, payment: Payment, *, allow_partial: bool, trigger: Trigger = NO_TRIGGER
) -> Decision:
    """Find out what the issuer would answer, without changing the payment."""
    card = work.cards.get(payment.card_id)
    if card and (cause := _why_other_currency(work, card, payment)):
        return Decision(None, cause=cause, is_other_currency=True)
    return issuer.decide(payment.requested, card, allow_partial=allow_partial, trigger=trigger)


def require_card_currency(work: UnitOfWork, refund: Payment) -> None:
    """Refuse an unlinked refund to a card whose balance is in another currency."""
    card = work.cards.get(refund.card_id)
    if card and (cause := _why_other_currency(work, card, refund)):
        raise RuleViolation(Rule.OTHER_CURRENCY, cause)


def _why_other_currency(work: UnitOfWork, card: PrepaidCard, payment: Payment) -> str | None:
    account_currency = work.merchant.settings.currency
    if card.takes(payment.currency, payment.decimals, account_currency=account_currency):
        return None
    held = card.currency or ("a currency with two decimals" if card.gift else account_currency)
    return f"card {card.last_four} holds {held}, and takes no {payment.currency}"


def capture(work: UnitOfWork, payment: Payment, amount: int | None) -> None:
    with changing(work, payment):
        payment.capture(amount, work.now)


def void(work: UnitOfWork, payment: Payment) -> SplitTender | None:
    """Void a payment. Return its updated split tender, if it has one."""
    if payment.split_tender_id is None:
        with changing(work, payment):
            payment.void(work.now)
        return None
    group = split_tenders.find(work, payment.split_tender_id, member=payment)
    with changing_group(work, group):
        group.void_member(payment, work.now)
    return group


def expire(work: UnitOfWork, payment: Payment, moment: datetime) -> None:
    if payment.issuer_hold:
        with changing(work, payment):
            payment.end_issuer_hold()
    elif payment.split_tender_id is None:
        with changing(work, payment):
            payment.expire(moment)
    else:
        group = split_tenders.find(work, payment.split_tender_id, member=payment)
        with changing_group(work, group):
            group.expire_member(payment, moment)
