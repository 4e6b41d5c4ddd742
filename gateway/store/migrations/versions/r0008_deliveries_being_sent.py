"""An index of the deliveries under way, so that finding the next one reads no queue."""

from gateway.store.migrations.shorthand import create_partial_index

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    create_partial_index("deliveries_being_sent", "deliveries", [], "status = 'sending'")
