"""Routes for webhook subscriptions."""

import secrets
from datetime import timedelta
from functools import partial

from marshmallow import fields
from marshmallow.validate import Length, Range

from gateway.errors import ApiError
from gateway.gr4vy import responses
from gateway.gr4vy.api import pagination
from gateway.gr4vy.records import Subscription
from gateway.services.webhooks import check_url
from gateway.values.fields import JsonObject, LenientSchema, Loaded, Url, Whole
from gateway.web.context import current_gateway
from gateway.web.json_api import Call, Reply, Routes
from relay.policy import DestinationRefused

routes = Routes()

READ, WRITE = ("webhook-subscriptions.read",), ("webhook-subscriptions.write",)
_MAX_SUBSCRIPTIONS = 20


class SubscriptionChangeSchema(LenientSchema):
    url = Url(validate=Length(min=1))
    active = fields.Boolean()


class NewSubscriptionSchema(SubscriptionChangeSchema):
    url = Url(required=True, validate=Length(min=1))


class RotationSchema(LenientSchema):
    delta = Whole(load_default=0, validate=Range(0, 365 * 24 * 60))


@routes.add("POST", "/webhook-subscriptions", scopes=WRITE, body=NewSubscriptionSchema)
def subscribe(call: Call, body: Loaded) -> Reply:
    if len(list(call.work.documents(Subscription).scan())) >= _MAX_SUBSCRIPTIONS:
        raise ApiError(400, f"A merchant has at most {_MAX_SUBSCRIPTIONS} subscriptions")
    subscription = Subscription(url="", secret=_new_secret(), **call.work.timestamps)
    content = _update(call, body, subscription)
    return Reply(201, content, f"events will be posted to {subscription.url}")


@routes.add("GET", "/webhook-subscriptions", scopes=READ, query=pagination.PageQuery)
def list_subscriptions(call: Call, query: Loaded) -> Reply:
    content = partial(responses.subscription, call.work)
    return pagination.page_of_records(call.work.documents(Subscription), query, content)


@routes.add("GET", "/webhook-subscriptions/<id>", scopes=READ)
def get_subscription(call: Call, id: str) -> Reply:
    content = responses.subscription(call.work, _require(call, id))
    return Reply(200, content, "the subscription was read")


@routes.add("PUT", "/webhook-subscriptions/<id>", scopes=WRITE, body=SubscriptionChangeSchema)
def update_subscription(call: Call, body: Loaded, id: str) -> Reply:
    return Reply(200, _update(call, body, _require(call, id)), "the subscription was changed")


@routes.add("DELETE", "/webhook-subscriptions/<id>", scopes=WRITE)
def unsubscribe(call: Call, id: str) -> Reply:
    call.work.documents(Subscription).remove(_require(call, id))
    return Reply(204, None, "the subscription was deleted")


@routes.add("POST", "/webhook-subscriptions/<id>/rotate-secret", scopes=WRITE, body=RotationSchema)
def rotate_secret(call: Call, body: Loaded, id: str) -> Reply:
    subscription, minutes = _require(call, id), body["delta"]
    subscription.old_secret, subscription.secret = subscription.secret, _new_secret()
    subscription.old_secret_until = call.work.now + timedelta(minutes=minutes)
    content = _update(call, body, subscription)
    return Reply(200, content, f"the old secret lasts {minutes} more minutes")


def _update(call: Call, body: Loaded, subscription: Subscription) -> JsonObject:
    if url := body.get("url"):
        try:
            check_url(url, call.caller, current_gateway().config)
        except DestinationRefused as refusal:
            advice = f"the URL {refusal}"
            raise ApiError(400, "This URL is not allowed", path=("url",), advice=advice) from None
        subscription.url = url
    subscription.active = body.get("active", subscription.active)
    call.work.documents(Subscription).store(subscription, call.work.now)
    return responses.subscription(call.work, subscription)


def _require(call: Call, id: str) -> Subscription:
    return call.work.documents(Subscription).require(id, "webhook subscription")


def _new_secret() -> str:
    return secrets.token_urlsafe(32)
