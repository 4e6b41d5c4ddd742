"""The unit of work: one merchant, one moment, one database transaction."""

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from typing import TypedDict, TypeVar

from gateway.ledger.payments import PaymentChange
from gateway.merchants.faults import Fault, RequestFacts
from gateway.merchants.merchant import Merchant
from gateway.store import tables
from gateway.store.checkouts import Checkouts, SpentFingerprints
from gateway.store.columns import moved_back
from gateway.store.documents import D, Documents, Due, Orders, T, next_due
from gateway.store.logs import Deliveries, Emails, Journal
from gateway.store.merchants import Baselines, Faults, Merchants
from gateway.store.payments import Batches, Cards, Payments, SplitTenders
from gateway.store.records import Delivery, JournalEntry
from gateway.store.statements import Transaction

R = TypeVar("R")


# This pairs a delivery that awaits its journal entry with the facts that faults are matched to.
PreparedPost = tuple[Delivery, Callable[[], RequestFacts]]


class Timestamps(TypedDict):
    created_at: datetime
    updated_at: datetime


class UnitOfWork:
    def __init__(self, transaction: Transaction, merchant: Merchant, real_now: datetime) -> None:
        self._transaction = transaction
        self.merchants = Merchants(transaction)
        self.merchant = merchant
        self.real_now = real_now
        self.now = real_now + merchant.clock_offset  # This is the merchant's own time.
        self.cards = Cards(transaction, merchant.id)
        self.payments = Payments(transaction, merchant.id)
        self.split_tenders = SplitTenders(transaction, merchant.id)
        self.batches = Batches(transaction, merchant.id)
        self.journal = Journal(transaction, merchant.id)
        self.deliveries = Deliveries(transaction, merchant.id)
        self.emails = Emails(transaction, merchant.id)
        self.checkouts = Checkouts(transaction, merchant.id)
        self.spent_fingerprints = SpentFingerprints(transaction, merchant.id)
        self.faults = Faults(transaction, merchant.id)
        self.baselines = Baselines(transaction, merchant.id)
        self.api_call = ""  # An API names the call that it is serving, for faults to match.
        # `journal.publish` moves these two to the next entry.
        self.remarks: list[str] = []
        self.prepared_posts: list[PreparedPost] = []
        self.payment_changes: list[PaymentChange] | None = None  # See `recording_changes`.
        # These are acted on after the commit.
        self.entries_to_log: list[JournalEntry] = []
        self.fault: Fault | None = None  # This is applied to the HTTP response.
        self.wakes_worker = False
        # A catch-up, settlement or import needs more turns, which its caller waits for.
        self.is_unfinished = False

    @property
    def is_behind(self) -> bool:
        """Whether something has fallen due that the catch-up has yet to do."""
        return self.now >= self.merchant.due_at

    @property
    def timestamps(self) -> Timestamps:
        """The `created_at` and `updated_at` of a new order or document."""
        return {"created_at": self.now, "updated_at": self.now}

    def orders(self, kind: type[T]) -> Orders[T]:
        return Orders(self._transaction, self.merchant.id, kind)

    def documents(self, kind: type[D]) -> Documents[D]:
        return Documents(self._transaction, self.merchant.id, kind)

    def open(self, repository: Callable[[Transaction, int], R]) -> R:
        """Open a repository that a vendor defines for a table of its own."""
        return repository(self._transaction, self.merchant.id)

    def set_documents_back(self, kind: str, step: timedelta) -> None:
        """Move one kind's timestamps back with the clock, so that no document becomes younger."""
        column = tables.documents.c
        mine = (column.merchant_id == self.merchant.id, column.kind == kind)
        moved = moved_back(step, column.created_at, column.updated_at)
        self._transaction.query(tables.documents.update().where(*mine).values(moved))

    def prune_documents(self, kind: str, *, unused_since: datetime) -> None:
        column = tables.documents.c
        own = (column.merchant_id == self.merchant.id, column.kind == kind)
        self._transaction.query(
            tables.documents.delete().where(*own, column.updated_at < unused_since)
        )

    def next_due(self) -> Iterator[Due]:
        return next_due(self._transaction, self.merchant.id)

    def schedule_catch_up(self, moment: datetime | None) -> None:
        """Have the catch-up run at that moment, when an order or a document falls due."""
        if moment is not None and moment < self.merchant.due_at:
            self.merchant.due_at, self.wakes_worker = moment, True
            self.save_merchant()

    def save_merchant(self) -> None:
        self.merchants.save(self.merchant)
