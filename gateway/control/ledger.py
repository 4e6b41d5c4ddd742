"""Control routes for cards, transactions, split tenders and settlement."""

from http import HTTPStatus
from typing import Any

from marshmallow import Schema, fields, post_dump

from gateway import reviews
from gateway.control.fields import Id, ListQuery, Readable
from gateway.control.frame import MERCHANT, Listing, paging_of, route
from gateway.fields import Amount, Choice, Moment, StrictSchema
from gateway.ledger.cards import PrepaidCard
from gateway.ledger.payments import Payment, Status
from gateway.ledger.settlement import Batch
from gateway.ledger.split_tenders import GroupStatus, SplitTender
from gateway.services import cards, clock
from gateway.services.cards import NewCardSchema, TopUpSchema
from gateway.services.gateway import current_caller, current_gateway
from gateway.store.repository import Page


class CardSchema(Schema):
    id = Id()
    number = fields.String()
    brand = fields.String(allow_none=True)
    last_four = fields.String()
    balance = Amount()
    created_at = Moment()

    @post_dump
    def _only_issued_numbers(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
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
    family = fields.String()
    kind = fields.String()
    status = fields.String()
    amount = Amount()
    requested = Amount()
    authorized = Amount()
    captured = Amount()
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
    original_id = Id(allow_none=True)
    batch_id = Id(allow_none=True)
    created_at = Moment()
    expires_at = Moment(allow_none=True)
    captured_at = Moment(allow_none=True)
    ended_at = Moment(allow_none=True)


class TransactionQuery(ListQuery):
    status = Choice(status.value for status in Status)


class ReviewSchema(StrictSchema):
    decision = Choice(["approve", "decline"], required=True)


class SplitTenderSchema(Schema):
    id = Id()
    status = fields.String()
    total = Amount()
    approved = Amount()
    remaining = Amount()
    created_at = Moment()
    closed_at = Moment(allow_none=True)
    transactions = fields.List(fields.Nested(TransactionSchema), attribute="members")


class SplitTenderQuery(ListQuery):
    status = Choice(status.value for status in GroupStatus)


class BatchSchema(Schema):
    id = Id()
    method = fields.String()
    settled_at = Moment()
    charge_count = fields.Integer()
    charge_total = Amount()
    refund_count = fields.Integer()
    refund_total = Amount()
    void_count = fields.Integer()
    decline_count = fields.Integer()


class SettlementSchema(Schema):
    batches = fields.List(fields.Nested(BatchSchema))


@route(
    "POST", f"{MERCHANT}/cards", body=NewCardSchema, answer=CardSchema, status=HTTPStatus.CREATED
)
def create_card(login: str, body: dict[str, Any]) -> PrepaidCard:
    """Issue a prepaid card, or give a balance to a number of your own."""
    with current_gateway().work(login) as work:
        return cards.create(work, **body)


@route("GET", f"{MERCHANT}/cards", query=ListQuery, answer=Listing(CardSchema))
def list_cards(login: str, query: dict[str, Any]) -> Page[PrepaidCard]:
    """List the prepaid cards."""
    with current_gateway().view(login) as work:
        return work.cards.prepaid(paging_of(query))


@route("GET", f"{MERCHANT}/cards/<id>", answer=CardSchema)
def get_card(login: str, id: str) -> PrepaidCard:
    """Read a card's balance."""
    with current_gateway().view(login) as work:
        return work.cards.fetch(id, "card")


@route("POST", f"{MERCHANT}/cards/<id>/top-up", body=TopUpSchema, answer=CardSchema)
def top_up_card(login: str, id: str, body: dict[str, int]) -> PrepaidCard:
    """Add money to a card."""
    with current_gateway().work(login) as work:
        card = work.cards.fetch(id, "card")
        cards.top_up(work, card, body["amount"])
        return card


@route("GET", f"{MERCHANT}/transactions", query=TransactionQuery, answer=Listing(TransactionSchema))
def list_transactions(login: str, query: dict[str, Any]) -> Page[Payment]:
    """List the transactions."""
    with current_gateway().view(login) as work:
        return work.payments.page(paging_of(query), **query)


@route("GET", f"{MERCHANT}/transactions/<id>", answer=TransactionSchema)
def get_transaction(login: str, id: str) -> Payment:
    """Read a transaction."""
    with current_gateway().view(login) as work:
        return work.payments.fetch(id, "transaction")


@route("POST", f"{MERCHANT}/transactions/<id>/review", body=ReviewSchema, answer=TransactionSchema)
def review_transaction(login: str, id: str, body: dict[str, str]) -> Payment:
    """End a fraud hold with a `decision`: `approve` or `decline`."""
    with current_gateway().work(login) as work:
        payment = work.payments.fetch(id, "transaction")
        reviews.decide(work, current_caller(), payment, approve=body["decision"] == "approve")
        return work.payments.fetch(id, "transaction")


@route(
    "GET", f"{MERCHANT}/split-tenders", query=SplitTenderQuery, answer=Listing(SplitTenderSchema)
)
def list_split_tenders(login: str, query: dict[str, Any]) -> Page[SplitTender]:
    """List the split tenders."""
    with current_gateway().view(login) as work:
        return work.split_tenders.page(paging_of(query), **query)


@route("GET", f"{MERCHANT}/split-tenders/<id>", answer=SplitTenderSchema)
def get_split_tender(login: str, id: str) -> SplitTender:
    """Read a split tender with its members, oldest first."""
    with current_gateway().view(login) as work:
        return work.split_tenders.fetch(id, "split tender")


@route("POST", f"{MERCHANT}/settle", answer=SettlementSchema)
def settle(login: str) -> dict[str, list[Batch]]:
    """Close the batch now. Cards and eChecks each get one, if they have anything waiting."""
    with current_gateway().work(login) as work:
        return {"batches": clock.settle(work, work.now)}


@route("GET", f"{MERCHANT}/batches", query=ListQuery, answer=Listing(BatchSchema))
def list_batches(login: str, query: dict[str, Any]) -> Page[Batch]:
    """List the settled batches."""
    with current_gateway().view(login) as work:
        return work.batches.page(paging_of(query))
