"""Routes for checkout sessions: the merchant's, and the one by which a browser sends a card."""

from datetime import timedelta

from flask import Blueprint, Response, request
from marshmallow import fields
from marshmallow.validate import Range

from gateway.errors import ApiError
from gateway.gr4vy import checkout_sessions, payment_methods, responses, simulator
from gateway.gr4vy.api import schemas
from gateway.gr4vy.api.order_schemas import GoodsSchema
from gateway.gr4vy.api.protocol import GiftCardApi, require_active
from gateway.gr4vy.checkout_sessions import CheckoutSession
from gateway.services import merchants
from gateway.services.gateway import Gateway
from gateway.values.fields import Currency, JsonObject, LenientSchema, Loaded, Text
from gateway.web.json_api import Call, Reply, Route, Routes

routes = Routes()
_browser_routes = Routes()

READ, WRITE = ("checkout-sessions.read",), ("checkout-sessions.write",)
_ONE = "/checkout/sessions/<id>"
_LIFETIME_SECONDS = 3600
_CORS = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Allow-Methods": "PUT",
    "Access-Control-Allow-Headers": "*",
}


class SessionSchema(GoodsSchema):
    amount = schemas.amount(0)
    currency = Currency()
    metadata = schemas.metadata()
    buyer = fields.Nested(schemas.GuestBuyerSchema)
    payment_service_id = Text()
    expires_in = fields.Float(validate=Range(1, 30 * 86400))


class FieldsSchema(LenientSchema):
    payment_method = fields.Nested(schemas.PaymentMethodSchema, required=True)


class BrowserApi(GiftCardApi):
    """The browser's call. The session's secret id replaces the token and the account header."""

    def login(self, gateway: Gateway) -> str:
        public_id = (request.view_args or {})["id"].lower()
        if login := merchants.login_owning(gateway, CheckoutSession.KIND, public_id):
            return login
        advice = "no merchant has this checkout session"
        raise ApiError(404, "The resource could not be found", advice=advice)

    def authorize(self, call: Call, route: Route) -> None:
        require_active(call)


def browser_blueprint() -> Blueprint:
    api = BrowserApi()
    blueprint = api.blueprint("gr4vy_fields", _browser_routes)
    for prefix in api.PREFIXES:
        blueprint.add_url_rule(f"{prefix}{_ONE}/fields", view_func=_preflight, methods=["OPTIONS"])
    blueprint.after_request(_allow_any_origin)
    return blueprint


@routes.add("POST", "/checkout/sessions", scopes=WRITE, body=SessionSchema)
def create_session(call: Call, body: Loaded) -> Reply:
    work = call.work
    lifetime = timedelta(seconds=body.pop("expires_in", _LIFETIME_SECONDS))
    session = CheckoutSession(order=body, expires_at=work.now + lifetime, **work.timestamps)
    work.documents(CheckoutSession).add(session)
    return Reply(201, _content(session), "the checkout session was created")


@routes.add("GET", _ONE, scopes=READ)
def get_session(call: Call, id: str) -> Reply:
    session = checkout_sessions.require_open(call.work, id)
    return Reply(200, _content(session), "the checkout session was read")


@routes.add("PUT", _ONE, scopes=WRITE, body=SessionSchema)
def update_session(call: Call, body: Loaded, id: str) -> Reply:
    work, session = call.work, checkout_sessions.require_open(call.work, id)
    if seconds := body.pop("expires_in", None):
        session.expires_at = work.now + timedelta(seconds=seconds)
    session.order |= body
    work.documents(CheckoutSession).store(session, work.now)
    return Reply(200, _content(session), "the checkout session was changed")


@routes.add("DELETE", _ONE, scopes=WRITE)
def delete_session(call: Call, id: str) -> Reply:
    sessions = call.work.documents(CheckoutSession)
    sessions.remove(sessions.require(id, "checkout session"))
    return Reply(204, None, "the checkout session was deleted")


@_browser_routes.add("PUT", f"{_ONE}/fields", body=FieldsSchema)
def send_fields(call: Call, body: Loaded, id: str) -> Reply:
    work, given = call.work, body["payment_method"]
    session = checkout_sessions.require_open(work, id)
    if given["method"] == "card":
        session.source = payment_methods.source_of(work, given)
    elif given["method"] == "id":
        path = ("payment_method", "id")
        session.source = payment_methods.stored_source(work, given["id"], None, path)
    else:
        raise ApiError(400, "Give a card, or a stored id", path=("payment_method", "method"))
    session.cvv_result = simulator.cvv_result(given.get("security_code", ""))
    work.documents(CheckoutSession).store(session, work.now)
    return Reply(204, None, "the checkout session has its payment method")


def _preflight(id: str) -> Response:
    return Response(status=204)


def _allow_any_origin(response: Response) -> Response:
    response.headers.update(_CORS)
    return response


def _content(session: CheckoutSession) -> JsonObject:
    shown = (name for name in SessionSchema().fields if name != "expires_in")
    return {
        "type": "checkout-session",
        "id": session.public_id,
        "expires_at": responses.timestamp(session.expires_at),
        **{name: session.order.get(name) for name in shown},
        "payment_method": session.source and responses.method_summary(session.source),
    }
