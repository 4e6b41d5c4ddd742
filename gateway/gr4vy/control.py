"""Control routes for the gift-card API: its cards, and its fraud reviews."""

from collections.abc import Mapping

from marshmallow import Schema, fields, pre_load

from gateway.control.frame import ControlRoutes, Id, Listing
from gateway.control.ledger import OrderSchema
from gateway.gr4vy import gift_card_issuer, transactions
from gateway.gr4vy.gift_card_issuer import NewGiftCardSchema
from gateway.gr4vy.records import Transaction
from gateway.ledger.cards import PrepaidCard
from gateway.store.repository import Page, Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Amount, Choice, Loaded, Moment, StrictSchema, Text
from gateway.web.context import current_caller

routes = ControlRoutes("Gift cards")
order_routes = ControlRoutes("Orders")


class GiftCardSchema(Schema):
    id = Id()
    number = fields.String(allow_none=True, metadata={"description": "If it was issued here."})
    pin = fields.String(attribute="gift.pin", allow_none=True)
    last_four = fields.String()
    balance = Amount()
    currency = fields.String(allow_none=True)
    expires_at = Moment(attribute="gift.expires_at", allow_none=True)
    created_at = Moment()


class GiftCardReviewSchema(StrictSchema):
    transaction_id = Text(required=True)
    decision = Choice(["accept", "reject"], required=True)
    capture_fails = fields.Boolean(load_default=False)

    @pre_load
    def _refuse_unknown_keys(self, data: object, **options: object) -> object:
        if isinstance(data, Mapping) and "transactionId" in data:  # The vendor once spelled it so.
            data = {key.replace("Id", "_id"): value for key, value in data.items()}
        return super()._refuse_unknown_keys(data, **options)


@routes.of_merchant("POST", "/gift-cards", GiftCardSchema, body=NewGiftCardSchema, creates=True)
def create_gift_card(work: UnitOfWork, body: Loaded) -> PrepaidCard:
    """Issue a gift card, or register a number and PIN. `M/cards/{id}` reads and tops it up."""
    return gift_card_issuer.create(work, body)


@routes.of_merchant("GET", "/gift-cards", Listing(GiftCardSchema))
def list_gift_cards(work: UnitOfWork, paging: Paging) -> Page[PrepaidCard]:
    """List the gift cards, including those that a test PIN created."""
    return work.cards.gifts(paging)


@routes.of_merchant("POST", "/gift-card-reviews", OrderSchema, body=GiftCardReviewSchema)
def review_gift_card_transaction(work: UnitOfWork, body: Loaded) -> Transaction:
    """End the fraud review of a gift-card transaction with a `decision`: `accept` or `reject`."""
    transaction = work.orders(Transaction).require(body["transaction_id"], "transaction")
    caller, accept, fails = current_caller(), body["decision"] == "accept", body["capture_fails"]
    transactions.decide_review(work, caller, transaction, accept=accept, capture_fails=fails)
    return transaction


@order_routes.of_merchant("GET", "/gift-card-transactions", Listing(OrderSchema))
def list_gift_card_transactions(work: UnitOfWork, paging: Paging) -> Page[Transaction]:
    """List the gift-card API's transactions, each with its tenders and refunds."""
    return work.orders(Transaction).page(paging)


@order_routes.of_merchant("GET", "/gift-card-transactions/<id>", OrderSchema)
def get_gift_card_transaction(work: UnitOfWork, id: str) -> Transaction:
    """Read a transaction by its id in the gift-card API."""
    return work.orders(Transaction).require(id, "transaction")
