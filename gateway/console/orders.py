"""All-or-nothing orders, whichever API they came through."""

from typing import Any

from flask.typing import ResponseReturnValue

from gateway.ccg import explaining as ccg
from gateway.ccg import operator
from gateway.ccg.records import Refund, WalletPayment
from gateway.console.shell import page, render
from gateway.gr4vy import explaining as gr4vy
from gateway.gr4vy.records import Transaction
from gateway.ledger.orders import Order
from gateway.store.repository import Paging, typed_id
from gateway.store.work import Work

_RELATED = Paging(100)


@page("/orders/<id>")
def order(work: Work, id: str) -> ResponseReturnValue:
    if payment := work.orders(WalletPayment).get(typed_id(id)):
        refunds = work.documents(Refund).page(_RELATED, owner=payment.public_id).items
        own = [refund for refund in refunds if refund.order_id == payment.id]
        explanation = ccg.explain(payment)
        return _show(work, "wallet_payment", payment, explanation, refunds=own, operator=operator)
    transaction = work.orders(Transaction).fetch(id, "order")
    return _show(work, "gift_transaction", transaction, gr4vy.explain(transaction))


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
