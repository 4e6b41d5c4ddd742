"""Control routes for the gift-card API: its cards, and its fraud reviews."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from marshmallow import Schema, fields, pre_load

from gateway.control.fields import Id, ListQuery
from gateway.control.frame import MERCHANT, Listing, paging_of, route
from gateway.control.orders import OrderSchema
from gateway.fields import Amount, Choice, Moment, StrictSchema, Text
from gateway.gr4vy import gift_card_balances, reviews
from gateway.gr4vy.gift_card_balances import NewGiftCardSchema
from gateway.gr4vy.records import Transaction
from gateway.ledger.cards import PrepaidCard
from gateway.services.gateway import current_caller, current_gateway
from gateway.store.repository import Page


class GiftCardSchema(Schema):
    id = Id()
    number = fields.String(allow_none=True, metadata={"description": "If it was issued here."})
    pin = fields.String(attribute="gift.pin", allow_none=True)
    last_four = fields.String()
    balance = Amount()
    currency = fields.String(attribute="gift.currency", allow_none=True)
    expires_at = Moment(attribute="gift.expires_at", allow_none=True)
    created_at = Moment()


class GiftCardReviewSchema(StrictSchema):
    transaction_id = Text(required=True)
    decision = Choice(["accept", "reject"], required=True)
    capture_fails = fields.Boolean(load_default=False)

    @pre_load
    def _refuse_unknown_keys(self, data: Any, **options: Any) -> Any:
        if isinstance(data, Mapping) and "transactionId" in data:  # The vendor's older spelling.
            data = {key.replace("Id", "_id"): value for key, value in data.items()}
        return super()._refuse_unknown_keys(data, **options)


@route(
    "POST",
    f"{MERCHANT}/gift-cards",
    body=NewGiftCardSchema,
    answer=GiftCardSchema,
    status=HTTPStatus.CREATED,
)
def create_gift_card(login: str, body: dict[str, Any]) -> PrepaidCard:
    """Issue a gift card, or register a number and PIN. `M/cards/{id}` reads and tops it up."""
    with current_gateway().work(login) as work:
        return gift_card_balances.create(work, **body)


@route("GET", f"{MERCHANT}/gift-cards", query=ListQuery, answer=Listing(GiftCardSchema))
def list_gift_cards(login: str, query: dict[str, Any]) -> Page[PrepaidCard]:
    """List the gift cards, with those that a test PIN opened."""
    with current_gateway().view(login) as work:
        return work.cards.gifts(paging_of(query))


@route("POST", f"{MERCHANT}/gift-card-reviews", body=GiftCardReviewSchema, answer=OrderSchema)
def review_gift_card_transaction(login: str, body: dict[str, Any]) -> Transaction:
    """End the fraud review of a gift-card transaction with a `decision`: `accept` or `reject`."""
    with current_gateway().work(login) as work:
        transaction = work.orders(Transaction).require(body["transaction_id"], "transaction")
        reviews.review(
            work,
            current_caller(),
            transaction,
            accept=body["decision"] == "accept",
            capture_fails=body["capture_fails"],
        )
        return transaction
