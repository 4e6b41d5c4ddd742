"""A balance's currency, which balances are bank accounts', and when gift-card holds lapse."""

import json
from typing import Any

import sqlalchemy as sa
from alembic import op

from gateway.store.migrations.shorthand import NUMBER, TEXT

revision = "0010"
down_revision = "0009"

THIRTY_DAYS = 30 * 24 * 60 * 60 * 1_000_000  # In microseconds.


def upgrade() -> None:
    op.add_column("cards", sa.Column("currency", TEXT))
    op.add_column("cards", sa.Column("is_bank_account", NUMBER, nullable=False, server_default="0"))
    _move_gift_card_currencies()
    _mark_bank_accounts()
    _execute(
        """UPDATE orders SET due_at = created_at + :lifetime WHERE kind = 'gr4vy' AND id IN (
               SELECT order_id FROM payments
               WHERE status IN ('authorized', 'authorized_pending_review'))""",
        lifetime=THIRTY_DAYS,
    )


def _move_gift_card_currencies() -> None:
    for card_id, stored in _execute("SELECT id, gift FROM cards WHERE gift IS NOT NULL").all():
        gift = json.loads(stored)
        currency = gift.pop("currency", None)
        update = "UPDATE cards SET currency = :currency, gift = :gift WHERE id = :id"
        _execute(update, currency=currency, gift=json.dumps(gift), id=card_id)
    for baseline_id, stored in _execute("SELECT id, cards FROM baselines").all():
        cards = json.loads(stored)
        for card in cards:
            if currency := card.get("gift", {}).pop("currency", None):
                card["currency"] = currency
        update = "UPDATE baselines SET cards = :cards WHERE id = :id"
        _execute(update, cards=json.dumps(cards, separators=(",", ":")), id=baseline_id)


def _mark_bank_accounts() -> None:
    methods = "SELECT merchant_id, details FROM documents WHERE kind = 'ccg.payment_method'"
    update = "UPDATE cards SET is_bank_account = 1 WHERE merchant_id = :id AND digest = :digest"
    for merchant_id, stored in _execute(methods).all():
        method = json.loads(stored)
        if method["type"] == "BANK_ACCOUNT":
            _execute(update, id=merchant_id, digest=method["digest"])


def _execute(statement: str, **values: object) -> Any:
    return op.get_bind().execute(sa.text(statement), values)
