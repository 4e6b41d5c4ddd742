"""The two queries across merchants: whose clock has work to do, and whose post is next."""

from datetime import datetime

from sqlalchemy import bindparam, select

from gateway.store.columns import Instant
from gateway.store.logs import IS_DUE
from gateway.store.statements import Statement, Transaction
from gateway.store.tables import REAL_DUE_TIME, deliveries, merchants

_MERCHANTS_AT_ONCE = 20

_BEHIND = Statement(
    select(merchants.c.login)
    .where(REAL_DUE_TIME <= bindparam("now", type_=Instant))  # noqa: SIM300
    .limit(_MERCHANTS_AT_ONCE)
)
_NEXT_DUE = Statement(
    select(merchants.c.login).where(
        merchants.c.id
        == select(deliveries.c.merchant_id)
        .where(IS_DUE)
        .order_by(deliveries.c.id + 0)  # Adding zero keeps SQLite on the small index of due posts.
        .limit(1)
        .scalar_subquery()
    )
)


def merchants_behind(transaction: Transaction, real_now: datetime) -> list[str]:
    return [row["login"] for row in transaction.execute(_BEHIND, {"now": real_now})]


def next_due(transaction: Transaction, real_now: datetime) -> str | None:
    """The login whose delivery has waited longest."""
    rows = transaction.execute(_NEXT_DUE, {"now": real_now})
    return rows[0]["login"] if rows else None
