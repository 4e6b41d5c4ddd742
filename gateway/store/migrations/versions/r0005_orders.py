"""All-or-nothing orders, gift cards, the vendors' documents, and webhooks."""

import sqlalchemy as sa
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

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("cards", sa.Column("gift", TEXT))
    op.add_column("payments", sa.Column("public_id", TEXT))
    op.add_column("deliveries", sa.Column("attempt", COUNT, nullable=False, server_default="1"))
    op.add_column("deliveries", sa.Column("details", TEXT, nullable=False, server_default="{}"))
    for table in ("payments", "journal", "deliveries"):
        op.add_column(table, sa.Column("order_id", NUMBER))
    for column in ("order_id", "public_id"):
        _index_where_present("payments", column)
    op.drop_index("payments_by_batch")
    op.create_index("payments_by_batch", "payments", ["merchant_id", "batch_id", "family", "id"])
    op.create_index("merchants_by_real_due_time", "merchants", [sa.text("(due_at - clock_offset)")])

    money = [*required(TEXT, "currency outcome"), *required(NUMBER, "total")]
    _create_shared_table("orders", *money)
    op.create_index("orders_by_update", "orders", ["merchant_id", "kind", "updated_at", "id"])
    _create_shared_table("documents")


def _create_shared_table(name: str, *columns: sa.Column[object]) -> None:
    create_owned_table(
        name,
        *required(TEXT, "kind public_id details"),
        *optional(TEXT, "reference owner"),
        *required(NUMBER, "created_at updated_at"),
        *optional(NUMBER, "due_at"),
        *columns,
    )
    op.create_index(f"{name}_by_kind", name, ["merchant_id", "kind", "id"])
    op.create_index(f"{name}_by_public_id", name, ["public_id", "kind", "merchant_id", "id"])
    _index_where_present(name, "due_at")
    for column in ("reference", "owner"):
        op.create_index(f"{name}_by_{column}", name, ["merchant_id", "kind", column, "id"])


def _index_where_present(table: str, column: str) -> None:
    create_partial_index(f"{table}_by_{column}", table, [column, "id"], f"{column} IS NOT NULL")
