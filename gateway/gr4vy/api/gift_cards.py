"""Routes for stored gift cards, and for balances."""

from marshmallow import fields

from gateway.fields import LenientSchema, Loaded
from gateway.gr4vy import gift_card_services, gift_cards, responses
from gateway.gr4vy.api import schemas
from gateway.gr4vy.api.vault import StoredTenderQuery, in_query, page_of_tenders
from gateway.gr4vy.gift_card_issuer import GiftCardNumber, pin_field
from gateway.gr4vy.records import StoredGiftCard
from gateway.gr4vy.requests import NewGiftCard
from gateway.web.json_api import Call, Reply, Routes

routes = Routes()

READ, WRITE = ("gift-cards.read",), ("gift-cards.write",)


class NewGiftCardSchema(schemas.BuyerReferenceSchema):
    number = GiftCardNumber(required=True)
    pin = pin_field(required=True)


class BalancesSchema(LenientSchema):
    items = fields.List(fields.Nested(schemas.GiftCardSchema), required=True)


@routes.add("POST", "/gift-cards", scopes=(*WRITE, "embed"), body=NewGiftCardSchema)
def store_gift_card(call: Call, body: NewGiftCard) -> Reply:
    content = responses.gift_card(call.work, gift_cards.store(call.work, body))
    return Reply(201, content, f"gift card {content['last4']} was stored")


@routes.add("GET", "/gift-cards", scopes=READ, query=StoredTenderQuery)
def list_gift_cards(call: Call, query: Loaded) -> Reply:
    return page_of_tenders(call, query, StoredGiftCard, responses.gift_card)


@routes.add("GET", "/gift-cards/<id>", scopes=READ)
def get_gift_card(call: Call, id: str) -> Reply:
    return Reply(200, responses.gift_card(call.work, _named(call, id)), "the gift card was read")


@routes.add("DELETE", "/gift-cards/<id>", scopes=WRITE)
def delete_gift_card(call: Call, id: str) -> Reply:
    gift_cards.archive(call.work, _named(call, id))
    return Reply(204, None, "the gift card is no longer stored")


@routes.add("POST", "/gift-cards/balances", scopes=(*READ, "embed"), body=BalancesSchema)
def list_balances(call: Call, body: Loaded) -> Reply:
    work, entries = call.work, body["items"]
    gift_card_services.active(work)
    gift_cards.require_within_limit(work, entries, ("items",))
    presented = [gift_cards.present(work, entry, ("items", n)) for n, entry in enumerate(entries)]
    items = [each.summary(work) for each in presented]
    failed = sum(item["balance"] is None for item in items)
    return Reply(200, {"items": items}, f"of {len(items)} look-ups, {failed} failed")


@routes.add("GET", "/buyers/gift-cards", scopes=READ, query=schemas.BuyersTendersQuery)
def list_buyers_gift_cards(call: Call, query: Loaded) -> Reply:
    work = call.work
    gift_card_services.active(work)
    usable = gift_cards.usable_by(
        work, in_query(call, query), query.get("sort_by"), query["order_by"]
    )
    explanation = f"the buyer has {len(usable)} usable; any expired or empty ones were archived"
    return Reply(200, {"items": [each.summary(work) for each in usable]}, explanation)


def _named(call: Call, id: str) -> StoredGiftCard:
    return call.work.documents(StoredGiftCard).require(id, "stored gift card")
