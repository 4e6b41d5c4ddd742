"""All-or-nothing orders, whichever API they came through."""

from typing import Any

from flask.typing import ResponseReturnValue

from gateway.ccg import allocation_events
from gateway.ccg import explanations as ccg
from gateway.ccg.records import Refund, WalletPayment
from gateway.console.frame import page, render
from gateway.gr4vy import explanations as gr4vy
from gateway.gr4vy.records import Transaction
from gateway.ledger.orders import Order
from gateway.store.repository import Paging, typed_id
from gateway.store.unit_of_work import Work

_RELATED = Paging(100)


@page("/orders/<id>")
def order(work: Work, id: str) -> ResponseReturnValue:
    if payment := work.orders(WalletPayment).get(typed_id(id)):
        refunds = work.documents(Refund).page(_RELATED, owner=payment.public_id).items
        own = [refund for refund in refunds if refund.order_id == payment.id]
        explanation = ccg.explain(payment)
        return _show(
            work,
            "ccg/console/payment.html",
            payment,
            explanation,
            refunds=own,
            operator=allocation_events,
        )
    transaction = work.orders(Transaction).fetch(id, "order")
    return _show(work, "gr4vy/console/transaction.html", transaction, gr4vy.explain(transaction))


def _show(
    work: Work, template: str, shown: Order, explanation: str, **context: Any
) -> ResponseReturnValue:
    return render(
        work,
        template,
        order=shown,
        explanation=explanation,
        entries=work.journal.page(_RELATED, order_id=shown.id).items,
        deliveries=work.deliveries.page(_RELATED, order_id=shown.id).items,
        **context,
    )
