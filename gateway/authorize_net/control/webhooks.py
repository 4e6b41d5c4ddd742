"""Control routes for Authorize.Net's webhooks."""

from marshmallow import Schema, fields

from gateway.authorize_net.webhooks import changes, notifications
from gateway.authorize_net.webhooks.records import Webhook
from gateway.authorize_net.webhooks.schemas import NewWebhookSchema, WebhookChangesSchema
from gateway.control.deliveries import DeliverySchema
from gateway.control.frame import MERCHANT, ControlRoutes, Id, Listing
from gateway.store.records import Delivery
from gateway.store.repository import Page, Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded, Moment
from gateway.web.context import current_gateway

routes = ControlRoutes("Webhooks")


class WebhookSchema(Schema):
    id = Id(attribute="public_id")
    name = fields.String()
    url = fields.String()
    event_types = fields.List(fields.String())
    status = fields.String()
    created_at = Moment()


@routes.of_merchant("GET", "/webhooks", Listing(WebhookSchema))
def list_webhooks(work: UnitOfWork, paging: Paging) -> Page[Webhook]:
    """List the webhooks."""
    return work.documents(Webhook).page(paging)


@routes.of_merchant("POST", "/webhooks", WebhookSchema, body=NewWebhookSchema, creates=True)
def create_webhook(work: UnitOfWork, body: Loaded) -> Webhook:
    """Create a webhook. Without `event_types` it hears every event."""
    return changes.create(work, body)


@routes.of_merchant("PATCH", "/webhooks/<id>", WebhookSchema, body=WebhookChangesSchema)
def change_webhook(work: UnitOfWork, id: str, body: Loaded) -> Webhook:
    """Change what is named."""
    return changes.update(work, changes.fetch(work, id), body)


@routes.of_merchant("DELETE", "/webhooks/<id>", None)
def delete_webhook(work: UnitOfWork, id: str) -> None:
    """Delete a webhook. Its notifications that are still waiting are never sent."""
    changes.delete(work, changes.fetch(work, id))


@routes.add("POST", f"{MERCHANT}/webhooks/<id>/ping", DeliverySchema, creates=True)
def ping_webhook(login: str, id: str) -> Delivery:
    """Send a sample notification, and answer with its delivery once that has ended."""
    return notifications.ping(current_gateway(), login, id)
