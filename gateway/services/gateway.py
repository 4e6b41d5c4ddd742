"""The running emulator, which opens a unit of work on one merchant's data."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime

from gateway.config import Config
from gateway.errors import NotFound
from gateway.services import clock
from gateway.services.hooks import VendorHooks
from gateway.services.relay_slots import RelaySlots
from gateway.store.database import Database
from gateway.store.merchants import Merchants
from gateway.store.statements import Transaction
from gateway.store.unit_of_work import UnitOfWork
from gateway.text import quote
from relay.outbox import Outbox


class UnknownMerchant(NotFound):
    def __init__(self, login: str) -> None:
        super().__init__(f"No merchant has the login {quote(login)}.")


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

    @contextmanager
    def work(self, login: str) -> Iterator[UnitOfWork]:
        """Lock the merchant, catch up to its clock, and commit when the block ends.

        Never call a merchant from inside: its handler may call the gateway back.
        """
        with self.database.writing() as transaction:
            work = self._open(transaction, login, lock=True)
            clock.catch_up(work, self.hooks.when_due)
            yield work
        if work.wakes_worker:
            self.outbox.wake(login)
        for action in work.after_commit:
            action()

    @contextmanager
    def view(self, login: str) -> Iterator[UnitOfWork]:
        """Open a merchant for reading. This locks it only if something has fallen due."""
        with self.database.reading() as transaction:
            work = self._open(transaction, login, lock=False)
            if not clock.is_behind(work):
                yield work
                return
        with self.work(login):
            pass
        with self.database.reading() as transaction:
            yield self._open(transaction, login, lock=False)

    def close(self) -> None:
        self.outbox.stop()
        self.database.close()

    def _open(self, transaction: Transaction, login: str, *, lock: bool) -> UnitOfWork:
        merchant = Merchants(transaction).find(login, lock=lock)
        if merchant is None:
            raise UnknownMerchant(login)
        return UnitOfWork(transaction, merchant, self.real_time())
