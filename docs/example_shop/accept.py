"""The new integration: Accept.js and Accept Hosted, on the JSON API."""

import json
from decimal import Decimal
from functools import cache
from typing import Any
from urllib.request import Request, urlopen

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from .account import GATEWAY, LOGIN, TRANSACTION_KEY
from .orders import Order, back_to, find_order

HOSTED = "hosted"  # The `refId` by which a webhook tells that a payment came from Accept Hosted.

pages = Blueprint("accept", __name__)


def call_api(name: str, **content: object) -> Any:
    """Make one call. Its keys must come in the schema's order, even in JSON."""
    credentials = {"name": LOGIN, "transactionKey": TRANSACTION_KEY}
    body = json.dumps({f"{name}Request": {"merchantAuthentication": credentials, **content}})
    headers = {"Content-Type": "application/json"}
    with urlopen(
        Request(f"{GATEWAY}/xml/v1/request.api", body.encode(), headers), timeout=30
    ) as reply:
        return json.loads(reply.read().decode("utf-8-sig"), parse_float=Decimal)


@cache
def client_key() -> str:
    """Fetch the public key for Accept.js, which a real shop would have in its settings."""
    return str(call_api("getMerchantDetails").get("publicClientKey", ""))


def settings(**values: str) -> dict[str, object]:
    return {"setting": [{"settingName": name, "settingValue": v} for name, v in values.items()]}


def sale(order: Order, **payment: object) -> dict[str, object]:
    return {
        "transactionType": "authCaptureTransaction",
        "amount": str(order.due),
        **payment,
        "order": {"invoiceNumber": order.number, "description": "Copper kettle"},
    }


# Accept.js: the shop's page has the card's inputs, and this server sees only a nonce.


@pages.post("/orders/<number>/nonce")
def pay_with_nonce(number: str) -> ResponseReturnValue:
    order = find_order(number)
    if order.status == "open" and request.form["due"] == str(order.due):  # Else the page is stale.
        nonce = {name: request.form[name] for name in ("dataDescriptor", "dataValue")}
        charge = sale(order, payment={"opaqueData": nonce}, splitTenderId=order.split_tender_id)
        charge["transactionSettings"] = settings(allowPartialAuth="true")
        reply = call_api("createTransaction", transactionRequest=charge)
        response = reply.get("transactionResponse", {})
        if "errors" in response:
            order.message = response["errors"][0]["errorText"]
        elif "messages" in response:
            outcome = response["messages"][0]
            order.message = outcome["description"]
            if outcome["code"] in ("1", "295"):  # Approved in full, or in part.
                approved = response.get("prePaidCard", {}).get("approvedAmount", order.due)
                order.take(Decimal(approved), response.get("splitTenderId", ""))
        else:  # The nonce was refused.
            order.message = reply["messages"]["message"][0]["text"]
    return back_to(order)


# Accept Hosted: the gateway's form, in an iframe.


@pages.get("/orders/<number>/hosted")
def hosted_form(number: str) -> ResponseReturnValue:
    order = find_order(number)
    if order.status != "open" or order.split_tender_id:
        return back_to(order)
    communicator = url_for("static", filename="communicator.html", _external=True)
    reply = call_api(
        "getHostedPaymentPage",
        refId=HOSTED,
        transactionRequest=sale(order),
        hostedPaymentSettings=settings(
            hostedPaymentReturnOptions=json.dumps({"showReceipt": False}),
            hostedPaymentIFrameCommunicatorUrl=json.dumps({"url": communicator}),
        ),
    )
    return render_template("hosted.html", order=order, gateway=GATEWAY, token=reply["token"])


@pages.post("/orders/<number>/hosted")
def finish_hosted_form(number: str) -> ResponseReturnValue:
    order = find_order(number)
    confirm_payment(order, request.form["transId"])
    return back_to(order)


def confirm_payment(order: Order, transaction_id: str) -> None:
    """Ask the gateway about a payment, since a shopper's browser can claim anything."""
    found = call_api("getTransactionDetails", transId=transaction_id).get("transaction", {})
    is_for_order = found.get("order", {}).get("invoiceNumber") == order.number
    is_approved = found.get("transactionStatus") == "capturedPendingSettlement"
    if order.status == "open" and is_for_order and is_approved and found["authAmount"] == order.due:
        order.take(order.due, "")
        order.message = found["responseReasonDescription"]
