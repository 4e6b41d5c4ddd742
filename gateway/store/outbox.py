"""The one query that looks across merchants: whose post goes out next."""

from datetime import datetime

from sqlalchemy import bindparam, select

from gateway.store.records import DeliveryKind, DeliveryStatus
from gateway.store.statements import Statement, Transaction
from gateway.store.tables import deliveries

_DELIVERY = deliveries.c
_BUSY = deliveries.alias("busy").c

# One at a time for each merchant, so that its posts arrive in order and a slow one delays no other.
_BUSY_MERCHANTS = select(_BUSY.merchant_id).where(
    _BUSY.due_at > bindparam("now"),
    _BUSY.status == DeliveryStatus.SENDING,
    _BUSY.kind != DeliveryKind.RELAY,
)
_NEXT_DUE = Statement(
    select(_DELIVERY.merchant_id, _DELIVERY.id)
    .where(_DELIVERY.due_at <= bindparam("now"), _DELIVERY.merchant_id.not_in(_BUSY_MERCHANTS))
    .order_by(_DELIVERY.id + 0)  # Adding zero keeps SQLite on the small index of due posts.
    .limit(1)
)


def next_due(transaction: Transaction, real_now: datetime) -> tuple[int, int] | None:
    """The ids of a merchant and its delivery: one that is queued, or whose lease has run out."""
    rows = transaction.execute(_NEXT_DUE, {"now": real_now})
    return (rows[0]["merchant_id"], rows[0]["id"]) if rows else None
