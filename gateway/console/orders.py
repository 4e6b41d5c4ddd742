"""All-or-nothing orders, whichever API they came through."""

from flask.typing import ResponseReturnValue

from gateway.console.shell import page, render
from gateway.errors import NotFound
from gateway.gr4vy.explaining import explain
from gateway.gr4vy.records import Transaction
from gateway.store.repository import Paging
from gateway.store.work import Work

_RELATED = Paging(100)


@page("/orders/<id>")
def order(work: Work, id: str) -> ResponseReturnValue:
    transaction = work.orders(Transaction).get(
        int(id) if id.isascii() and id.isdigit() and len(id) < 20 else 0
    )
    if transaction is None:
        raise NotFound("This merchant has no such order.")
    return render(
        work,
        "gift_transaction",
        order=transaction,
        explanation=explain(transaction),
        entries=work.journal.page(_RELATED, order_id=transaction.id).items,
        deliveries=work.deliveries.page(_RELATED, order_id=transaction.id).items,
    )
