"""Routes for buyers."""

from collections.abc import Callable
from functools import partial
from typing import Any

from gateway.errors import NotFound
from gateway.fields import Text
from gateway.gr4vy import buyers, responses
from gateway.gr4vy.api import pagination, schemas
from gateway.gr4vy.api.protocol import api
from gateway.gr4vy.buyers import BUYER_KEYS, Stored
from gateway.gr4vy.records import Buyer
from gateway.store.unit_of_work import Work
from gateway.text import folded
from gateway.web.json_calls import Call, Reply

READ, WRITE = ("buyers.read",), ("buyers.write",)


class BuyerQuery(pagination.PageQuery):
    search = Text(load_default="")
    external_identifier = Text()


class StoredTenderQuery(pagination.PageQuery, schemas.NamesBuyer):
    pass


@api.route("POST", "/buyers", scopes=WRITE, body=schemas.BuyerSchema)
def create_buyer(call: Call) -> Reply:
    buyer = Buyer(**call.work.stamps)
    buyers.save(call.work, buyer, call.body)
    return Reply(201, responses.buyer(call.work, buyer), "the buyer was added")


@api.route("GET", "/buyers", scopes=READ, query=BuyerQuery)
def list_buyers(call: Call) -> Reply:
    work, query = call.work, call.query

    def fits(buyer: Buyer) -> bool:
        names = (buyer.display_name, buyer.reference, buyer.public_id)
        return any(folded(query["search"]) in folded(name or "") for name in names)

    exact = {"reference": query["external_identifier"]} if "external_identifier" in query else {}
    shape = partial(responses.buyer, work)
    return pagination.of_stored(work.documents(Buyer), query, shape, keep=fits, **exact)


@api.route("GET", "/buyers/<id>", scopes=READ)
def get_buyer(call: Call, id: str) -> Reply:
    return Reply(200, responses.buyer(call.work, _named(call, id)), "the buyer was read")


@api.route("PUT", "/buyers/<id>", scopes=WRITE, body=schemas.BuyerSchema)
def update_buyer(call: Call, id: str) -> Reply:
    buyer = _named(call, id)
    buyers.save(call.work, buyer, call.body)
    return Reply(200, responses.buyer(call.work, buyer), "the buyer was changed")


@api.route("DELETE", "/buyers/<id>", scopes=WRITE)
def delete_buyer(call: Call, id: str) -> Reply:
    buyers.delete(call.work, _named(call, id))
    return Reply(204, None, "the buyer was deleted")


def in_query(call: Call) -> Buyer:
    buyer = buyers.find(call.work, call.query)
    if buyer is None:
        raise NotFound("This merchant has no such buyer.")
    return buyer


def page_of_tenders(
    call: Call,
    kind: type[Stored],
    shape: Callable[[Work, Stored], responses.Shape],
    keep: Callable[[Stored], bool] | None = None,
) -> Reply:
    """All that are stored, or a buyer's. An unknown buyer has none."""
    work = call.work
    owner: dict[str, Any] = {}
    if any(key in call.query for key in BUYER_KEYS):
        buyer = buyers.find(work, call.query)
        owner["owner"] = buyer.public_id if buyer else ""
    return pagination.of_stored(
        work.documents(kind), call.query, partial(shape, work), keep=keep, **owner
    )


def _named(call: Call, id: str) -> Buyer:
    return call.work.documents(Buyer).require(id, "buyer")
