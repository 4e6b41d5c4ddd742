"""Saving payments together with their effect on card balances."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from datetime import timedelta

from gateway.ledger.money import decimals_of
from gateway.ledger.payments import Payment, PaymentChange, Status
from gateway.ledger.settlement import Batch
from gateway.ledger.split_tenders import SplitTender
from gateway.store.unit_of_work import UnitOfWork


def add_payment(work: UnitOfWork, payment: Payment) -> None:
    """Store a new payment, and take its amount from the card's balance."""
    work.payments.add(payment)
    _draw(work, payment, payment.drawn)
    _record(work, None, payment)


@contextmanager
def changing(work: UnitOfWork, *payments: Payment) -> Iterator[None]:
    """Save what the block does to stored payments. If it raises, nothing is saved."""
    originals = [copy(payment) for payment in payments]
    yield
    for payment, original in zip(payments, originals, strict=True):
        save_payment(work, payment, original)


def save_payment(work: UnitOfWork, payment: Payment, stored: Payment) -> None:
    """Save a changed payment, and adjust the card's balance by the difference from `stored`."""
    if payment != stored:
        if stored.is_live and payment.status in (Status.VOIDED, Status.DECLINED):
            leave_issuer_hold(work, payment, stored.drawn)
        work.payments.save(payment)
        _draw(work, payment, payment.drawn - stored.drawn)
        _record(work, stored, payment)


def add_to_batch(work: UnitOfWork, payment: Payment, batch: Batch) -> None:
    """Put a payment in a batch, which the caller saves. A refund now goes back to its card."""
    drawn = payment.drawn
    batch.add(payment)
    work.payments.save_settlement(payment)
    _draw(work, payment, payment.drawn - drawn)


def leave_issuer_hold(work: UnitOfWork, payment: Payment, amount: int) -> None:
    """Keep a reversed amount off its prepaid card for `issuer_hold_days`. The caller saves it."""
    days = work.merchant.settings.issuer_hold_days
    # An order's tenders are reversed by their own vendor's rules.
    if days and amount and payment.card_id is not None and payment.is_batched:
        payment.keep_issuer_hold(amount, work.now + timedelta(days=days))
        work.schedule_catch_up(payment.expires_at)


@contextmanager
def changing_group(work: UnitOfWork, group: SplitTender) -> Iterator[None]:
    with changing(work, *group.members, *group.awaiting_review):
        yield
    work.split_tenders.save(group)


@contextmanager
def recording_changes(work: UnitOfWork, *, always: bool = False) -> Iterator[list[PaymentChange]]:
    """Collect what the block does to payments, in order, if a webhook may want to hear of it."""
    changes: list[PaymentChange] = []
    work.payment_changes = changes if always or work.merchant.has_webhooks else None
    try:
        yield changes
    finally:
        work.payment_changes = None


def _record(work: UnitOfWork, before: Payment | None, after: Payment) -> None:
    if work.payment_changes is not None:
        work.payment_changes.append(PaymentChange(before, copy(after)))


def _draw(work: UnitOfWork, payment: Payment, amount: int) -> None:
    if payment.card_id is not None and amount:
        card = work.cards.load(payment.card_id)
        card.draw(amount)
        if card.currency is None and payment.decimals == decimals_of(payment.currency):
            card.currency = payment.currency
        work.cards.save(card)
