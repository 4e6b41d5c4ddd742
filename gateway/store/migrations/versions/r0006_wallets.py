"""The wallets that a merchant is configured with."""

import sqlalchemy as sa
from alembic import op

from gateway.store.migrations.shorthand import TEXT

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column(
        "baselines", sa.Column("wallet_methods", TEXT, nullable=False, server_default="[]")
    )
