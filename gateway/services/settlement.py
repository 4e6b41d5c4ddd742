"""Settling a merchant's waiting payments into batches.

A large settlement goes a chunk at a time, so that other merchants get their turn. Until its last
chunk it is overdue, and nobody sees a merchant that has something overdue. So a batch is all or
nothing to every reader, and after a crash the next caller finishes it. A reset goes the same way.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta

from gateway.errors import Conflict
from gateway.ledger.payments import Payment
from gateway.ledger.settlement import RESET_WINDOW, Batch, BatchStatus
from gateway.services import faults
from gateway.services.balances import add_to_batch, changing
from gateway.store.documents import Document
from gateway.store.repository import Paging
from gateway.store.search import Criteria
from gateway.store.unit_of_work import UnitOfWork

CHUNK_SIZE = 500

# This is given each batch once it is complete, whether it settled or failed.
BatchAction = Callable[[UnitOfWork, Batch], None]


@dataclass(kw_only=True)
class Settlement(Document):
    """The progress of the settlement of `created_at`. It is stored only while unfinished."""

    KIND = "settlement"

    batch_ids: dict[str, int] = field(default_factory=dict)  # Each method and currency has one.
    last_payment_id: int = 0
    fails: bool = False
    undoes_batch_id: int | None = None  # If this is set, it is the reset of that batch instead.


def begin(work: UnitOfWork, when_closed: Sequence[BatchAction]) -> list[Batch] | None:
    """Settle now, and return the batches. None means that the catch-up has the rest to do."""
    settlement = _just_overdue(work)
    batches = _settle_a_chunk(work, settlement, when_closed)
    if settlement.id:
        work.schedule_catch_up(settlement.due_at)
        work.is_unfinished = True
        return None
    return batches


def settle_alone(work: UnitOfWork, payment: Payment) -> None:
    """Settle one captured payment in a batch of its own, and leave the others waiting."""
    batch = Batch(method=payment.instrument.method, settled_at=work.now)
    work.batches.add(batch)
    add_to_batch(work, payment, batch)
    work.batches.save(batch)


def resume(work: UnitOfWork, document_id: int, when_closed: Sequence[BatchAction]) -> None:
    settlement = work.documents(Settlement).load(document_id)
    if settlement.undoes_batch_id:
        _reset_a_chunk(work, settlement)
    else:
        _settle_a_chunk(work, settlement, when_closed)


def reset(work: UnitOfWork, batch: Batch) -> None:
    """Have a failed batch's payments wait for the next one. Raises `Conflict`."""
    if not batch.can_be_reset(work.now):
        why = {
            BatchStatus.SETTLED: "has settled. Only a failed batch can be reset",
            BatchStatus.RESET: "has been reset already",
            BatchStatus.FAILED: f"failed more than {RESET_WINDOW.days} days ago, so it is too late",
        }
        raise Conflict(f"Batch {batch.id} {why[batch.status]}.")
    batch.status = BatchStatus.RESET
    work.batches.save(batch)
    _reset_a_chunk(work, replace(_just_overdue(work), undoes_batch_id=batch.id))


def is_under_way(work: UnitOfWork) -> bool:
    return any(work.documents(Settlement).scan())


def _just_overdue(work: UnitOfWork) -> Settlement:
    """Make a record of progress that resumes before anything else that is due at this moment."""
    return Settlement(due_at=work.now - timedelta(microseconds=1), **work.timestamps)


def _reset_a_chunk(work: UnitOfWork, progress: Settlement) -> None:
    chunk = work.payments.search(Criteria(batch_id=progress.undoes_batch_id), Paging(CHUNK_SIZE))
    with changing(work, *chunk.items):
        for payment in chunk.items:
            payment.leave_failed_batch()
    if chunk.next_before:
        work.documents(Settlement).put(progress)
        work.schedule_catch_up(progress.due_at)
    elif progress.id:
        work.documents(Settlement).remove(progress)


def _settle_a_chunk(
    work: UnitOfWork, settlement: Settlement, when_closed: Sequence[BatchAction]
) -> list[Batch]:
    batches = {key: work.batches.load(id) for key, id in settlement.batch_ids.items()}
    chunk = work.payments.awaiting_batch(settlement.last_payment_id, CHUNK_SIZE)
    if chunk and not batches:  # A settlement that has nothing in it uses no fault up.
        settlement.fails = faults.fire_on_settlement(work) is not None
    status = BatchStatus.FAILED if settlement.fails else BatchStatus.SETTLED
    for payment in chunk:
        method = payment.instrument.method
        if (key := f"{method} {payment.currency}") not in batches:  # Totals never mix currencies.
            batches[key] = Batch(method=method, status=status, settled_at=settlement.created_at)
            work.batches.add(batches[key])
        add_to_batch(work, payment, batches[key])
    for batch in batches.values():
        work.batches.save(batch)
    if len(chunk) == CHUNK_SIZE:
        settlement.batch_ids = {key: batch.id for key, batch in batches.items()}
        settlement.last_payment_id = chunk[-1].id
        work.documents(Settlement).put(settlement)
    else:
        if settlement.id:
            work.documents(Settlement).remove(settlement)
        for batch in batches.values():
            for act in when_closed:
                act(work, batch)
    return list(batches.values())
