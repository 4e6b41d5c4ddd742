"""The schema. A change here needs a migration; a test compares the two."""

from typing import Any

import sqlalchemy as sa
from flask_sqlalchemy import SQLAlchemy
from sqlalchemy import BigInteger, Column, Float, Index, Integer, Table, Text
from sqlalchemy.schema import SchemaItem
from sqlalchemy.types import TypeEngine

from gateway.ledger.instruments import Brand, Method
from gateway.ledger.orders import OrderOutcome
from gateway.ledger.payments import Kind, Status
from gateway.ledger.settlement import BatchStatus
from gateway.ledger.split_tenders import GroupStatus
from gateway.merchants.faults import Action
from gateway.store.columns import (
    Duration,
    Flag,
    Gift,
    Id,
    Instant,
    Json,
    Settings,
    Total,
    enum_of,
)
from gateway.store.records import CheckoutStatus, DeliveryStatus, Verdict

_ColumnType = type[TypeEngine[Any]] | TypeEngine[Any]

db = SQLAlchemy()  # Each application gives it an engine of its own, in `init_app`.
metadata = db.metadata

# Where each table's ids may start: at the first of these, unless `--id-seed` picks another. Each
# range leaves room for ids of the same length, and keeps the kinds apart. Transactions' ids fit
# an unsigned 32-bit column, and profiles' a signed one.
ID_STARTS = {
    "payments": range(2_200_000_001, 2_900_000_000),
    "split_tenders": range(100_001, 900_000),
    "batches": range(1_000_001, 4_900_000),
    "customer_profiles": range(900_000_001, 990_000_000),
    "payment_profiles": range(800_000_001, 890_000_000),
    "shipping_addresses": range(700_000_001, 790_000_000),
    "subscriptions": range(5_000_001, 9_000_000),
}
# These keys of a payment's details are copied, in lower case, into columns for searching.
_INDEXED_KEYS = (
    *("invoice_num", "cust_id", "last_name", "first_name", "customer_ip"),
    *("customer_profile_id", "payment_profile_id"),
)
SEARCH_KEYS = (*_INDEXED_KEYS, "email")  # Only testers search by e-mail, so no sale indexes it.


def _table(name: str, *items: SchemaItem) -> Table:
    # AUTOINCREMENT keeps SQLite from reusing the ids of deleted rows.
    key = Column("id", Id, primary_key=True)
    return Table(name, metadata, key, *items, sqlite_autoincrement=True)


def _merchant_table(name: str, *items: SchemaItem) -> Table:
    index = Index(f"{name}_by_merchant", "merchant_id", "id")
    return _table(name, *_required(BigInteger, "merchant_id"), *items, index)


def _shared_table(name: str, *items: SchemaItem) -> Table:
    """Make a table for records of several kinds. See `store.documents`."""
    table = _merchant_table(
        name,
        *_required(Text, "kind public_id"),
        *_optional(Text, "reference"),
        *_optional(Text, "owner"),
        *_required(Instant, "created_at updated_at"),
        *_optional(Instant, "due_at"),
        *_required(Json, "details"),
        *items,
        Index(f"{name}_by_public_id", "public_id", "kind", "merchant_id", "id"),
        Index(f"{name}_by_kind", "merchant_id", "kind", "id"),
        Index(f"{name}_by_reference", "merchant_id", "kind", "reference", "id"),
        Index(f"{name}_by_owner", "merchant_id", "kind", "owner", "id"),
    )
    _sparse_indexes(table, "due_at")
    return table


def _profile_table(name: str, *items: SchemaItem) -> Table:
    """Make a table for records whose public id may be chosen, and is otherwise the row's."""
    return _merchant_table(
        name,
        *_optional(BigInteger, "public_id"),
        *_required(Instant, "created_at"),
        *_optional(Instant, "known_at"),
        *_required(Json, "details"),
        *items,
        Index(f"{name}_by_public_id", "merchant_id", "public_id", unique=True),
    )


def _required(kind: _ColumnType, names: str) -> list[Column[Any]]:
    return [Column(name, kind, nullable=False) for name in names.split()]


def _optional(kind: _ColumnType, names: str) -> list[Column[Any]]:
    return [Column(name, kind) for name in names.split()]


def _partial_index(name: str, where: sa.ColumnElement[bool], *columns: Column[Any]) -> None:
    Index(name, *columns, sqlite_where=where)


def prepare_for_postgresql() -> None:
    """Make the partial indexes partial there too. Not on import, since it loads that dialect."""
    for index in (each for table in metadata.tables.values() for each in table.indexes):
        index.dialect_kwargs["postgresql_where"] = index.dialect_options["sqlite"]["where"]


def _sparse_indexes(table: Table, *names: str) -> None:
    """Index only the rows that have a value, so that the others cost nothing to write."""
    for name in names:
        key = (table.c.merchant_id, table.c[name], table.c.id)
        _partial_index(f"{table.name}_by_{name}", table.c[name].is_not(None), *key)


merchants = _table(
    "merchants",
    *_required(Text, "public_id login transaction_key signature_key md5_secret client_key"),
    *_optional(Text, "old_transaction_key"),
    *_optional(Instant, "old_transaction_key_until"),
    *_optional(Text, "old_signature_key"),
    *_optional(Instant, "old_signature_key_until"),
    *_required(Text, "digest_key"),
    *_required(Settings, "settings"),
    *_required(Instant, "created_at"),
    *_required(Flag, "has_faults has_webhooks"),
    *_required(Duration, "clock_offset"),
    *_optional(Instant, "last_cutoff_at"),
    *_required(Instant, "next_cutoff_at due_at"),
    Index("merchants_by_login", "login", unique=True),
    Index("merchants_by_public_id", "public_id", unique=True),
)
REAL_DUE_TIME: sa.ColumnClause[int] = sa.literal_column("(due_at - clock_offset)")
merchants.append_constraint(Index("merchants_by_real_due_time", sa.text(REAL_DUE_TIME.name)))

cards = _merchant_table(
    "cards",
    *_optional(enum_of(Brand), "brand"),
    *_required(Text, "last_four digest"),
    *_optional(Text, "number"),
    *_required(BigInteger, "balance"),
    *_required(Instant, "created_at"),
    *_optional(Gift, "gift"),
    *_optional(Text, "currency"),
    *_required(Flag, "is_bank_account"),
    sa.CheckConstraint("balance >= 0", name="cards_are_never_overdrawn"),
    Index("cards_by_digest", "merchant_id", "digest", unique=True),
)

payments = _merchant_table(
    "payments",
    *_optional(Text, "public_id"),
    *_required(Text, "family"),
    *_required(Flag, "is_batched"),
    *_required(enum_of(Kind), "kind"),
    *_required(enum_of(Status), "status"),
    *_required(Text, "currency"),
    *_required(Integer, "decimals"),
    *_required(BigInteger, "requested authorized captured"),
    *_required(enum_of(Method), "method"),
    *_required(Text, "last_four"),
    *_optional(enum_of(Brand), "brand"),
    *_optional(BigInteger, "card_id balance_after"),
    *_required(Text, "authorization_code"),
    *_optional(BigInteger, "split_tender_id order_id original_id batch_id"),
    *_required(Instant, "created_at"),
    *_optional(Instant, "expires_at captured_at ended_at"),
    *_optional(Text, "duplicate_key"),
    *_required(Json, "details"),
    *(Column(name, Text) for name in SEARCH_KEYS),
    Index("payments_by_batch", "merchant_id", "batch_id", "is_batched", "id"),
    Index("payments_by_status", "merchant_id", "status", "id"),
    Index("payments_by_last_four", "merchant_id", "last_four", "id"),
    Index("payments_by_brand", "merchant_id", "brand", "id"),
)
_sparse_indexes(payments, "card_id", "split_tender_id", "original_id", "order_id", "public_id")
_sparse_indexes(payments, "expires_at", "duplicate_key", *_INDEXED_KEYS)
IS_BATCHED = payments.c.is_batched == sa.literal_column("1")
IS_ISSUED = payments.c.id > 0  # An imported payment has a negative key: see `store.chosen_ids`.
IS_BANK = payments.c.method == sa.literal_column(f"'{Method.BANK_ACCOUNT}'")
_partial_index("bank_payments_by_time", IS_BANK, payments.c.merchant_id, payments.c.created_at)

split_tenders = _merchant_table(
    "split_tenders",
    *_required(enum_of(GroupStatus), "status"),
    *_required(BigInteger, "total"),
    *_required(Instant, "created_at"),
    *_optional(Instant, "closed_at"),
)

orders = _shared_table(
    "orders",
    *_required(Text, "currency"),
    *_required(BigInteger, "total"),
    *_required(enum_of(OrderOutcome), "outcome"),
    Index("orders_by_update", "merchant_id", "kind", "updated_at", "id"),
)

documents = _shared_table("documents")

batches = _merchant_table(
    "batches",
    *_required(enum_of(Method), "method"),
    *_required(Instant, "settled_at"),
    *_required(Integer, "charge_count"),
    *_required(Total, "charge_total"),
    *_required(Integer, "refund_count"),
    *_required(Total, "refund_total"),
    *_required(Integer, "void_count decline_count"),
    *_required(Json, "by_brand"),
    *_required(enum_of(BatchStatus), "status"),
    *_required(Text, "currency"),
    Index("batches_by_settled_at", "merchant_id", "settled_at", "id"),
)

customer_profiles = _profile_table(
    "customer_profiles",
    *_required(Text, "duplicate_key"),
    *_optional(Text, "cust_id_key email_key description_key"),
    Index("customer_profiles_by_duplicate_key", "merchant_id", "duplicate_key", "id"),
)
_sparse_indexes(customer_profiles, "cust_id_key", "email_key", "description_key")

payment_profiles = _profile_table(
    "payment_profiles",
    *_required(BigInteger, "customer_id"),
    *_required(Text, "last_four"),
    *_optional(Text, "last_name_key"),
    *_optional(Text, "expiry_month"),
    Index("payment_profiles_by_customer", "merchant_id", "customer_id", "id"),
    Index("payment_profiles_by_last_four", "merchant_id", "last_four", "customer_id"),
    Index("payment_profiles_by_last_name", "merchant_id", "last_name_key", "customer_id"),
    Index("payment_profiles_by_expiry", "merchant_id", "expiry_month", "public_id"),
)

shipping_addresses = _profile_table(
    "shipping_addresses",
    *_required(BigInteger, "customer_id"),
    Index("shipping_addresses_by_customer", "merchant_id", "customer_id", "id"),
)

subscriptions = _merchant_table(
    "subscriptions",
    *_required(Text, "status duplicate_key"),
    *_required(BigInteger, "customer_profile_id"),
    *_required(Instant, "created_at"),
    *_optional(Instant, "due_at"),
    *_required(Json, "details"),
    # These are copied from the details, for sorting and searching.
    *_optional(Text, "name_key last_name_key first_name_key last_four expiry_month last_month"),
    *_optional(BigInteger, "amount_key next_number_key"),
    *(
        Index(f"subscriptions_by_{key}", "merchant_id", key, "id")
        for key in ("status", "duplicate_key", "customer_profile_id")
    ),
)
_sparse_indexes(subscriptions, "due_at")

billing_attempts = _merchant_table(
    "billing_attempts",
    *_required(BigInteger, "subscription_id"),
    *_required(Instant, "created_at"),
    *_required(BigInteger, "amount"),
    *_required(Integer, "number attempt"),
    *_required(Text, "outcome"),
    *_required(Text, "response"),
    *_optional(BigInteger, "payment_id"),
    Index("billing_attempts_by_subscription_id", "merchant_id", "subscription_id", "id"),
    Index("billing_attempts_by_created_at", "merchant_id", "created_at", "id"),
)

journal = _merchant_table(
    "journal",
    *_required(Instant, "created_at"),
    *_required(Text, "caller method path login summary"),
    *_required(Json, "request"),
    *_required(enum_of(Verdict), "verdict"),
    *_optional(Integer, "response_code reason_code"),
    *_required(Text, "explanation"),
    *_required(Json, "remarks reply reply_values"),
    *_optional(BigInteger, "payment_id split_tender_id order_id"),
    *_required(Flag, "has_failed_post"),
)

deliveries = _merchant_table(
    "deliveries",
    *_required(Text, "kind"),
    *_required(enum_of(DeliveryStatus), "status"),
    *_required(Instant, "created_at"),
    *_optional(Instant, "due_at"),
    *_required(Json, "url"),
    *_required(Text, "body"),
    *_required(Json, "hashed_text"),
    *_optional(BigInteger, "journal_entry_id payment_id"),
    *_optional(Integer, "answer_status"),
    *_required(Json, "answer redirects"),
    *_optional(Integer, "duration_ms"),
    *_optional(Text, "failure"),
    *_optional(BigInteger, "order_id"),
    *_required(Integer, "attempt"),
    *_required(Json, "details"),
    *_optional(Instant, "retry_at"),
    *_optional(BigInteger, "first_attempt_id"),
)
_sparse_indexes(deliveries, "due_at", "retry_at")
BEING_SENT = deliveries.c.status == sa.literal_column(f"'{DeliveryStatus.SENDING}'")
_partial_index("deliveries_being_sent", BEING_SENT, deliveries.c.merchant_id)

emails = _merchant_table(
    "emails",
    *_required(Instant, "created_at"),
    *_required(Text, "recipient subject"),
    *_required(Json, "body"),
    *_optional(BigInteger, "payment_id"),
)

checkouts = _merchant_table(
    "checkouts",
    *_required(Text, "token"),
    *_required(enum_of(CheckoutStatus), "status"),
    *_required(Instant, "created_at"),
    *_required(Json, "order_fields"),
    *_optional(Text, "fingerprint"),
    *_optional(BigInteger, "split_tender_id"),
    *_required(Integer, "payment_count"),
    *_required(Json, "answer"),
    Index("checkouts_by_token", "token", unique=True),
)

spent_fingerprints = _merchant_table(
    "spent_fingerprints",
    *_required(Text, "digest"),
    *_required(Instant, "spent_at"),
    *_optional(Text, "checkout_token"),
    Index("spent_fingerprints_by_digest", "merchant_id", "digest", unique=True),
)

faults = _merchant_table(
    "faults",
    *_required(enum_of(Action), "action"),
    *_optional(Integer, "times"),
    *_required(Json, "match"),
    *_optional(Integer, "reason_code status"),
    *_optional(Float, "seconds"),
    *_required(Instant, "created_at"),
)

baselines = _merchant_table(
    "baselines",
    *_required(Json, "keys entries"),
    *_required(Settings, "settings"),
)
