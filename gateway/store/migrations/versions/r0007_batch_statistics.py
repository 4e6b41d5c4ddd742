"""A batch's figures for each card brand."""

import sqlalchemy as sa
from alembic import op

from gateway.store.migrations.shorthand import TEXT

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("batches", sa.Column("by_brand", TEXT, nullable=False, server_default="{}"))
