"""Routes for checkout sessions."""

from marshmallow import fields

from gateway.ccg import responses, sessions
from gateway.ccg.api import checkout_page, schemas
from gateway.ccg.api.protocol import answer, failure, require_scope_to_split, source
from gateway.ccg.customers import PossibleCustomerSchema
from gateway.ccg.records import Session, State
from gateway.ccg.requests import NewSession
from gateway.errors import Rejected
from gateway.fields import LenientSchema
from gateway.web.json_api import Call, Reply, Routes

routes = Routes()

_WITH_WALLET = "PAYMENT_WITH_WALLET"
_ENDINGS: dict[str, tuple[int, str, str]] = {
    State.EXPIRED: (401, "SESSION_TIMEOUT", "Your session is no longer valid"),
    State.CANCELLED: (410, "SESSION_CANCELED", "Your session has been canceled"),
}


class SessionPaymentSchema(schemas.OrderSchema):
    consent = fields.Nested(schemas.PageConsentSchema)


class ConfigSchema(LenientSchema):
    modes = fields.List(schemas.one_of(_WITH_WALLET, "PAYMENT"))


class SessionSchema(LenientSchema):
    payment = fields.Nested(SessionPaymentSchema, required=True, error_messages=schemas.REQUIRED)
    customer = fields.Nested(PossibleCustomerSchema)
    config = fields.Nested(ConfigSchema)
    agent = fields.Nested(schemas.AgentSchema)


@routes.add("POST", "/sessions", body=SessionSchema)
def create_session(call: Call, body: NewSession) -> Reply:
    with_wallet = _WITH_WALLET in (body.get("config", {}).get("modes") or [_WITH_WALLET])
    if with_wallet:
        require_scope_to_split(call.work, call.caller)
    session = sessions.create(call.work, body, with_wallet=with_wallet, source=source())
    return _poll(call, session)


@routes.add("GET", "/sessions/<id>")
def get_session(call: Call, id: str) -> Reply:
    stored = call.work.documents(Session)
    if session := stored.find(id):
        return _poll(call, session)
    if stored.belongs_to_another(id):
        raise Rejected(403, "Not allowed to access this session")
    raise Rejected(404, "Session Id not found")


def _poll(call: Call, session: Session) -> Reply:
    content = responses.session(call.work, session, checkout_page.url_of(call.work, session))
    explanation = f"the {session.mode} session is {session.status}"
    if session.status in _ENDINGS:
        return failure(*_ENDINGS[session.status], content, explanation)
    return answer(200, f"/sessions/{session.public_id}", content, explanation)
