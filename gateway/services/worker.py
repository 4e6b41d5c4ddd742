"""The background worker's tasks: catching merchants up, and claiming their due deliveries."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial

from gateway.errors import NotFound
from gateway.services import deliveries, delivery_notes
from gateway.services.gateway import Gateway, Stopping
from gateway.services.journal import log
from gateway.store.merchants import Merchants
from gateway.store.records import RELAY, Delivery
from gateway.store.unit_of_work import UnitOfWork
from relay.exchange import PostOutcome
from relay.outbox import Job

_ABANDONED = PostOutcome(failure="the server stopped before an answer came")
_BROKEN = PostOutcome(failure="the emulator could not build this post; its log has the cause")


def start(gateway: Gateway) -> None:
    gateway.stopping.clear()
    gateway.outbox.start(MerchantQueues(gateway))


@dataclass(frozen=True)
class MerchantQueues:
    """The outbox's queues: one for each merchant, named by its login. Polling takes no lock."""

    gateway: Gateway

    def refresh(self) -> None:
        """Catch up merchants with something due, so that it happens even if nobody calls."""
        with self.gateway.database.reading() as transaction:
            logins = Merchants(transaction).logins_to_catch_up(self.gateway.real_time())
        for login in logins:
            try:
                with suppress(NotFound):
                    self.gateway.catch_up_a_little(login)
            except Exception:  # One merchant's error must not hold up the others' posts.
                log.exception(f"The merchant {login} could not be caught up to its clock")

    def with_due_posts(self) -> list[str]:
        with self.gateway.database.reading() as transaction:
            return Merchants(transaction).logins_with_due_deliveries(self.gateway.real_time())

    def claim(self, name: str) -> Job | None:
        with (
            suppress(NotFound, Stopping),
            self.gateway.work(name) as work,
        ):  # It may have been deleted.
            while delivery := work.deliveries.next_due(work.real_now):
                outcome = _ABANDONED  # Nobody waits for the answer to a relay whose lease ran out.
                if delivery.kind != RELAY:
                    outcome = _BROKEN
                    with self._logging_errors(delivery):
                        return self._lease(work, delivery)
                deliveries.note_outcome(delivery, outcome)
                work.deliveries.save(delivery)
                delivery_notes.note_on_entry(work, delivery)
        return None

    def _lease(self, work: UnitOfWork, delivery: Delivery) -> Job:
        post = self.gateway.hooks.channels[delivery.kind].post(work, delivery)
        deliveries.lease(delivery, post, work.real_now)
        work.deliveries.save(delivery)
        return Job(post, partial(self._finish, work.merchant.login, delivery))

    def _finish(self, login: str, delivery: Delivery, outcome: PostOutcome) -> None:
        deliveries.note_outcome(delivery, outcome)
        with suppress(NotFound, Stopping), self.gateway.work(login) as work:
            deliveries.save_outcome(work, delivery)
            channel = self.gateway.hooks.channels[delivery.kind]
            delivery_notes.note_on_entry(work, delivery, channel)
            if delivery.failure and channel.retry:
                with self._logging_errors(delivery):
                    channel.retry(work, delivery)
        if delivery.failure:
            log.info(f"{delivery.title} {delivery.id} failed: {delivery.failure}")

    @contextmanager
    def _logging_errors(self, delivery: Delivery) -> Iterator[None]:
        """Keep one delivery's error from blocking the next. An outage is left to the outbox."""
        try:
            yield
        except self.gateway.database.errors:
            raise
        except Exception:
            log.exception(f"{delivery.title} {delivery.id} could not be handled, and is given up")
