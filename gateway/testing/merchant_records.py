"""The part of the client that reads one merchant's records."""

from __future__ import annotations

from decimal import Decimal
from itertools import islice, takewhile
from typing import Any, TypeVar
from urllib.parse import quote

from .findings import Finding
from .records import (
    Card,
    Delivery,
    Email,
    Fault,
    GiftCard,
    JournalEntry,
    Order,
    Profile,
    Record,
    SplitTender,
    Subscription,
    SubscriptionPayment,
    Transaction,
    WalletMethod,
    WalletPayment,
    Webhook,
)
from .transport import Transport

R = TypeVar("R", bound=Record)


class MerchantRecords:
    """Reads a merchant's records. Lists are complete and oldest first."""

    def __init__(self, transport: Transport, login: str) -> None:
        self._transport = transport
        self._path = f"/merchants/{login}"

    def profile(self, profile_id: str | int) -> Profile:
        return Profile.of(self.call("GET", f"/profiles/{segment(str(profile_id))}"))

    def profiles(self) -> list[Profile]:
        return self._list(Profile, "/profiles")

    def subscription(self, subscription: Subscription | str) -> Subscription:
        return Subscription.of(self.call("GET", subscription_path(subscription)))

    def subscriptions(self) -> list[Subscription]:
        return self._list(Subscription, "/subscriptions")

    def subscription_payments(self, subscription: Subscription | str) -> list[SubscriptionPayment]:
        return self._list(SubscriptionPayment, f"{subscription_path(subscription)}/payments")

    def webhooks(self) -> list[Webhook]:
        return self._list(Webhook, "/webhooks")

    def wallet_methods(self) -> list[WalletMethod]:
        return self._list(WalletMethod, "/wallet-methods")

    def wallet_payments(self) -> list[WalletPayment]:
        return self._list(WalletPayment, "/wallet-payments")

    def gift_card_transactions(self) -> list[Order]:
        return self._list(Order, "/gift-card-transactions")

    def balance(self, card: Card | GiftCard) -> Decimal:
        return Card.of(self.call("GET", f"/cards/{card.id}")).balance

    def transaction(self, transaction_id: str) -> Transaction:
        return Transaction.of(self.call("GET", f"/transactions/{segment(transaction_id)}"))

    def split_tender(self, split_tender_id: str) -> SplitTender:
        return SplitTender.of(self.call("GET", f"/split-tenders/{segment(split_tender_id)}"))

    def transactions(self, **filters: object) -> list[Transaction]:
        """List transactions. `filters` take `invoice_number`, `amount`, `last_four`, `status`."""
        return self._list(Transaction, "/transactions", **filters)

    def audit(self) -> list[Finding]:
        """List the shop's mistakes with money that the gateway's records show, errors first."""
        return [Finding.of(each) for each in self.call("GET", "/audit")["items"]]

    def faults(self) -> list[Fault]:
        return self._list(Fault, "/faults")

    def journal(self) -> list[JournalEntry]:
        return self._list(JournalEntry, "/journal")

    def latest_journal(self, count: int) -> list[JournalEntry]:
        latest = self.call("GET", f"/journal?limit={count}")["items"]
        return [JournalEntry.of(entry) for entry in reversed(latest)]

    def journal_after(self, entry_id: int) -> list[JournalEntry]:
        newest_first = self._transport.items(f"{self._path}/journal", page_size=20)
        later = takewhile(lambda entry: int(entry["id"]) > entry_id, newest_first)
        return [JournalEntry.of(entry) for entry in later][::-1]

    def deliveries(self, **filters: object) -> list[Delivery]:
        """List deliveries. `filters` take `status`, `kind`, `transaction_id` and `wait`."""
        return self._list(Delivery, "/deliveries", **filters)

    def latest_deliveries(self, count: int, **filters: object) -> list[Delivery]:
        newest_first = self._transport.items(f"{self._path}/deliveries", count, filters)
        return [Delivery.of(each) for each in islice(newest_first, count)][::-1]

    def emails(self) -> list[Email]:
        return self._list(Email, "/emails")

    def call(self, method: str, path: str, body: object = None) -> Any:
        """Make any control API call, by its path below this merchant."""
        return self._transport.control(method, self._path + path, body)

    def _list(self, kind: type[R], path: str, **filters: object) -> list[R]:
        found = self._transport.items(self._path + path, filters=filters)
        return [kind.of(item) for item in found][::-1]


def subscription_path(subscription: Subscription | str) -> str:
    public_id = subscription.id if isinstance(subscription, Subscription) else subscription
    return f"/subscriptions/{segment(public_id)}"


def segment(record_id: str) -> str:
    """Escape an id for a path. A blank one becomes 0, so that it cannot give the list's path."""
    return quote(str(record_id), safe="") or "0"
