"""Registering for webhooks, and handling their notifications."""

import base64
import hmac
import json

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from . import api, payments
from .account import LOGIN, SIGNATURE_KEY, TRANSACTION_KEY
from .orders import orders

PREFIX = "net.authorize.payment."
EVENTS = (
    *("authcapture.created", "void.created", "refund.created"),
    *("fraud.held", "fraud.approved", "fraud.declined"),
)

pages = Blueprint("webhooks", __name__)


@pages.post("/register-webhook")
def register() -> ResponseReturnValue:
    credentials = base64.b64encode(f"{LOGIN}:{TRANSACTION_KEY}".encode()).decode()
    headers = {"Authorization": f"Basic {credentials}", "Content-Type": "application/json"}
    path, url = "/rest/v1/webhooks", url_for("webhooks.notify", _external=True)
    registered = [each["url"] for each in json.loads(api.send(path, None, headers))]
    if url not in registered:  # The gateway takes the same URL twice, and then posts twice.
        body = json.dumps({"url": url, "eventTypes": [PREFIX + each for each in EVENTS]})
        api.send(path, body, headers)
    return redirect(url_for("back_office.show", registered="yes"), 303)


@pages.post("/webhook")
def notify() -> str:
    """The gateway calls this after an event, and tries again unless it gets a 200."""
    # Here the key is used as text. For x_SHA2_Hash it is decoded from hexadecimal.
    digest = hmac.new(SIGNATURE_KEY.encode(), request.get_data(), "sha512").hexdigest().upper()
    signature = request.headers.get("X-ANET-Signature", "")
    if not hmac.compare_digest(f"sha512={digest}".encode(), signature.encode()):
        abort(403)

    notification = request.get_json()
    event, payload = notification["eventType"].removeprefix(PREFIX), notification["payload"]
    if order := orders.get(payload.get("invoiceNumber")):
        # By its id, because a notification may be delivered twice.
        order.events[notification["notificationId"]] = f"{event} of {payload['id']}"
        payments.book(order, payload["id"])
    return "OK"
