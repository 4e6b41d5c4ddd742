"""The control route that tries a shop's endpoint."""

from marshmallow import Schema, fields

from gateway.authorize_net import triggers
from gateway.authorize_net.triggers import Trigger, TriggerSchema
from gateway.control.deliveries import DeliverySchema
from gateway.control.frame import MERCHANT, ControlRoutes
from gateway.store.records import Delivery
from gateway.values.fields import Loaded
from gateway.web.context import current_caller, current_gateway

routes = ControlRoutes("Traffic")


class TriggeredSchema(Schema):
    deliveries = fields.List(fields.Nested(DeliverySchema))


@routes.add("POST", f"{MERCHANT}/trigger", TriggeredSchema, body=TriggerSchema)
def trigger(login: str, body: Loaded) -> dict[str, list[Delivery]]:
    """Make the payments of a `case`, post each result to a `url`, and give the deliveries."""
    return {"deliveries": triggers.run(current_gateway(), login, current_caller(), Trigger(**body))}
