"""Routes for refunds."""

from functools import partial

from gateway.errors import NotFound
from gateway.fields import Choice, LenientSchema, Loaded, Text
from gateway.gr4vy import reversals, transaction_responses
from gateway.gr4vy.api import pagination, schemas
from gateway.gr4vy.api.transactions import READ, WRITE, named, subject_as
from gateway.gr4vy.records import RefundDetails, Transaction
from gateway.gr4vy.requests import NewRefund
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment
from gateway.store.records import Verdict
from gateway.text import quote
from gateway.web.json_api import Call, Reply, Routes

routes = Routes()


class RefundAllSchema(LenientSchema):
    reason = Text(max_length=100)
    external_identifier = schemas.identifier()


class RefundSchema(RefundAllSchema):
    amount = schemas.amount()
    target_type = Choice(["payment-method", "gift-card-redemption"], load_default="payment-method")
    target_id = Text()


_refund_route = partial(
    routes.add, "POST", subject=partial(subject_as, "CREDIT"), is_idempotent=True
)


@_refund_route("/transactions/<id>/refunds", scopes=WRITE, body=RefundSchema)
def create_refund(call: Call, body: NewRefund, id: str) -> Reply:
    transaction = named(call, id)
    refund = reversals.refund(call.work, transaction, body, call.forced_failure)
    return _created(transaction_responses.refund(transaction, refund), [refund])


@_refund_route(
    "/transactions/<id>/refunds/all", scopes=(*WRITE, "gift-cards.write"), body=RefundAllSchema
)
def refund_all(call: Call, body: NewRefund, id: str) -> Reply:
    transaction = named(call, id)
    refunds = reversals.refund_all(call.work, transaction, body, call.forced_failure)
    items = [transaction_responses.refund(transaction, refund) for refund in refunds]
    page = {"items": items, "limit": max(len(items), 20)}
    return _created(page | {"next_cursor": None, "previous_cursor": None}, refunds)


@routes.add("GET", "/transactions/<id>/refunds", scopes=READ, query=pagination.PageQuery)
def list_refunds(call: Call, query: Loaded, id: str) -> Reply:
    transaction = named(call, id)
    content = partial(transaction_responses.refund, transaction)
    return pagination.of_list(transaction.refunds[::-1], query, content)


@routes.add("GET", "/transactions/<id>/refunds/<refund_id>", scopes=READ)
@routes.add("GET", "/refunds/<refund_id>", scopes=READ)
def get_refund(call: Call, refund_id: str, id: str | None = None) -> Reply:
    refund = call.work.payments.with_public_id(refund_id)
    orders = call.work.orders(Transaction)
    transaction = orders.find(id) if id else orders.get((refund and refund.order_id) or 0)
    if refund is None or transaction is None or refund not in transaction.refunds:
        raise NotFound(f"This merchant has no such refund as {quote(refund_id)}.")
    call.order = transaction
    return Reply(200, transaction_responses.refund(transaction, refund), _explain(refund))


def _created(body: object, refunds: list[Payment]) -> Reply:
    verdict = Verdict.APPROVED if all(each.is_live for each in refunds) else Verdict.DECLINED
    return Reply(201, body, "; ".join(map(_explain, refunds)), verdict)


def _explain(refund: Payment) -> str:
    target, status = refund.instrument.label, RefundDetails(refund).status
    return f"the refund of {format_amount(refund.requested)} to {target}: {status}"
