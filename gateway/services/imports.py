"""Storing payments that were made elsewhere, under the ids that a shop holds.

A large import is first stored as chunks, which no reader sees. One write then makes it overdue, and
the catch-up adds a chunk at a time, as it does for a settlement. So an import is all or nothing to
every reader, other merchants get their turn, and after a crash the next caller finishes it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from gateway.ledger.instruments import Method
from gateway.ledger.payments import Payment, Status
from gateway.ledger.settlement import Batch, BatchStatus
from gateway.store.documents import Document
from gateway.store.payments import payment_from_json
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded


@dataclass(kw_only=True)
class Chunk(Document):
    """Payments that wait for their import. If it is never accepted, the cut-off prunes them."""

    KIND = "import_chunk"

    payments: list[Loaded] = field(default_factory=list)


@dataclass(kw_only=True)
class Import(Document):
    """An import that has been accepted. It is stored only while it has chunks left."""

    KIND = "import"

    chunk_ids: list[int] = field(default_factory=list)


def begin(work: UnitOfWork, chunk_ids: list[int]) -> None:
    """Accept an import. Nobody sees the merchant again until all its chunks have been added."""
    # Make it just overdue, so that it goes before anything else that is due at this moment.
    moment = work.now - timedelta(microseconds=1)
    work.documents(Import).add(Import(chunk_ids=chunk_ids, due_at=moment, **work.timestamps))
    work.schedule_catch_up(moment)
    work.is_unfinished = True


def resume(work: UnitOfWork, document_id: int) -> None:
    accepted = work.documents(Import).load(document_id)
    chunk = work.documents(Chunk).load(accepted.chunk_ids.pop(0))
    add_payments(work, map(payment_from_json, chunk.payments))
    work.documents(Chunk).remove(chunk)
    if accepted.chunk_ids:
        work.documents(Import).save(accepted)
    else:
        work.documents(Import).remove(accepted)


def is_under_way(work: UnitOfWork) -> bool:
    return any(work.documents(Import).scan())


def add_payments(work: UnitOfWork, payments: Iterable[Payment]) -> None:
    """Store imported payments, whose ids must be free. They draw on no card, and fire no post.

    One that has settled, or was voided or declined, joins the batch of the moment it `ended_at`.
    """
    batches: dict[tuple[datetime, Method, str], Batch] = {}
    for payment in payments:
        if payment.ended_at and payment.status is not Status.EXPIRED:
            key = (payment.ended_at, payment.instrument.method, payment.currency)
            batches[key] = batch = batches.get(key) or _batch_for(work, *key)
            payment.batch_id = batch.id
            batch.count(payment)
        work.payments.add(payment)
        work.schedule_catch_up(payment.expires_at)
    for batch in batches.values():
        work.batches.save(batch)


def remove_payment(work: UnitOfWork, payment: Payment) -> None:
    """Remove an imported payment, and take it out of its batch's totals."""
    work.payments.remove(payment)
    if batch := work.batches.get(payment.batch_id):
        batch.count(payment, sign=-1)
        (work.batches.save if batch.size else work.batches.remove)(batch)


def _batch_for(work: UnitOfWork, settled_at: datetime, method: Method, currency: str) -> Batch:
    for batch in work.batches.settled_between(settled_at, settled_at):
        if (batch.method, batch.currency, batch.status) == (method, currency, BatchStatus.SETTLED):
            return batch
    batch = Batch(method=method, settled_at=settled_at)
    work.batches.add(batch)
    return batch
