"""Settling a merchant's waiting payments into batches.

A large settlement goes a chunk at a time, so that other merchants get their turn. Until its last
chunk it is overdue, and nobody sees a merchant that has something overdue. So a batch is all or
nothing to every reader, and after a crash the next caller finishes it.
"""

from dataclasses import dataclass, field
from datetime import timedelta

from gateway.ledger.payments import Payment
from gateway.ledger.settlement import Batch
from gateway.services.balances import changing
from gateway.store.documents import Document
from gateway.store.unit_of_work import UnitOfWork

CHUNK_SIZE = 500


@dataclass(kw_only=True)
class Settlement(Document):
    """The progress of the settlement of `created_at`. It is stored only while unfinished."""

    KIND = "settlement"

    batch_ids: dict[str, int] = field(default_factory=dict)  # Each method and currency has one.
    last_payment_id: int = 0


def begin(work: UnitOfWork) -> list[Batch] | None:
    """Settle now, and return the batches. None means that the catch-up has the rest to do."""
    # Make it just overdue, so that it resumes before anything else that is due at this moment.
    settlement = Settlement(due_at=work.now - timedelta(microseconds=1), **work.timestamps)
    batches = _settle_a_chunk(work, settlement)
    if settlement.id:
        work.schedule_catch_up(settlement.due_at)
        work.is_unfinished = True
        return None
    return batches


def settle_alone(work: UnitOfWork, payment: Payment) -> None:
    """Settle one captured payment in a batch of its own, and leave the others waiting."""
    batch = Batch(method=payment.instrument.method, settled_at=work.now)
    work.batches.add(batch)
    with changing(work, payment):
        batch.add(payment)
    work.batches.save(batch)


def resume(work: UnitOfWork, document_id: int) -> None:
    _settle_a_chunk(work, work.documents(Settlement).load(document_id))


def is_under_way(work: UnitOfWork) -> bool:
    return any(work.documents(Settlement).scan())


def _settle_a_chunk(work: UnitOfWork, settlement: Settlement) -> list[Batch]:
    batches = {key: work.batches.load(id) for key, id in settlement.batch_ids.items()}
    chunk = work.payments.awaiting_batch(settlement.last_payment_id, CHUNK_SIZE)
    for payment in chunk:
        method = payment.instrument.method
        if (key := f"{method} {payment.currency}") not in batches:  # Totals never mix currencies.
            batches[key] = Batch(method=method, settled_at=settlement.created_at)
            work.batches.add(batches[key])
        with changing(work, payment):
            batches[key].add(payment)
    for batch in batches.values():
        work.batches.save(batch)
    if len(chunk) == CHUNK_SIZE:
        settlement.batch_ids = {key: batch.id for key, batch in batches.items()}
        settlement.last_payment_id = chunk[-1].id
        work.documents(Settlement).put(settlement)
    elif settlement.id:
        work.documents(Settlement).remove(settlement)
    return list(batches.values())
