"""Columns that name no vendor or serve lists and pruning, and a repair of masked amounts."""

import json
import re
import time
from datetime import date
from typing import Any

import sqlalchemy as sa
from alembic import op

from gateway.ledger.money import decimals_of, format_amount
from gateway.store.migrations.shorthand import COUNT, NUMBER, TEXT

revision = "0011"
down_revision = "0010"

_VENDOR_TABLES = ("wallet_methods", "profiles", "webhooks")
# Inside a JSON string the quotes would be escaped, so this matches only the amount itself.
_MASKED_AMOUNT = re.compile(r'(?<=[{,])("(?:authAmount|amount)":)XXXX(\d{4}\.\d\d)')


def upgrade() -> None:
    _describe_payments()
    _merge_baseline_columns()
    _repair_webhooks()
    for key in ("cust_id_key", "email_key", "description_key"):  # A key is all in lower case.
        _execute(f"UPDATE customer_profiles SET {key} = replace({key}, 'XXXX', 'xxxx')")
    _time_retries_by_the_merchants_clock()
    _copy_subscription_columns()
    _add_column("spent_fingerprints", "spent_at", NUMBER, "0")
    _execute("UPDATE spent_fingerprints SET spent_at = :now", now=int(time.time() * 1_000_000))
    _add_column("journal", "has_failed_post", NUMBER, "0")
    _execute(
        """UPDATE journal SET has_failed_post = 1 WHERE explanation LIKE '%; the relay %failed: %'
           OR explanation LIKE '%; the silent post %failed: %'"""
    )


def _describe_payments() -> None:
    op.drop_index("payments_by_batch")
    _add_column("payments", "is_batched", NUMBER, "1")
    _add_column("payments", "decimals", COUNT, "2")
    others = "family != 'authorize_net'"
    update = "UPDATE payments SET is_batched = 0, decimals = :decimals WHERE currency = :currency"
    for (currency,) in _execute(f"SELECT DISTINCT currency FROM payments WHERE {others}").all():
        _execute(f"{update} AND {others}", currency=currency, decimals=decimals_of(currency))
    key = ["merchant_id", "batch_id", "is_batched", "id"]
    op.create_index("payments_by_batch", "payments", key)


def _merge_baseline_columns() -> None:
    _add_column("baselines", "entries", TEXT, "{}")
    for row in _execute("SELECT * FROM baselines").mappings().all():
        entries = {name: json.loads(row[name]) for name in _VENDOR_TABLES}
        for card in json.loads(row["cards"]):
            entries.setdefault("gift_cards" if "gift" in card else "cards", []).append(card)
        update = "UPDATE baselines SET entries = :entries WHERE id = :id"
        _execute(update, entries=json.dumps(entries), id=row["id"])
    for name in ("cards", *_VENDOR_TABLES):
        op.drop_column("baselines", name)


def _repair_webhooks() -> None:
    """Restore amounts that were masked as card numbers, which left the body invalid JSON."""
    masked = "SELECT id, body FROM deliveries WHERE kind = 'webhook' AND body LIKE '%XXXX%'"
    for delivery_id, stored in _execute(masked).all():
        if found := _MASKED_AMOUNT.search(stored):
            # If the true amount is gone, the mask stays, as a string.
            body = _MASKED_AMOUNT.sub(r'\1"XXXX\2"', stored)
            amounts = map(format_amount, _amounts_of(json.loads(body)))
            if amount := next((each for each in amounts if each.endswith(found[2])), None):
                body = stored[: found.end(1)] + amount + stored[found.end() :]
            update = "UPDATE deliveries SET body = :body, hashed_text = :hashed WHERE id = :id"
            _execute(update, body=body, hashed=json.dumps(body), id=delivery_id)


def _amounts_of(notification: Any) -> list[int]:
    """List the amounts that a notification may have given, the most likely first."""
    payload = notification["payload"]
    if payload["entityName"] == "subscription":
        rows = _execute("SELECT details FROM subscriptions WHERE id = :id", id=int(payload["id"]))
        return [json.loads(details)["amount"] for details in rows.scalars()]
    first = "captured" if "priorAuthCapture" in notification["eventType"] else "authorized"
    query = f"SELECT {first}, requested FROM payments WHERE id = :id"
    return list(_execute(query, id=int(payload["id"])).first() or ())


def _time_retries_by_the_merchants_clock() -> None:
    op.add_column("deliveries", sa.Column("retry_at", NUMBER))
    waits = sa.text("retry_at IS NOT NULL")
    key = ["merchant_id", "retry_at", "id"]
    op.create_index(
        "deliveries_by_retry_at", "deliveries", key, sqlite_where=waits, postgresql_where=waits
    )
    offset = "(SELECT clock_offset FROM merchants WHERE merchants.id = merchant_id)"
    _execute(
        f"""UPDATE deliveries SET retry_at = due_at + {offset}, due_at = NULL
            WHERE status = 'queued' AND attempt > 1 AND due_at > 0"""
    )
    first = "(SELECT min(retry_at) FROM deliveries WHERE merchant_id = merchants.id)"
    _execute(f"UPDATE merchants SET due_at = {first} WHERE {first} < due_at")


def _copy_subscription_columns() -> None:
    names = ("name", "last_name", "first_name")
    texts = [*(f"{name}_key" for name in names), "last_four", "expiry_month", "last_month"]
    columns = dict.fromkeys(texts, TEXT) | dict.fromkeys(("amount_key", "next_number_key"), NUMBER)
    for name, kind in columns.items():
        op.add_column("subscriptions", sa.Column(name, kind))
    update = f"UPDATE subscriptions SET {', '.join(f'{n} = :{n}' for n in columns)} WHERE id = :id"
    for row_id, stored in _execute("SELECT id, details FROM subscriptions").all():
        details = json.loads(stored)
        card = details["instrument"]
        values = [(details[name] or "").casefold() for name in names]
        values += [card["last_four"], card.get("expiry", "")[:7] or None]
        values += [_last_month(**details["schedule"]), details["amount"], details["next_number"]]
        _execute(update, id=row_id, **dict(zip(columns, values, strict=True)))


def _last_month(length: int, unit: str, start: str, total: int) -> str | None:
    if total == 9999:  # It has no end.
        return None
    first, steps = date.fromisoformat(start), length * (total - 1)
    if unit == "days":
        return date.fromordinal(min(first.toordinal() + steps, date.max.toordinal())).isoformat()[
            :7
        ]
    year, month = divmod(first.year * 12 + first.month - 1 + steps, 12)
    return f"{year}-{month + 1:02d}"


def _add_column(table: str, name: str, kind: Any, default: str) -> None:
    op.add_column(table, sa.Column(name, kind, nullable=False, server_default=default))


def _execute(statement: str, **values: object) -> Any:
    return op.get_bind().execute(sa.text(statement), values)
