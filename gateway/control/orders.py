"""Control routes for all-or-nothing orders, as the ledger sees them."""

from typing import Any

from marshmallow import Schema, fields

from gateway.control.fields import ListQuery
from gateway.control.frame import MERCHANT, Listing, paging_of, route
from gateway.control.ledger import TransactionSchema
from gateway.fields import Amount, Moment
from gateway.gr4vy.records import Transaction
from gateway.services.gateway import current_gateway
from gateway.store.repository import Page


class OrderSchema(Schema):
    id = fields.String(attribute="public_id")
    family = fields.String()
    status = fields.String(metadata={"description": "In the vendor's words."})
    outcome = fields.String(metadata={"description": "pending, paid or failed."})
    reference = fields.String(allow_none=True)
    currency = fields.String()
    total = Amount()
    taken = Amount(metadata={"description": "What it keeps of the customer's money."})
    adds_up = fields.Boolean()
    created_at = Moment()
    tenders = fields.List(fields.Nested(TransactionSchema))
    refunds = fields.List(fields.Nested(TransactionSchema))


@route("GET", f"{MERCHANT}/gift-card-transactions", query=ListQuery, answer=Listing(OrderSchema))
def list_gift_card_transactions(login: str, query: dict[str, Any]) -> Page[Transaction]:
    """List the gift-card API's transactions, each with its tenders and refunds."""
    with current_gateway().view(login) as work:
        return work.orders(Transaction).page(paging_of(query))


@route("GET", f"{MERCHANT}/gift-card-transactions/<id>", answer=OrderSchema)
def get_gift_card_transaction(login: str, id: str) -> Transaction:
    """Read one by the id that the gift-card API gave it."""
    with current_gateway().view(login) as work:
        return work.orders(Transaction).require(id, "transaction")
