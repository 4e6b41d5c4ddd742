"""Faults, and the baseline to which a merchant is reset."""

import sqlalchemy as sa
from alembic import op

from gateway.store.migrations.shorthand import (
    COUNT,
    NUMBER,
    TEXT,
    create_owned_table,
    optional,
    required,
)

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("merchants", sa.Column("has_faults", NUMBER, nullable=False, server_default="0"))
    create_owned_table(
        "faults",
        *required(NUMBER, "created_at"),
        *required(TEXT, "action match"),
        *optional(COUNT, "times reason_code status"),
        *optional(sa.Float, "seconds"),
    )
    create_owned_table("baselines", *required(TEXT, "keys settings cards"))
