"""What imports, batches, retries, spent fingerprints and the search by e-mail address need.

From this format on, a payment or a subscription may have a negative key, which an earlier version
would show as its id. See `store/chosen_ids.py`.
"""

import json

import sqlalchemy as sa
from alembic import op

from gateway.store.migrations.shorthand import NUMBER, TEXT
from gateway.values.text import folded

revision = "0012"
down_revision = "0011"

CHUNK = sa.text("SELECT id, details FROM payments WHERE id > :after ORDER BY id LIMIT 1000")
FILL = sa.text("UPDATE payments SET email = :email WHERE id = :id")


def upgrade() -> None:
    op.create_index("batches_by_settled_at", "batches", ["merchant_id", "settled_at", "id"])
    op.add_column("batches", sa.Column("status", TEXT, nullable=False, server_default="settled"))
    op.add_column("spent_fingerprints", sa.Column("checkout_token", TEXT))
    op.add_column("deliveries", sa.Column("first_attempt_id", NUMBER))
    _add_batch_currency()
    _add_email_key()


def _add_batch_currency() -> None:
    op.add_column("batches", sa.Column("currency", TEXT, nullable=False, server_default=""))
    op.execute(
        """UPDATE batches SET currency = coalesce((SELECT currency FROM payments
        WHERE merchant_id = batches.merchant_id AND batch_id = batches.id AND is_batched = 1
        LIMIT 1), '')"""
    )


def _add_email_key() -> None:
    """Copy each payment's e-mail address into a column, for searching."""
    op.add_column("payments", sa.Column("email", TEXT))
    connection, after = op.get_bind(), 0
    while rows := connection.execute(CHUNK, {"after": after}).all():
        emails = {row.id: json.loads(row.details).get("email") for row in rows}
        if keys := [{"id": id, "email": folded(email)} for id, email in emails.items() if email]:
            connection.execute(FILL, keys)
        after = rows[-1].id
