"""Routes for buyers, their stored payment methods and gift cards, and gift card balances."""

from collections.abc import Callable
from functools import partial
from typing import cast

from marshmallow import ValidationError, fields, validates_schema

from gateway.errors import ApiError, NotFound
from gateway.gr4vy import buyers, checkout_sessions, gift_cards, payment_methods, records, responses
from gateway.gr4vy.api import approval_page, pagination, schemas
from gateway.gr4vy.buyers import BUYER_KEYS, Stored
from gateway.gr4vy.gift_card_issuer import GiftCardNumber, pin_field
from gateway.gr4vy.gift_card_services import active_service
from gateway.gr4vy.records import REDIRECT_METHODS, Buyer, BuyerFields, StoredGiftCard, StoredMethod
from gateway.gr4vy.requests import BuyerReference, NewGiftCard, PaymentMethod
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Choice, JsonObject, LenientSchema, Loaded, Text
from gateway.values.text import folded
from gateway.web.json_api import Call, Reply, Routes

routes = Routes()

READ_BUYERS, WRITE_BUYERS = ("buyers.read",), ("buyers.write",)
READ_METHODS, WRITE_METHODS = ("payment-methods.read",), ("payment-methods.write",)
READ_CARDS, WRITE_CARDS = ("gift-cards.read",), ("gift-cards.write",)


class BuyerQuery(pagination.PageQuery):
    search = Text(load_default="")
    external_identifier = Text()


class StoredTenderQuery(pagination.PageQuery, schemas.BuyerReferenceSchema):
    pass


class SortedQuery(schemas.BuyerReferenceSchema):
    """A query for all of one buyer's tenders, sorted and not paged."""

    sort_by = Choice(buyers.SORT_KEYS)
    order_by = Choice(["asc", "desc"], load_default="desc")

    @validates_schema
    def _require_buyer(self, data: Loaded, **_: object) -> None:
        if not any(key in data for key in BUYER_KEYS):
            raise ValidationError("Give this or buyer_external_identifier.", "buyer_id")


class MethodChangesSchema(LenientSchema):
    expiration_date = schemas.expiration_date()
    scheme_transaction_id = Text(allow_none=True)
    scheme_transaction_id_scheme = Text(allow_none=True)
    transaction_link_id = Text(allow_none=True)


class MethodQuery(StoredTenderQuery):
    status = fields.List(Text())
    external_identifier = Text()


class NewGiftCardSchema(schemas.BuyerReferenceSchema):
    number = GiftCardNumber(required=True)
    pin = pin_field(required=True)


class BalancesSchema(LenientSchema):
    items = fields.List(fields.Nested(schemas.GiftCardSchema), required=True)


@routes.add("POST", "/buyers", scopes=WRITE_BUYERS, body=schemas.BuyerSchema)
def create_buyer(call: Call, body: BuyerFields) -> Reply:
    buyer = Buyer(**call.work.timestamps)
    buyers.save(call.work, buyer, body)
    return Reply(201, responses.buyer(call.work, buyer), "the buyer was added")


@routes.add("GET", "/buyers", scopes=READ_BUYERS, query=BuyerQuery)
def list_buyers(call: Call, query: Loaded) -> Reply:
    work = call.work

    def matches(buyer: Buyer) -> bool:
        names = (buyer.display_name, buyer.reference, buyer.public_id)
        return any(folded(query["search"]) in folded(name or "") for name in names)

    exact = {"reference": query["external_identifier"]} if "external_identifier" in query else {}
    render = partial(responses.buyer, work)
    return pagination.page_of_records(work.documents(Buyer), query, render, keep=matches, **exact)


@routes.add("GET", "/buyers/<id>", scopes=READ_BUYERS)
def get_buyer(call: Call, id: str) -> Reply:
    return Reply(200, responses.buyer(call.work, _buyer(call, id)), "the buyer was read")


@routes.add("PUT", "/buyers/<id>", scopes=WRITE_BUYERS, body=schemas.BuyerSchema)
def update_buyer(call: Call, body: BuyerFields, id: str) -> Reply:
    buyer = _buyer(call, id)
    buyers.save(call.work, buyer, body)
    return Reply(200, responses.buyer(call.work, buyer), "the buyer was changed")


@routes.add("DELETE", "/buyers/<id>", scopes=WRITE_BUYERS)
def delete_buyer(call: Call, id: str) -> Reply:
    buyers.delete(call.work, _buyer(call, id))
    return Reply(204, None, "the buyer was deleted")


@routes.add("POST", "/payment-methods", scopes=WRITE_METHODS, body=schemas.PaymentMethodSchema)
def store_method(call: Call, body: PaymentMethod) -> Reply:
    work, method = call.work, body["method"]
    buyer, session = buyers.resolve(work, body), None
    if method == "checkout-session":
        session = checkout_sessions.named_at(work, body["id"], ("id",))
        source = checkout_sessions.source_in(session, ("id",))
        source["external_identifier"] = body.get("external_identifier")
    elif method == "card" or method in REDIRECT_METHODS:
        source = payment_methods.source_of(work, body)
    else:
        raise ApiError(400, "Give a card, a redirect or a checkout session", path=("method",))
    if "id" in source:
        raise ApiError(400, "This payment method is already stored", path=("id",))
    payment_methods.require_unexpired(work, source)
    stored = payment_methods.build(work, source, buyer.public_id if buyer else None)
    if method in REDIRECT_METHODS:
        pages = approval_page.base_url(work)
        payment_methods.await_approval(work, stored, body["redirect_url"], pages)
    if session:
        checkout_sessions.use_up(work, session)
    payment_methods.save(work, stored)
    return Reply(201, responses.payment_method(work, stored), payment_methods.explain(stored))


@routes.add("PUT", "/payment-methods/<id>", scopes=WRITE_METHODS, body=MethodChangesSchema)
def update_method(call: Call, body: Loaded, id: str) -> Reply:
    stored = _method(call, id)
    if expiration_date := body.pop("expiration_date", None):
        if stored.source["method"] != "card":
            raise ApiError(400, "Only a card has one", path=("expiration_date",))
        stored.source["expiration_date"] = expiration_date
    stored.scheme_references |= body
    payment_methods.save(call.work, stored)
    return Reply(200, responses.payment_method(call.work, stored), "the method was changed")


@routes.add("GET", "/payment-methods", scopes=READ_METHODS, query=MethodQuery)
def list_methods(call: Call, query: Loaded) -> Reply:
    def matches(stored: StoredMethod) -> bool:
        wanted = query.get("external_identifier", stored.reference)
        return stored.status in query.get("status", [stored.status]) and stored.reference == wanted

    return _page_of_tenders(call, query, StoredMethod, responses.payment_method, matches)


@routes.add("GET", "/payment-methods/<id>", scopes=READ_METHODS)
def get_method(call: Call, id: str) -> Reply:
    return Reply(200, responses.payment_method(call.work, _method(call, id)), "the method was read")


@routes.add("DELETE", "/payment-methods/<id>", scopes=(*WRITE_METHODS, "embed"))
def delete_method(call: Call, id: str) -> Reply:
    call.work.documents(StoredMethod).remove(_method(call, id))
    return Reply(204, None, "the method was deleted")


@routes.add("GET", "/buyers/payment-methods", scopes=(*READ_METHODS, "embed"), query=SortedQuery)
def list_buyers_methods(call: Call, query: Loaded) -> Reply:
    owned = buyers.tenders_of(call.work, StoredMethod, _buyer_in_query(call, query))
    owned = [stored for stored in owned if stored.status == records.USABLE]
    owned = buyers.sort_tenders(owned, query.get("sort_by"), query["order_by"])
    items = [responses.payment_method(call.work, stored) for stored in owned]
    return Reply(200, {"items": items}, f"the buyer's stored methods: {len(items)}")


@routes.add("POST", "/gift-cards", scopes=(*WRITE_CARDS, "embed"), body=NewGiftCardSchema)
def store_gift_card(call: Call, body: NewGiftCard) -> Reply:
    content = responses.gift_card(call.work, gift_cards.store(call.work, body))
    return Reply(201, content, f"gift card {content['last4']} was stored")


@routes.add("GET", "/gift-cards", scopes=READ_CARDS, query=StoredTenderQuery)
def list_gift_cards(call: Call, query: Loaded) -> Reply:
    return _page_of_tenders(call, query, StoredGiftCard, responses.gift_card)


@routes.add("GET", "/gift-cards/<id>", scopes=READ_CARDS)
def get_gift_card(call: Call, id: str) -> Reply:
    stored = _gift_card(call, id)
    return Reply(200, responses.gift_card(call.work, stored), "the gift card was read")


@routes.add("DELETE", "/gift-cards/<id>", scopes=WRITE_CARDS)
def delete_gift_card(call: Call, id: str) -> Reply:
    gift_cards.archive(call.work, _gift_card(call, id))
    return Reply(204, None, "the gift card is no longer stored")


@routes.add("POST", "/gift-cards/balances", scopes=(*READ_CARDS, "embed"), body=BalancesSchema)
def list_balances(call: Call, body: Loaded) -> Reply:
    work, entries = call.work, body["items"]
    active_service(work)  # This raises if there is none.
    gift_cards.check_limit(work, entries, ("items",))
    cards = [gift_cards.look_up(work, entry, ("items", n)) for n, entry in enumerate(entries)]
    items = [each.summary(work) for each in cards]
    failed = sum(item["balance"] is None for item in items)
    return Reply(200, {"items": items}, f"of {len(items)} balance checks, {failed} failed")


@routes.add("GET", "/buyers/gift-cards", scopes=READ_CARDS, query=SortedQuery)
def list_buyers_gift_cards(call: Call, query: Loaded) -> Reply:
    work = call.work
    active_service(work)  # This raises if there is none.
    buyer = _buyer_in_query(call, query)
    usable = gift_cards.list_usable(work, buyer, query.get("sort_by"), query["order_by"])
    explanation = f"the buyer's usable gift cards: {len(usable)}; any others were archived"
    return Reply(200, {"items": [each.summary(work) for each in usable]}, explanation)


def _buyer(call: Call, id: str) -> Buyer:
    return call.work.documents(Buyer).require(id, "buyer")


def _method(call: Call, id: str) -> StoredMethod:
    return call.work.documents(StoredMethod).require(id, "payment method")


def _gift_card(call: Call, id: str) -> StoredGiftCard:
    return call.work.documents(StoredGiftCard).require(id, "stored gift card")


def _buyer_in_query(call: Call, query: Loaded) -> Buyer:
    buyer = buyers.find(call.work, cast(BuyerReference, query))
    if buyer is None:
        raise NotFound("This merchant has no such buyer.")
    return buyer


def _page_of_tenders(
    call: Call,
    query: Loaded,
    kind: type[Stored],
    render: Callable[[UnitOfWork, Stored], JsonObject],
    keep: Callable[[Stored], bool] | None = None,
) -> Reply:
    """List one page of all stored tenders, or of one buyer's. An unknown buyer has none."""
    work = call.work
    owner: Loaded = {}
    if any(key in query for key in BUYER_KEYS):
        buyer = buyers.find(work, cast(BuyerReference, query))
        owner["owner"] = buyer.public_id if buyer else ""
    stored = work.documents(kind)
    return pagination.page_of_records(stored, query, partial(render, work), keep=keep, **owner)
