"""The new integration: Accept.js and Accept Hosted, on the JSON API."""

import json
from functools import cache

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from . import api, payments
from .account import GATEWAY
from .orders import Order, back_to, find_order

pages = Blueprint("accept", __name__)


@cache
def client_key() -> str:
    """Fetch the public key for Accept.js, which a real shop would have in its settings."""
    return str(api.call("getMerchantDetails").get("publicClientKey", ""))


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
    nonce = {name: request.form[name] for name in ("dataDescriptor", "dataValue")}
    payments.charge(order, request.form["due"], lambda: send_nonce(order, nonce))
    return back_to(order)


def send_nonce(order: Order, nonce: dict[str, str]) -> tuple[str, str]:
    charge = sale(order, payment={"opaqueData": nonce}, splitTenderId=order.split_tender_id)
    charge["transactionSettings"] = settings(allowPartialAuth="true")
    reply = api.call("createTransaction", transactionRequest=charge)
    response = reply.get("transactionResponse", {})
    if "errors" in response:
        return response["transId"], response["errors"][0]["errorText"]
    if "messages" in response:
        return response["transId"], response["messages"][0]["description"]
    return "", reply["messages"]["message"][0]["text"]  # The nonce was refused.


# Accept Hosted: the gateway's form, in an iframe.


@pages.get("/orders/<number>/hosted")
def hosted_form(number: str) -> ResponseReturnValue:
    order = find_order(number)
    if order.status != "open" or order.split_tender_id:
        return back_to(order)
    communicator = url_for("static", filename="communicator.html", _external=True)
    reply = api.call(
        "getHostedPaymentPage",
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
    payments.book(order, request.form["transId"])
    return back_to(order)
