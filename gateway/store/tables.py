"""The schema. A change here needs a migration; a test compares the two."""

from typing import Any

from sqlalchemy import (
    BigInteger,
    CheckConstraint,
    Column,
    ColumnClause,
    Float,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    literal_column,
    text,
)
from sqlalchemy.schema import SchemaItem
from sqlalchemy.types import TypeEngine

from gateway.ledger.instruments import Brand, Method
from gateway.ledger.orders import Outcome
from gateway.ledger.payments import Family, Kind, Status
from gateway.ledger.split_tenders import GroupStatus
from gateway.merchants.faults import Action
from gateway.store.columns import (
    ChangedSettings,
    Duration,
    Flag,
    Gift,
    Id,
    Instant,
    Json,
    Total,
    word,
)
from gateway.store.records import CheckoutStatus, DeliveryKind, DeliveryStatus, Verdict

metadata = MetaData()

FIRST_IDS = {"payments": 2_200_000_001, "split_tenders": 100_001, "batches": 1_000_001}
# Keys of a payment's details that are copied, folded, into columns of their own to be searched.
SEARCH_KEYS = ("invoice_num", "cust_id", "last_name", "first_name", "customer_ip")


def _table(name: str, *items: SchemaItem) -> Table:
    # AUTOINCREMENT keeps SQLite from reusing the ids of deleted rows.
    key = Column("id", Id, primary_key=True)
    return Table(name, metadata, key, *items, sqlite_autoincrement=True)


def _owned_table(name: str, *items: SchemaItem) -> Table:
    owner = _required("merchant_id", BigInteger)
    return _table(name, owner, *items, Index(f"{name}_by_merchant", "merchant_id", "id"))


def _shared_table(name: str, *items: SchemaItem) -> Table:
    """For records of several kinds, as `store.documents` keeps them."""
    table = _owned_table(
        name,
        _required("kind", Text),
        _required("public_id", Text),
        Column("reference", Text),
        Column("owner", Text),
        _required("created_at", Instant),
        _required("updated_at", Instant),
        Column("due_at", Instant),
        _required("details", Json),
        *items,
        Index(f"{name}_by_public_id", "public_id", "kind", "merchant_id", "id"),
        Index(f"{name}_by_kind", "merchant_id", "kind", "id"),
        *(
            Index(f"{name}_by_{column}", "merchant_id", "kind", column, "id")
            for column in ("reference", "owner")
        ),
    )
    _sparse_index(table, "due_at")
    return table


def _required(name: str, kind: type[TypeEngine[Any]] | TypeEngine[Any]) -> Column[Any]:
    return Column(name, kind, nullable=False)


def _sparse_index(table: Table, column: str) -> None:
    """Index only the rows that have a value, so that the others cost nothing to write."""
    present = table.c[column].is_not(None)
    Index(
        f"{table.name}_by_{column}",
        table.c.merchant_id,
        table.c[column],
        table.c.id,
        sqlite_where=present,
        postgresql_where=present,
    )


merchants = _table(
    "merchants",
    _required("public_id", Text),
    _required("login", Text),
    _required("transaction_key", Text),
    _required("signature_key", Text),
    _required("md5_secret", Text),
    Column("old_transaction_key", Text),
    Column("old_transaction_key_until", Instant),
    Column("old_signature_key", Text),
    Column("old_signature_key_until", Instant),
    _required("digest_key", Text),
    _required("settings", ChangedSettings),
    _required("created_at", Instant),
    _required("has_faults", Flag),
    _required("clock_offset", Duration),
    Column("last_cutoff_at", Instant),
    _required("next_cutoff_at", Instant),
    _required("due_at", Instant),
    Index("merchants_by_login", "login", unique=True),
    Index("merchants_by_public_id", "public_id", unique=True),
)
REAL_DUE_TIME: ColumnClause[int] = literal_column("(due_at - clock_offset)")
merchants.append_constraint(Index("merchants_by_real_due_time", text(REAL_DUE_TIME.name)))

cards = _owned_table(
    "cards",
    Column("brand", word(Brand)),
    _required("last_four", Text),
    _required("digest", Text),
    Column("number", Text),
    _required("balance", BigInteger),
    _required("created_at", Instant),
    Column("gift", Gift),
    CheckConstraint("balance >= 0", name="cards_are_never_overdrawn"),
    Index("cards_by_digest", "merchant_id", "digest", unique=True),
)

payments = _owned_table(
    "payments",
    Column("public_id", Text),
    _required("family", word(Family)),
    _required("kind", word(Kind)),
    _required("status", word(Status)),
    _required("currency", Text),
    _required("requested", BigInteger),
    _required("authorized", BigInteger),
    _required("captured", BigInteger),
    _required("method", word(Method)),
    _required("last_four", Text),
    Column("brand", word(Brand)),
    Column("card_id", BigInteger),
    Column("balance_after", BigInteger),
    _required("authorization_code", Text),
    Column("split_tender_id", BigInteger),
    Column("order_id", BigInteger),
    Column("original_id", BigInteger),
    Column("batch_id", BigInteger),
    _required("created_at", Instant),
    Column("expires_at", Instant),
    Column("captured_at", Instant),
    Column("ended_at", Instant),
    Column("duplicate_key", Text),
    _required("details", Json),
    *(Column(name, Text) for name in SEARCH_KEYS),
    Index("payments_by_batch", "merchant_id", "batch_id", "family", "id"),
    Index("payments_by_status", "merchant_id", "status", "id"),
    Index("payments_by_last_four", "merchant_id", "last_four", "id"),
    Index("payments_by_brand", "merchant_id", "brand", "id"),
)
for _column in ("card_id", "split_tender_id", "original_id", "expires_at", "duplicate_key"):
    _sparse_index(payments, _column)
for _column in ("order_id", "public_id", *SEARCH_KEYS):
    _sparse_index(payments, _column)
BANK_PAYMENTS = payments.c.method == literal_column(f"'{Method.BANK_ACCOUNT}'")
Index(
    "bank_payments_by_time",
    payments.c.merchant_id,
    payments.c.created_at,
    sqlite_where=BANK_PAYMENTS,
    postgresql_where=BANK_PAYMENTS,
)

split_tenders = _owned_table(
    "split_tenders",
    _required("status", word(GroupStatus)),
    _required("total", BigInteger),
    _required("created_at", Instant),
    Column("closed_at", Instant),
)

orders = _shared_table(
    "orders",
    _required("currency", Text),
    _required("total", BigInteger),
    _required("outcome", word(Outcome)),
    Index("orders_by_update", "merchant_id", "kind", "updated_at", "id"),
)

documents = _shared_table("documents")

batches = _owned_table(
    "batches",
    _required("method", word(Method)),
    _required("settled_at", Instant),
    _required("charge_count", Integer),
    _required("charge_total", Total),
    _required("refund_count", Integer),
    _required("refund_total", Total),
    _required("void_count", Integer),
    _required("decline_count", Integer),
    _required("by_brand", Json),
)

journal = _owned_table(
    "journal",
    _required("created_at", Instant),
    _required("caller", Text),
    _required("method", Text),
    _required("path", Text),
    _required("login", Text),
    _required("summary", Text),
    _required("request", Json),
    _required("verdict", word(Verdict)),
    Column("response_code", Integer),
    Column("reason_code", Integer),
    _required("explanation", Text),
    _required("remarks", Json),
    _required("reply", Json),
    _required("reply_values", Json),
    Column("payment_id", BigInteger),
    Column("split_tender_id", BigInteger),
    Column("order_id", BigInteger),
)

deliveries = _owned_table(
    "deliveries",
    _required("kind", word(DeliveryKind)),
    _required("status", word(DeliveryStatus)),
    _required("created_at", Instant),
    Column("due_at", Instant),
    _required("url", Json),
    _required("body", Text),
    _required("hashed_text", Json),
    Column("journal_entry_id", BigInteger),
    Column("payment_id", BigInteger),
    Column("answer_status", Integer),
    _required("answer", Json),
    _required("redirects", Json),
    Column("duration_ms", Integer),
    Column("failure", Text),
    Column("order_id", BigInteger),
    _required("attempt", Integer),
    _required("details", Json),
)
_sparse_index(deliveries, "due_at")

emails = _owned_table(
    "emails",
    _required("created_at", Instant),
    _required("recipient", Text),
    _required("subject", Text),
    _required("body", Json),
    Column("payment_id", BigInteger),
)

checkouts = _owned_table(
    "checkouts",
    _required("token", Text),
    _required("status", word(CheckoutStatus)),
    _required("created_at", Instant),
    _required("order_fields", Json),
    Column("fingerprint", Text),
    Column("split_tender_id", BigInteger),
    _required("payment_count", Integer),
    _required("answer", Json),
    Index("checkouts_by_token", "token", unique=True),
)

spent_fingerprints = _owned_table(
    "spent_fingerprints",
    _required("digest", Text),
    Index("spent_fingerprints_by_digest", "merchant_id", "digest", unique=True),
)

faults = _owned_table(
    "faults",
    _required("action", word(Action)),
    Column("times", Integer),
    _required("match", Json),
    Column("reason_code", Integer),
    Column("status", Integer),
    Column("seconds", Float),
    _required("created_at", Instant),
)

baselines = _owned_table(
    "baselines",
    _required("keys", Json),
    _required("settings", ChangedSettings),
    _required("cards", Json),
    _required("wallet_methods", Json),
)
