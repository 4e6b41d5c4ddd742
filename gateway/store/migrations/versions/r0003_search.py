"""Columns and indexes for the transaction search."""

import json

import sqlalchemy as sa
from alembic import op

from gateway.store.migrations.shorthand import TEXT, create_partial_index
from gateway.values.text import folded

revision = "0003"
down_revision = "0002"

KEYS = ("invoice_num", "cust_id", "last_name", "first_name", "customer_ip")
CHUNK = sa.text("SELECT id, details FROM payments WHERE id > :after ORDER BY id LIMIT 1000")
FILL = sa.text(f"UPDATE payments SET {', '.join(f'{key} = :{key}' for key in KEYS)} WHERE id = :id")


def upgrade() -> None:
    for key in KEYS:
        op.add_column("payments", sa.Column(key, TEXT))
    connection, after = op.get_bind(), 0
    while rows := connection.execute(CHUNK, {"after": after}).all():
        connection.execute(FILL, [{"id": row.id, **_search_keys(row.details)} for row in rows])
        after = rows[-1].id
    for key in KEYS:
        create_partial_index(f"payments_by_{key}", "payments", [key, "id"], f"{key} IS NOT NULL")
    for column in ("status", "last_four", "brand"):
        op.create_index(f"payments_by_{column}", "payments", ["merchant_id", column, "id"])


def _search_keys(stored: str) -> dict[str, str | None]:
    details = json.loads(stored)
    return {key: folded(details[key]) if key in details else None for key in KEYS}
