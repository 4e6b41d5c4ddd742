"""Routes for buyers."""

from collections.abc import Callable
from functools import partial
from typing import cast

from gateway.errors import NotFound
from gateway.fields import JsonObject, Loaded, Text
from gateway.gr4vy import buyers, responses
from gateway.gr4vy.api import pagination, schemas
from gateway.gr4vy.buyers import BUYER_KEYS, Stored
from gateway.gr4vy.records import Buyer, BuyerFields
from gateway.gr4vy.requests import BuyerReference
from gateway.store.unit_of_work import UnitOfWork
from gateway.text import folded
from gateway.web.json_api import Call, Reply, Routes

routes = Routes()

READ, WRITE = ("buyers.read",), ("buyers.write",)


class BuyerQuery(pagination.PageQuery):
    search = Text(load_default="")
    external_identifier = Text()


class StoredTenderQuery(pagination.PageQuery, schemas.BuyerReferenceSchema):
    pass


@routes.add("POST", "/buyers", scopes=WRITE, body=schemas.BuyerSchema)
def create_buyer(call: Call, body: BuyerFields) -> Reply:
    buyer = Buyer(**call.work.timestamps)
    buyers.save(call.work, buyer, body)
    return Reply(201, responses.buyer(call.work, buyer), "the buyer was added")


@routes.add("GET", "/buyers", scopes=READ, query=BuyerQuery)
def list_buyers(call: Call, query: Loaded) -> Reply:
    work = call.work

    def fits(buyer: Buyer) -> bool:
        names = (buyer.display_name, buyer.reference, buyer.public_id)
        return any(folded(query["search"]) in folded(name or "") for name in names)

    exact = {"reference": query["external_identifier"]} if "external_identifier" in query else {}
    render = partial(responses.buyer, work)
    return pagination.of_stored(work.documents(Buyer), query, render, keep=fits, **exact)


@routes.add("GET", "/buyers/<id>", scopes=READ)
def get_buyer(call: Call, id: str) -> Reply:
    return Reply(200, responses.buyer(call.work, _named(call, id)), "the buyer was read")


@routes.add("PUT", "/buyers/<id>", scopes=WRITE, body=schemas.BuyerSchema)
def update_buyer(call: Call, body: BuyerFields, id: str) -> Reply:
    buyer = _named(call, id)
    buyers.save(call.work, buyer, body)
    return Reply(200, responses.buyer(call.work, buyer), "the buyer was changed")


@routes.add("DELETE", "/buyers/<id>", scopes=WRITE)
def delete_buyer(call: Call, id: str) -> Reply:
    buyers.delete(call.work, _named(call, id))
    return Reply(204, None, "the buyer was deleted")


def in_query(call: Call, query: Loaded) -> Buyer:
    buyer = buyers.find(call.work, cast(BuyerReference, query))
    if buyer is None:
        raise NotFound("This merchant has no such buyer.")
    return buyer


def page_of_tenders(
    call: Call,
    query: Loaded,
    kind: type[Stored],
    render: Callable[[UnitOfWork, Stored], JsonObject],
    keep: Callable[[Stored], bool] | None = None,
) -> Reply:
    """All that are stored, or a buyer's. An unknown buyer has none."""
    work = call.work
    owner: Loaded = {}
    if any(key in query for key in BUYER_KEYS):
        buyer = buyers.find(work, cast(BuyerReference, query))
        owner["owner"] = buyer.public_id if buyer else ""
    return pagination.of_stored(
        work.documents(kind), query, partial(render, work), keep=keep, **owner
    )


def _named(call: Call, id: str) -> Buyer:
    return call.work.documents(Buyer).require(id, "buyer")
