"""Merchants, the ledger, the journal and deliveries."""

import sqlalchemy as sa
from alembic import op

from gateway.store.migrations.shorthand import (
    COUNT,
    NUMBER,
    TEXT,
    create_owned_table,
    create_partial_index,
    create_table,
    optional,
    required,
)

revision = "0001"
down_revision = None


def upgrade() -> None:
    create_table(
        "merchants",
        *required(TEXT, "public_id login transaction_key signature_key md5_secret digest_key"),
        *required(TEXT, "settings"),
        *required(NUMBER, "created_at clock_offset next_cutoff_at due_at"),
        *optional(NUMBER, "last_cutoff_at"),
    )
    op.create_index("merchants_by_login", "merchants", ["login"], unique=True)
    op.create_index("merchants_by_public_id", "merchants", ["public_id"], unique=True)

    create_owned_table(
        "cards",
        *required(TEXT, "last_four digest"),
        *optional(TEXT, "brand number"),
        *required(NUMBER, "balance created_at"),
        sa.CheckConstraint("balance >= 0", name="cards_are_never_overdrawn"),
    )
    op.create_index("cards_by_digest", "cards", ["merchant_id", "digest"], unique=True)

    create_owned_table(
        "payments",
        *required(TEXT, "family kind status currency method last_four authorization_code"),
        *required(NUMBER, "requested authorized captured created_at"),
        *optional(NUMBER, "card_id balance_after split_tender_id original_id batch_id"),
        *optional(NUMBER, "expires_at captured_at ended_at"),
        *optional(TEXT, "brand duplicate_key"),
        *required(TEXT, "details"),
        first_id=2_200_000_001,
    )
    op.create_index("payments_by_batch", "payments", ["merchant_id", "batch_id", "id"])
    for column in ("card_id", "split_tender_id", "original_id", "expires_at", "duplicate_key"):
        create_partial_index(
            f"payments_by_{column}", "payments", [column, "id"], f"{column} IS NOT NULL"
        )
    create_partial_index(
        "bank_payments_by_time", "payments", ["created_at"], "method = 'bank_account'"
    )

    create_owned_table(
        "split_tenders",
        *required(TEXT, "status"),
        *required(NUMBER, "total created_at"),
        *optional(NUMBER, "closed_at"),
        first_id=100_001,
    )
    create_owned_table(
        "batches",
        *required(TEXT, "method charge_total refund_total"),
        *required(NUMBER, "settled_at"),
        *required(COUNT, "charge_count refund_count void_count decline_count"),
        first_id=1_000_001,
    )
    create_owned_table(
        "journal",
        *required(NUMBER, "created_at"),
        *optional(NUMBER, "payment_id split_tender_id"),
        *optional(COUNT, "response_code reason_code"),
        *required(TEXT, "verdict caller method path login summary explanation remarks"),
        *required(TEXT, "request reply reply_values"),
    )
    create_owned_table(
        "deliveries",
        *required(NUMBER, "created_at"),
        *optional(NUMBER, "journal_entry_id payment_id"),
        *optional(COUNT, "answer_status duration_ms"),
        *optional(TEXT, "failure"),
        *required(TEXT, "kind status url body hashed_text redirects answer"),
    )
