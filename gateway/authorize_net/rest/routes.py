"""The routes for webhooks, their event types and their notifications."""

from datetime import date
from urllib.parse import urlencode

from marshmallow import fields
from marshmallow.validate import Range

from gateway.authorize_net.vocabulary import REST_PATH
from gateway.authorize_net.webhooks import changes, history, notifications
from gateway.authorize_net.webhooks.history import Notification
from gateway.authorize_net.webhooks.notifications import utc_text, without_blanks
from gateway.authorize_net.webhooks.records import Event, Webhook
from gateway.authorize_net.webhooks.schemas import RestChangesSchema, RestNewWebhookSchema
from gateway.errors import ApiError, Conflict, NotFound
from gateway.services.webhooks import check_url
from gateway.values.fields import Choice, JsonObject, LenientSchema, Loaded, Whole
from gateway.values.text import quote
from gateway.web.context import current_gateway
from gateway.web.json_api import Call, Reply, Routes
from relay.policy import DestinationRefused

routes = Routes()

_IN_THE_LINK = ["offset", "limit", "from_date", "to_date"]
_PING_FAILED = "Error occured in connecting to the endpoint"  # The vendor misspells this.


class NotificationQuery(LenientSchema):
    status = Choice(history.STATUSES, data_key="deliveryStatus")
    from_date = fields.Date()
    to_date = fields.Date()
    offset = Whole(load_default=0, validate=Range(min=0))  # It counts pages, not items.
    limit = Whole(load_default=100, validate=Range(1, 1000))


@routes.add("GET", "/eventtypes")
def list_event_types(_call: Call) -> Reply:
    return Reply(200, [{"name": each} for each in Event], f"there are {len(Event)} event types")


@routes.add("POST", "/webhooks", body=RestNewWebhookSchema)
def create_webhook(call: Call, body: Loaded) -> Reply:
    _require_allowed_url(call, body)
    try:
        return _saved(call, changes.create(call.work, body), "created")
    except Conflict as too_many:
        raise ApiError(400, str(too_many)) from None


@routes.add("GET", "/webhooks")
def list_webhooks(call: Call) -> Reply:
    found = changes.oldest_first(call.work)
    return Reply(200, [*map(_webhook, found)], f"found {len(found)}")


@routes.add("GET", "/webhooks/<id>")
def get_webhook(call: Call, id: str) -> Reply:
    webhook = changes.fetch(call.work, id)
    return Reply(200, _webhook(webhook), f"the webhook is {webhook.status}")


@routes.add("PUT", "/webhooks/<id>", body=RestChangesSchema)
def update_webhook(call: Call, id: str, body: Loaded) -> Reply:
    webhook = changes.fetch(call.work, id)
    _require_allowed_url(call, body)
    return _saved(call, changes.update(call.work, webhook, body), "updated")


@routes.add("DELETE", "/webhooks/<id>")
def delete_webhook(call: Call, id: str) -> Reply:
    changes.delete(call.work, changes.fetch(call.work, id))
    return Reply(200, None, "the webhook was deleted")


@routes.add("POST", "/webhooks/<id>/pings")
def ping_webhook(call: Call, id: str) -> Reply:
    if changes.fetch(call.work, id).is_active:
        raise ApiError(400, "Only an inactive webhook can be pinged")

    def ping() -> Reply:
        try:
            failure = notifications.ping(current_gateway(), call.work.merchant.login, id).failure
        except (Conflict, NotFound) as obstacle:
            failure = str(obstacle)
        if failure:
            advice = f"the ping failed: {failure}"
            raise ApiError(500, _PING_FAILED, code="PING_FAILED", advice=advice)
        return Reply(200, None, "the ping was answered with 200")

    return Reply.deferred(ping)


@routes.add("GET", "/notifications", query=NotificationQuery)
def list_notifications(call: Call, query: Loaded) -> Reply:
    first, last = query.get("from_date", date.min), query.get("to_date", date.max)
    found = [
        each
        for each in history.by_id(call.work).values()
        if first <= each.event_time.date() <= last
        and each.status == query.get("status", each.status)
    ]
    offset, limit = query["offset"], query["limit"]
    page = found[offset * limit : (offset + 1) * limit]
    if (offset - 1) * limit >= len(found) > 0:  # One empty page is a way to find the end.
        call.work.remarks.append("offset counts pages from 0, and not notifications.")
    kept = {name: query[name] for name in _IN_THE_LINK if name in query}
    links = _links(f"/notifications?{urlencode(kept)}")
    explanation = f"page {offset} has {len(page)} of the {len(found)} that match"
    return Reply(200, links | {"notifications": [*map(_notification, page)]}, explanation)


@routes.add("GET", "/notifications/<id>")
def get_notification(call: Call, id: str) -> Reply:
    found = history.by_id(call.work).get(id.lower())
    if found is None:
        raise NotFound(f"This merchant has no notification {quote(id)}.")
    logs = [
        {
            "statusCode": delivery.answer_status or 500,
            "retryStage": retry.stage,
            "retryCountInStage": retry.number_in_stage,
            "retryDate": utc_text(found.event_time + retry.after_event, "milliseconds"),
            "message": f"{delivery.failure or 'OK'} {delivery.url}",
        }
        for retry, delivery in found.retries
    ]
    more: JsonObject = {"retryLog": {"logs": logs} if logs else None, "payload": found.payload}
    return Reply(200, _notification(found) | without_blanks(more), f"it is {found.status}")


def _require_allowed_url(call: Call, body: Loaded) -> None:
    try:
        if "url" in body:
            check_url(body["url"], call.caller, current_gateway().config)
    except DestinationRefused as refusal:
        advice = f"the URL {refusal}"
        raise ApiError(400, "This URL is not allowed", path=("url",), advice=advice) from None


def _saved(call: Call, webhook: Webhook, verb: str) -> Reply:
    if not call.work.merchant.signature_key:
        call.work.remarks.append(notifications.NO_KEY_REMARK)
    return Reply(200, _webhook(webhook), f"the webhook was {verb}, and is {webhook.status}")


def _webhook(webhook: Webhook) -> JsonObject:
    shown: JsonObject = {
        "webhookId": webhook.public_id,
        "name": webhook.name,
        "status": webhook.status,
        "url": webhook.url,
        "eventTypes": webhook.event_types,
    }
    return _links(f"/webhooks/{webhook.public_id}") | without_blanks(shown)


def _notification(notification: Notification) -> JsonObject:
    return _links(f"/notifications/{notification.public_id}") | {
        "notificationId": notification.public_id,
        "deliveryStatus": notification.status,
        "eventType": notification.event_type,
        "eventDate": utc_text(notification.event_time, "milliseconds"),
        "webhookId": notification.webhook_id,
    }


def _links(path: str) -> JsonObject:
    return {"_links": {"self": {"href": REST_PATH + path}}}
