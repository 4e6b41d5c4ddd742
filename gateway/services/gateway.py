"""The running emulator, which opens a unit of work on one merchant's data."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from threading import Event, Lock
from weakref import WeakValueDictionary

from gateway.config import DEMO_LOGIN, Config
from gateway.errors import NotFound
from gateway.ledger.settlement import Batch
from gateway.services import clock, deliveries, imports, journal, settlement
from gateway.services.hooks import VendorHooks
from gateway.services.relay_slots import RelaySlots
from gateway.services.watchers import Watchers
from gateway.store.database import Database
from gateway.store.logs import NO_MERCHANT, Journal
from gateway.store.merchants import Merchants
from gateway.store.records import JournalEntry
from gateway.store.statements import Transaction
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote
from relay.outbox import Outbox

_PAUSE_SECONDS = 0.02  # Between turns, so that whoever is waiting gets the database.


class UnknownMerchant(NotFound):
    def __init__(self, login: str) -> None:
        super().__init__(f"No merchant has the login {quote(login)}.")
        self.login = login


class Stopping(Exception):
    def __init__(self) -> None:
        super().__init__("The server is stopping. The merchant will catch up after its next start.")


@dataclass
class _Queue:
    """Where a merchant's callers wait, so that only one of them waits for the database."""

    lock: Lock = field(default_factory=Lock)
    is_closed: bool = False  # A stop has ended the catch-up that they were waiting for.


def system_time() -> datetime:
    return datetime.now(UTC)


@dataclass(frozen=True)
class Gateway:
    config: Config
    database: Database
    hooks: VendorHooks
    real_time: Callable[[], datetime] = system_time
    configured_logins: tuple[str, ...] = ()  # Those that the options and the config file name.
    outbox: Outbox = field(default_factory=Outbox)
    relay_slots: RelaySlots = field(default_factory=RelaySlots)
    delivery_watchers: Watchers = field(default_factory=Watchers)
    stopping: Event = field(default_factory=Event)  # Once set, a catch-up ends after its turn.
    _queues: WeakValueDictionary[str, _Queue] = field(default_factory=WeakValueDictionary)

    @property
    def default_login(self) -> str:
        """The merchant that commands and pages start with: the one that was configured, if any."""
        only = self.configured_logins[0] if len(self.configured_logins) == 1 else None
        return self.config.login or only or DEMO_LOGIN

    @contextmanager
    def work(self, login: str) -> Iterator[UnitOfWork]:
        """Lock the merchant, catch up to its clock, and commit when the block ends.

        Never call a merchant from inside: its handler may call the gateway back. Raises `Stopping`.
        """
        queue = self._queues.setdefault(login, _Queue())
        with queue.lock:
            while True:
                if queue.is_closed:
                    raise Stopping
                with self._one_turn(login) as work:
                    if not work.is_behind:
                        yield work
                        break
                queue.is_closed = self.stopping.wait(_PAUSE_SECONDS)
            while work.is_unfinished and not self.stopping.wait(_PAUSE_SECONDS):
                with self._one_turn(login) as work:
                    pass

    def catch_up_a_little(self, login: str) -> None:
        """Give a merchant one turn, unless a caller is catching it up already."""
        queue = self._queues.setdefault(login, _Queue())
        if queue.lock.acquire(blocking=False):
            try:
                with self._one_turn(login) as work:
                    work.wakes_worker = True  # This merchant or another may still be behind.
                if work.is_behind:
                    self.stopping.wait(_PAUSE_SECONDS)
            finally:
                queue.lock.release()

    @contextmanager
    def view(self, login: str) -> Iterator[UnitOfWork]:
        """Open a merchant for reading. This locks it only if something has fallen due."""
        with self.database.reading() as transaction:
            work = self._open(transaction, login, lock=False)
            if not work.is_behind:
                yield work
                return
        while True:
            with self.work(login):
                pass
            with self.database.reading() as transaction:
                work = self._open(transaction, login, lock=False)
                # One of these may have begun since.
                if not (settlement.is_under_way(work) or imports.is_under_way(work)):
                    yield work
                    return

    def settle(self, login: str) -> list[Batch]:
        """Settle a merchant's waiting payments now, and return their batches."""
        with self.work(login) as work:
            moment, batches = work.now, settlement.begin(work, self.hooks.when_batch_closes)
        if batches is None:
            with self.view(login) as work:
                batches = work.batches.settled_between(moment, moment)
        return batches

    def journal_without_merchant(self, entry: JournalEntry) -> None:
        """Journal and log a request that named no known merchant."""
        entry.created_at = self.real_time()
        with self.database.writing() as transaction:
            journal.add(Journal(transaction, NO_MERCHANT), entry)
        journal.log_entry(entry)

    @contextmanager
    def view_without_merchant(self) -> Iterator[Journal]:
        with self.database.reading() as transaction:
            yield Journal(transaction, NO_MERCHANT)

    def close(self) -> None:
        self.stopping.set()
        self.outbox.stop()
        self.database.close()

    @contextmanager
    def _one_turn(self, login: str) -> Iterator[UnitOfWork]:
        """Open one database transaction, in which the merchant catches up as far as it can."""
        with self.database.writing() as transaction:
            work = self._open(transaction, login, lock=True)
            clock.catch_up_for_one_turn(work, self.hooks)
            yield work
            deliveries.queue_prepared(work)  # These are of a change that has no journal entry.
        if work.wakes_worker:
            self.outbox.wake(login)
        if work.deliveries.have_changed:
            self.delivery_watchers.notify(login)
        for entry in work.entries_to_log:
            journal.log_entry(entry)

    def _open(self, transaction: Transaction, login: str, *, lock: bool) -> UnitOfWork:
        merchant = Merchants(transaction).find(login, lock=lock)
        if merchant is None:
            raise UnknownMerchant(login)
        return UnitOfWork(transaction, merchant, self.real_time())
