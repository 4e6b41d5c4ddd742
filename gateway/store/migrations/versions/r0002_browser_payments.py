"""Checkouts, spent fingerprints, old keys, the outbox and captured e-mail."""

from alembic import op

from gateway.store.migrations.shorthand import (
    COUNT,
    NUMBER,
    TEXT,
    create_owned_table,
    create_partial_index,
    optional,
    required,
)

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    for column in (
        *optional(TEXT, "old_transaction_key old_signature_key"),
        *optional(NUMBER, "old_transaction_key_until old_signature_key_until"),
    ):
        op.add_column("merchants", column)

    op.add_column("deliveries", *optional(NUMBER, "due_at"))
    create_partial_index(
        "deliveries_by_due_at", "deliveries", ["due_at", "id"], "due_at IS NOT NULL"
    )

    create_owned_table(
        "emails",
        *required(NUMBER, "created_at"),
        *optional(NUMBER, "payment_id"),
        *required(TEXT, "recipient subject body"),
    )
    create_owned_table(
        "checkouts",
        *required(NUMBER, "created_at"),
        *optional(NUMBER, "split_tender_id"),
        *required(COUNT, "payment_count"),
        *optional(TEXT, "fingerprint"),
        *required(TEXT, "token status order_fields answer"),
    )
    op.create_index("checkouts_by_token", "checkouts", ["token"], unique=True)
    create_owned_table("spent_fingerprints", *required(TEXT, "digest"))
    op.create_index(
        "spent_fingerprints_by_digest", "spent_fingerprints", ["merchant_id", "digest"], unique=True
    )
