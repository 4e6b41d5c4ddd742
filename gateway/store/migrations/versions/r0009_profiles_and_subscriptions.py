"""Stored profiles and subscriptions, the columns that find their payments, and client keys."""

import secrets
from typing import Any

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

revision = "0009"
down_revision = "0008"

CUSTOMER_KEYS = "cust_id_key email_key description_key"


def upgrade() -> None:
    _create(
        "customer_profiles",
        900_000_001,
        [*required(TEXT, "duplicate_key"), *optional(TEXT, CUSTOMER_KEYS)],
        duplicate_key="duplicate_key id",
    )
    for key in CUSTOMER_KEYS.split():
        _index_values("customer_profiles", key)
    _create(
        "payment_profiles",
        800_000_001,
        [
            *required(NUMBER, "customer_id"),
            *required(TEXT, "last_four"),
            *optional(TEXT, "last_name_key expiry_month"),
        ],
        customer="customer_id id",
        last_four="last_four customer_id",
        last_name="last_name_key customer_id",
        expiry="expiry_month public_id",
    )
    _create(
        "shipping_addresses",
        700_000_001,
        required(NUMBER, "customer_id"),
        customer="customer_id id",
    )
    _create_subscription_tables()
    for key in ("customer_profile_id", "payment_profile_id"):
        op.add_column("payments", sa.Column(key, TEXT))
        _index_values("payments", key)
    for name in ("profiles", "webhooks"):
        op.add_column("baselines", sa.Column(name, TEXT, nullable=False, server_default="[]"))
    op.add_column(
        "merchants", sa.Column("has_webhooks", NUMBER, nullable=False, server_default="0")
    )
    _give_each_merchant_a_client_key()


def _give_each_merchant_a_client_key() -> None:
    op.add_column("merchants", sa.Column("client_key", TEXT, nullable=False, server_default=""))
    merchants = sa.table("merchants", sa.column("id"), sa.column("client_key"))
    for merchant_id in op.get_bind().scalars(sa.select(merchants.c.id)).all():
        its_row = merchants.update().where(merchants.c.id == merchant_id)
        op.execute(its_row.values(client_key=secrets.token_hex(32)))


def _create_subscription_tables() -> None:
    create_owned_table(
        "subscriptions",
        *required(TEXT, "status duplicate_key"),
        *required(NUMBER, "customer_profile_id created_at"),
        *optional(NUMBER, "due_at"),
        *required(TEXT, "details"),
        first_id=5_000_001,
    )
    for key in ("status", "duplicate_key", "customer_profile_id"):
        op.create_index(f"subscriptions_by_{key}", "subscriptions", ["merchant_id", key, "id"])
    _index_values("subscriptions", "due_at")
    create_owned_table(
        "billing_attempts",
        *required(NUMBER, "subscription_id created_at amount"),
        *required(COUNT, "number attempt"),
        *required(TEXT, "outcome response"),
        *optional(NUMBER, "payment_id"),
    )
    for key in ("subscription_id", "created_at"):
        op.create_index(
            f"billing_attempts_by_{key}", "billing_attempts", ["merchant_id", key, "id"]
        )


def _create(table: str, first_id: int, columns: list[sa.Column[Any]], **indexes: str) -> None:
    create_owned_table(
        table,
        *optional(NUMBER, "public_id"),
        *required(NUMBER, "created_at"),
        *optional(NUMBER, "known_at"),
        *required(TEXT, "details"),
        *columns,
        first_id=first_id,
    )
    op.create_index(f"{table}_by_public_id", table, ["merchant_id", "public_id"], unique=True)
    for name, keys in indexes.items():
        op.create_index(f"{table}_by_{name}", table, ["merchant_id", *keys.split()])


def _index_values(table: str, key: str) -> None:
    create_partial_index(f"{table}_by_{key}", table, [key, "id"], f"{key} IS NOT NULL")
