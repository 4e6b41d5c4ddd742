"""Merchant accounts. Each is one of the emulator's merchants, with a few options of its own."""

from dataclasses import dataclass, field

from gateway.config import DEMO_LOGIN
from gateway.gr4vy.responses import DEFAULT_ACCOUNT
from gateway.ledger.payments import Payment
from gateway.store.documents import Document
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded


@dataclass(kw_only=True)
class AccountOptions(Document):
    KIND = "gr4vy.merchant_account"

    values: Loaded = field(default_factory=dict)  # The keys are the API's own.


def login_of(account_id: str) -> str:
    return DEMO_LOGIN if account_id in ("", DEFAULT_ACCOUNT) else account_id


def options_of(work: UnitOfWork) -> AccountOptions:
    created_at = work.merchant.created_at
    unsaved = AccountOptions(created_at=created_at, updated_at=created_at)
    return next(work.documents(AccountOptions).scan(), unsaved)


def over_capture_allowance(work: UnitOfWork, payment: Payment) -> int:
    """Return how much more than was authorized a capture may take, within the card's balance."""
    values, card = options_of(work).values, work.cards.get(payment.card_id)
    by_percentage: int = payment.authorized * (values.get("over_capture_percentage") or 0) // 100
    allowance = max(by_percentage, values.get("over_capture_amount") or 0)
    return min(allowance, card.balance) if card else allowance
