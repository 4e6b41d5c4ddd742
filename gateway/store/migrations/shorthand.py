"""Helpers for revisions. Released revisions depend on exactly what these do."""

from typing import Any

import sqlalchemy as sa
from alembic import op

from gateway.store.migrations import start_ids

NUMBER, TEXT, COUNT = sa.BigInteger, sa.Text, sa.Integer


def required(kind: Any, names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names.split()]


def optional(kind: Any, names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names.split()]


def create_table(name: str, *items: Any) -> None:
    key = sa.Column("id", NUMBER().with_variant(sa.Integer(), "sqlite"), primary_key=True)
    op.create_table(name, key, *items, sqlite_autoincrement=True)


def create_owned_table(name: str, *items: Any, first_id: int = 1) -> None:
    create_table(name, *required(NUMBER, "merchant_id"), *items)
    op.create_index(f"{name}_by_merchant", name, ["merchant_id", "id"])
    if first_id > 1:
        start_ids(op.get_bind(), name, first_id)


def create_partial_index(name: str, table: str, columns: list[str], condition: str) -> None:
    where = sa.text(condition)
    op.create_index(
        name, table, ["merchant_id", *columns], sqlite_where=where, postgresql_where=where
    )
