"""Routes for stored payment methods."""

from marshmallow import fields

from gateway.errors import Rejected
from gateway.fields import Loaded, Text
from gateway.gr4vy import buyers, responses
from gateway.gr4vy.api import schemas
from gateway.gr4vy.api.vault import StoredTenderQuery, in_query, page_of_tenders
from gateway.gr4vy.records import StoredMethod
from gateway.gr4vy.requests import NewPaymentMethod
from gateway.web.json_api import Call, Reply, Routes

routes = Routes()

READ, WRITE = ("payment-methods.read",), ("payment-methods.write",)


class NewMethodSchema(schemas.CardSchema, schemas.BuyerReferenceSchema):
    pass


class MethodQuery(StoredTenderQuery):
    status = fields.List(Text(), load_default=("succeeded",))
    external_identifier = Text()


@routes.add("POST", "/payment-methods", scopes=WRITE, body=NewMethodSchema)
def store_method(call: Call, body: NewPaymentMethod) -> Reply:
    work = call.work
    buyer, source = buyers.named(work, body), buyers.card_source(work, body)
    if buyers.has_expired(work, source):
        raise Rejected(400, "This card has expired", path=("expiration_date",))
    stored = buyers.store_method(work, source, buyer.public_id if buyer else None)
    return Reply(201, responses.payment_method(work, stored), f"card {source['label']} was stored")


@routes.add("GET", "/payment-methods", scopes=READ, query=MethodQuery)
def list_methods(call: Call, query: Loaded) -> Reply:
    def fits(stored: StoredMethod) -> bool:
        wanted = query.get("external_identifier", stored.reference)
        return "succeeded" in query["status"] and stored.reference == wanted

    return page_of_tenders(call, query, StoredMethod, responses.payment_method, fits)


@routes.add("GET", "/payment-methods/<id>", scopes=READ)
def get_method(call: Call, id: str) -> Reply:
    return Reply(200, responses.payment_method(call.work, _named(call, id)), "the method was read")


@routes.add("DELETE", "/payment-methods/<id>", scopes=(*WRITE, "embed"))
def delete_method(call: Call, id: str) -> Reply:
    call.work.documents(StoredMethod).remove(_named(call, id))
    return Reply(204, None, "the method was deleted")


@routes.add(
    "GET", "/buyers/payment-methods", scopes=(*READ, "embed"), query=schemas.BuyersTendersQuery
)
def list_buyers_methods(call: Call, query: Loaded) -> Reply:
    held = buyers.tenders_of(call.work, StoredMethod, in_query(call, query))
    held = buyers.in_order(held, query.get("sort_by"), query["order_by"])
    items = [responses.payment_method(call.work, stored) for stored in held]
    return Reply(200, {"items": items}, f"the buyer has {len(items)} stored")


def _named(call: Call, id: str) -> StoredMethod:
    return call.work.documents(StoredMethod).require(id, "payment method")
