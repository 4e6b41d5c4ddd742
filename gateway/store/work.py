"""The unit of work: one merchant, one moment, one database transaction."""

from collections.abc import Callable
from datetime import datetime

from gateway.accounts.merchant import Merchant
from gateway.store.arrangements import Baselines, Faults
from gateway.store.books import Batches, Cards, Payments, SplitTenders
from gateway.store.fingerprints import SpentFingerprints
from gateway.store.logs import Checkouts, Deliveries, Emails, Journal
from gateway.store.merchants import Merchants
from gateway.store.statements import Transaction


class Work:
    def __init__(self, transaction: Transaction, merchant: Merchant, real_now: datetime) -> None:
        self.merchants = Merchants(transaction)
        self.merchant = merchant
        self.real_now = real_now
        self.now = real_now + merchant.clock_offset  # The time on the merchant's clock.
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
        self.remarks: list[str] = []  # For this request's journal entry.
        self.has_queued_posts = False
        self.after_commit: list[Callable[[], object]] = []

    def save_merchant(self) -> None:
        self.merchants.save(self.merchant)
