"""Merchants, the ledger, the journal and deliveries."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

NUMBER, TEXT, COUNT = sa.BigInteger, sa.Text, sa.Integer


def upgrade() -> None:
    _create_table(
        "merchants",
        *_required(TEXT, "public_id login transaction_key signature_key md5_secret digest_key"),
        *_required(TEXT, "settings"),
        *_required(NUMBER, "created_at clock_offset next_cutoff_at due_at"),
        *_optional(NUMBER, "last_cutoff_at"),
    )
    op.create_index("merchants_by_login", "merchants", ["login"], unique=True)
    op.create_index("merchants_by_public_id", "merchants", ["public_id"], unique=True)

    _create_owned_table(
        "cards",
        *_required(TEXT, "last_four digest"),
        *_optional(TEXT, "brand number"),
        *_required(NUMBER, "balance created_at"),
        sa.CheckConstraint("balance >= 0", name="cards_are_never_overdrawn"),
    )
    op.create_index("cards_by_digest", "cards", ["merchant_id", "digest"], unique=True)

    _create_owned_table(
        "payments",
        *_required(TEXT, "family kind status currency method last_four authorization_code"),
        *_required(NUMBER, "requested authorized captured created_at"),
        *_optional(NUMBER, "card_id balance_after split_tender_id original_id batch_id"),
        *_optional(NUMBER, "expires_at captured_at ended_at"),
        *_optional(TEXT, "brand duplicate_key"),
        *_required(TEXT, "details"),
        first_id=2_200_000_001,
    )
    op.create_index("payments_by_batch", "payments", ["merchant_id", "batch_id", "id"])
    for column in ("card_id", "split_tender_id", "original_id", "expires_at", "duplicate_key"):
        _index_payments(f"payments_by_{column}", [column, "id"], f"{column} IS NOT NULL")
    _index_payments("bank_payments_by_time", ["created_at"], "method = 'bank_account'")

    _create_owned_table(
        "split_tenders",
        *_required(TEXT, "status"),
        *_required(NUMBER, "total created_at"),
        *_optional(NUMBER, "closed_at"),
        first_id=100_001,
    )
    _create_owned_table(
        "batches",
        *_required(TEXT, "method charge_total refund_total"),
        *_required(NUMBER, "settled_at"),
        *_required(COUNT, "charge_count refund_count void_count decline_count"),
        first_id=1_000_001,
    )
    _create_owned_table(
        "journal",
        *_required(NUMBER, "created_at"),
        *_optional(NUMBER, "payment_id split_tender_id"),
        *_optional(COUNT, "response_code reason_code"),
        *_required(TEXT, "verdict caller method path login summary explanation remarks"),
        *_required(TEXT, "request reply reply_values"),
    )
    _create_owned_table(
        "deliveries",
        *_required(NUMBER, "created_at"),
        *_optional(NUMBER, "journal_entry_id payment_id"),
        *_optional(COUNT, "answer_status duration_ms"),
        *_optional(TEXT, "failure"),
        *_required(TEXT, "kind status url body hashed_text redirects answer"),
    )


def _required(kind: Any, names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names.split()]


def _optional(kind: Any, names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names.split()]


def _create_table(name: str, *items: Any) -> None:
    key = sa.Column("id", NUMBER().with_variant(sa.Integer(), "sqlite"), primary_key=True)
    op.create_table(name, key, *items, sqlite_autoincrement=True)


def _create_owned_table(name: str, *items: Any, first_id: int = 1) -> None:
    _create_table(name, *_required(NUMBER, "merchant_id"), *items)
    op.create_index(f"{name}_by_merchant", name, ["merchant_id", "id"])
    if first_id > 1:
        op.execute(f"INSERT INTO sqlite_sequence (name, seq) VALUES ('{name}', {first_id - 1})")


def _index_payments(name: str, columns: list[str], condition: str) -> None:
    where = sa.text(condition)
    op.create_index(
        name, "payments", ["merchant_id", *columns], sqlite_where=where, postgresql_where=where
    )
