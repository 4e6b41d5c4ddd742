"""The control route that issues a nonce, for tests that have no browser."""

from marshmallow import Schema, fields

from gateway.authorize_net.accept import nonces
from gateway.authorize_net.control.failures import as_problems
from gateway.authorize_net.profiles.schemas import InstrumentSchema, build_instrument
from gateway.authorize_net.requests.request import ORDER_LENGTHS
from gateway.control.frame import ControlRoutes
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded, Text, matching

routes = ControlRoutes("Accept")


class NewNonceSchema(InstrumentSchema):
    card_code = matching(r"[0-9]{3,4}", "Give three or four digits.", as_typed=True)
    zip = Text(max_length=ORDER_LENGTHS["zip"])


class NonceSchema(Schema):
    data_descriptor = fields.String()
    data_value = fields.String()


@routes.of_merchant("POST", "/nonces", NonceSchema, body=NewNonceSchema, creates=True)
def create_nonce(work: UnitOfWork, body: Loaded) -> dict[str, str]:
    """Exchange a card or a bank account for a nonce, as Accept.js does."""
    with as_problems():
        instrument = build_instrument(work, body, None)
    value = nonces.issue(work, instrument, body.get("zip", ""), body.get("card_code", ""))
    return {"data_descriptor": nonces.DESCRIPTOR, "data_value": value}
