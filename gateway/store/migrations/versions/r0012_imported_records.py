"""An index for imported payments, a batch's status, and the checkout of a spent fingerprint.

From this format on, a payment or a subscription may have a negative key, which an earlier version
would show as its id. See `store/chosen_ids.py`.
"""

import sqlalchemy as sa
from alembic import op

from gateway.store.migrations.shorthand import TEXT

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.create_index("batches_by_settled_at", "batches", ["merchant_id", "settled_at", "id"])
    op.add_column("batches", sa.Column("status", TEXT, nullable=False, server_default="settled"))
    op.add_column("spent_fingerprints", sa.Column("checkout_token", TEXT))
