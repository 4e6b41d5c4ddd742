"""Routes for a buyer's shipping details."""

from gateway.errors import NotFound
from gateway.gr4vy import responses
from gateway.gr4vy.api.schemas import ShippingDetailsSchema
from gateway.gr4vy.api.vault import READ_BUYERS, WRITE_BUYERS
from gateway.gr4vy.records import Buyer, ShippingDetails
from gateway.values.fields import Loaded
from gateway.values.text import quote
from gateway.web.json_api import Call, Reply, Routes

routes = Routes()

_ALL = "/buyers/<buyer_id>/shipping-details"
_ONE = f"{_ALL}/<id>"


@routes.add("POST", _ALL, scopes=WRITE_BUYERS, body=ShippingDetailsSchema)
def add_shipping_details(call: Call, body: Loaded, buyer_id: str) -> Reply:
    content = dict.fromkeys(ShippingDetailsSchema().fields) | body
    owner = _owner(call, buyer_id)
    details = ShippingDetails(owner=owner, content=content, **call.work.timestamps)
    call.work.documents(ShippingDetails).add(details)
    return Reply(201, responses.shipping_details(details), "the shipping details were added")


@routes.add("GET", _ALL, scopes=READ_BUYERS)
def list_shipping_details(call: Call, buyer_id: str) -> Reply:
    owned = call.work.documents(ShippingDetails).scan(owner=_owner(call, buyer_id))
    items = [responses.shipping_details(each) for each in owned]
    return Reply(200, {"items": items}, f"the buyer's shipping details: {len(items)}")


@routes.add("GET", _ONE, scopes=READ_BUYERS)
def get_shipping_details(call: Call, buyer_id: str, id: str) -> Reply:
    details = _require(call, buyer_id, id)
    return Reply(200, responses.shipping_details(details), "the shipping details were read")


@routes.add("PUT", _ONE, scopes=WRITE_BUYERS, body=ShippingDetailsSchema)
def update_shipping_details(call: Call, body: Loaded, buyer_id: str, id: str) -> Reply:
    details = _require(call, buyer_id, id)
    details.content |= body
    call.work.documents(ShippingDetails).store(details, call.work.now)
    return Reply(200, responses.shipping_details(details), "the shipping details were changed")


@routes.add("DELETE", _ONE, scopes=WRITE_BUYERS)
def delete_shipping_details(call: Call, buyer_id: str, id: str) -> Reply:
    call.work.documents(ShippingDetails).remove(_require(call, buyer_id, id))
    return Reply(204, None, "the shipping details were deleted")


def _owner(call: Call, buyer_id: str) -> str:
    return call.work.documents(Buyer).require(buyer_id, "buyer").public_id


def _require(call: Call, buyer_id: str, id: str) -> ShippingDetails:
    details = call.work.documents(ShippingDetails).find(id)
    if details is None or details.owner != _owner(call, buyer_id):
        raise NotFound(f"That buyer has no shipping details {quote(id)}.")
    return details
