"""What the merchant is told of a batch that failed or has returns, and a failed batch's reset."""

from collections.abc import Iterator

from gateway.authorize_net.reconciliation import returns
from gateway.authorize_net.replies.emails import mail_merchant
from gateway.authorize_net.replies.labels import receipt_time
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Status
from gateway.ledger.settlement import Batch, BatchStatus
from gateway.services import journal, settlement
from gateway.services.callers import THE_CLOCK, Caller
from gateway.store.records import Verdict
from gateway.store.repository import Paging
from gateway.store.search import Criteria
from gateway.store.unit_of_work import UnitOfWork

_MOST_MAILED = Paging(100)


def announce(work: UnitOfWork, batch: Batch) -> None:
    method = "Credit Card" if batch.method is Method.CARD else "eCheck"
    subject = f"{method} Settlement Report for {work.merchant.settings.business_name}"
    if batch.status is BatchStatus.FAILED:
        mail_merchant(work, f"Failed {subject}", "\n".join(_failure_report(work, batch)))
        explanation = "a fault failed the batch; nothing in it settles until it is reset"
        entry = journal.new_entry(THE_CLOCK, failure_summary(batch), explanation, Verdict.ERROR)
        journal.publish(work, entry)
    elif batch.return_count:
        mail_merchant(work, subject, "\n".join(_returns_report(work, batch)))


def failure_summary(batch: Batch) -> str:
    """Give the summary of the journal entry that tells of this batch's failure."""
    return f"Failed batch {batch.id}"


def reset(work: UnitOfWork, caller: Caller, batch: Batch) -> str:
    """Reset a failed batch, as the vendor's support would, and explain. Raises `Conflict`."""
    settlement.reset(work, batch)
    explanation = f"the transactions of batch {batch.id} are unsettled, and go with the next batch"
    journal.publish(work, journal.new_entry(caller, f"Reset of batch {batch.id}", explanation))
    return explanation


def _heading(work: UnitOfWork, batch: Batch) -> Iterator[str]:
    yield f"Settlement Time: {receipt_time(work.merchant, batch.settled_at)}"
    yield f"Merchant: {work.merchant.settings.business_name}"
    yield f"Batch ID: {batch.id}"
    yield f"Business Day: {work.merchant.local(batch.settled_at):%d-%b-%Y}"


def _failure_report(work: UnitOfWork, batch: Batch) -> Iterator[str]:
    yield from _heading(work, batch)
    yield "Settlement Status: Failure due to a processor error\n"
    yield f"Gateway Net Total: {format_amount(batch.net)}"
    yield "Processor Net Total: 0.00"


def _returns_report(work: UnitOfWork, batch: Batch) -> Iterator[str]:
    yield from _heading(work, batch)
    yield f"Net Total: {format_amount(batch.net)}\n"
    yield f"Returned Items: {batch.return_count}, for {format_amount(batch.return_total)}"
    items = Criteria(batch_id=batch.id, status=Status.RETURNED_ITEM, ascending=True)
    for item in work.payments.search(items, _MOST_MAILED).items:
        amount = format_amount(item.amount)
        yield f"Transaction {item.original_id}: {amount}, {returns.describe(item)}"
