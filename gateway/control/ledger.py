"""Control routes for prepaid cards and transactions, and the schema of an order."""

from typing import Any

from marshmallow import Schema, fields, post_dump
from marshmallow.validate import Length, Range

from gateway.control.frame import ControlRoutes, Id, Listing, ListQuery, Readable
from gateway.ledger.cards import PrepaidCard
from gateway.ledger.payments import Payment, Status
from gateway.services import cards
from gateway.services.cards import NewCardSchema, TopUpSchema
from gateway.store.columns import MAX_ID
from gateway.store.repository import Page, Paging
from gateway.store.search import Criteria, WantedAmount
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import (
    Amount,
    AmountInAnyCurrency,
    Choice,
    Loaded,
    Moment,
    StrictSchema,
    Text,
    Whole,
    matching,
)
from gateway.web.context import current_caller, current_gateway

routes = ControlRoutes("Ledger")


class CardSchema(Schema):
    id = Id()
    number = fields.String()
    brand = fields.String(allow_none=True)
    last_four = fields.String()
    balance = Amount()
    currency = fields.String(allow_none=True, metadata={"description": "Null until it first pays."})
    created_at = Moment()

    @post_dump
    def _only_issued_numbers(self, data: Loaded, **_: object) -> Loaded:
        if data["number"] is None:
            del data["number"]
        return data


class LineItemSchema(Schema):
    id = Readable()
    name = Readable()
    description = Readable()
    quantity = Readable()
    unit_price = Readable()
    taxable = Readable()


class TransactionSchema(Schema):
    id = Id()
    imported = fields.Boolean(
        attribute="is_imported", metadata={"description": "It is an old one, with a chosen id."}
    )
    family = fields.String()
    kind = fields.String()
    status = fields.String()
    amount = Amount()
    requested = Amount()
    authorized = Amount()
    captured = Amount()
    settlement_amount = Amount(metadata={"description": "What it settled for, or is on course to."})
    issuer_hold = Amount(metadata={"description": "What the card gets back at expires_at."})
    currency = fields.String()
    method = fields.String(attribute="instrument.method")
    brand = fields.String(attribute="instrument.brand", allow_none=True)
    last_four = fields.String(attribute="instrument.last_four")
    authorization_code = fields.String()
    reason_code = fields.Integer(
        attribute="details.reason_code", dump_default=None, allow_none=True
    )
    invoice_number = Readable(attribute="details.invoice_num", dump_default="")
    description = Readable(attribute="details.description", dump_default="")
    customer_id = Readable(attribute="details.cust_id", dump_default="")
    first_name = Readable(attribute="details.first_name", dump_default="")
    last_name = Readable(attribute="details.last_name", dump_default="")
    email = Readable(attribute="details.email", dump_default="")
    line_items = fields.List(
        fields.Nested(LineItemSchema), attribute="details.line_items", dump_default=list
    )
    card_id = Id(allow_none=True)
    split_tender_id = Id(allow_none=True)
    order_id = Id(allow_none=True, metadata={"description": "Shared by the tenders of one order."})
    original_id = Id(allow_none=True)
    profile_id = Id(attribute="details.customer_profile_id", dump_default=None, allow_none=True)
    payment_profile_id = Id(
        attribute="details.payment_profile_id", dump_default=None, allow_none=True
    )
    subscription_id = Id(attribute="details.subscription_id", dump_default=None, allow_none=True)
    return_code = fields.String(attribute="details.return_code", dump_default=None, allow_none=True)
    returned_item_id = Id(attribute="details.returned_item_id", dump_default=None, allow_none=True)
    batch_id = Id(allow_none=True)
    created_at = Moment()
    expires_at = Moment(allow_none=True)
    captured_at = Moment(allow_none=True)
    ended_at = Moment(allow_none=True)


class TransactionQuery(ListQuery):
    status = Choice(Status)
    original_id = Whole(validate=Range(1, MAX_ID))
    order_id = Whole(validate=Range(1, MAX_ID))
    invoice_num = Text(data_key="invoice_number", validate=Length(min=1))
    amount = AmountInAnyCurrency()
    last_four = matching("[0-9]{4}", "Give four digits.")


class ReviewSchema(StrictSchema):
    decision = Choice(["approve", "decline"], required=True)


class OrderSchema(Schema):
    id = fields.String(attribute="public_id")
    family = fields.String(attribute="KIND")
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


@routes.of_merchant("POST", "/cards", CardSchema, body=NewCardSchema, creates=True)
def create_card(work: UnitOfWork, body: Loaded) -> PrepaidCard:
    """Issue a prepaid card, or give a balance to a number of your own."""
    return cards.create(work, **body)


@routes.of_merchant("GET", "/cards", Listing(CardSchema))
def list_cards(work: UnitOfWork, paging: Paging) -> Page[PrepaidCard]:
    """List the prepaid cards."""
    return work.cards.prepaid(paging)


@routes.of_merchant("GET", "/cards/<id>", CardSchema)
def get_card(work: UnitOfWork, id: str) -> PrepaidCard:
    """Read a card's balance."""
    return work.cards.fetch(id, "card")


@routes.of_merchant("POST", "/cards/<id>/top-up", CardSchema, body=TopUpSchema)
def top_up_card(work: UnitOfWork, id: str, body: dict[str, str]) -> PrepaidCard:
    """Add money to a card."""
    card = work.cards.fetch(id, "card")
    cards.top_up(work, card, body["amount"])
    return card


@routes.of_merchant("GET", "/transactions", Listing(TransactionSchema, TransactionQuery))
def list_transactions(work: UnitOfWork, paging: Paging, **filters: Any) -> Page[Payment]:
    """List the transactions."""
    if "amount" in filters:
        filters["amount"] = WantedAmount(filters["amount"])
    return work.payments.newest_matching(Criteria(only_batched=False, **filters), paging)


@routes.of_merchant("GET", "/transactions/<id>", TransactionSchema)
def get_transaction(work: UnitOfWork, id: str) -> Payment:
    """Read a transaction."""
    return work.payments.fetch(id, "transaction")


@routes.of_merchant("POST", "/transactions/<id>/review", TransactionSchema, body=ReviewSchema)
def review_transaction(work: UnitOfWork, id: str, body: dict[str, str]) -> Payment:
    """End a fraud hold with a `decision`: `approve` or `decline`."""
    payment = work.payments.fetch(id, "transaction")
    approve = body["decision"] == "approve"
    current_gateway().hooks.end_review(work, current_caller(), payment, approve=approve)
    return work.payments.fetch(id, "transaction")
