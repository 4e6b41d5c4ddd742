"""A shop that takes payment by AIM, SIM and DPM, split tender included.

Start Tenderbox with `make run`, start this with `make shop`, and open http://127.0.0.1:8296.
"""

import hashlib
import hmac
import os
import secrets
import time
from dataclasses import dataclass, field
from decimal import Decimal
from urllib.parse import parse_qsl, urlencode
from urllib.request import urlopen

from flask import Flask, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from jinja2 import DictLoader

GATEWAY_URL = os.environ.get("GATEWAY_URL", "http://127.0.0.1:8295/gateway/transact.dll")
LOGIN = os.environ.get("GATEWAY_LOGIN", "demoLogin01")
TRANSACTION_KEY = os.environ.get("GATEWAY_TRANSACTION_KEY", "DemoTranKey12345")
SIGNATURE_KEY = bytes.fromhex(os.environ.get("GATEWAY_SIGNATURE_KEY", "0123456789ABCDEF" * 8))

PRICE = Decimal("100.00")
HASHED_FIELDS = """
    trans_id test_request response_code auth_code cvv2_resp_code cavv_response avs_code method
    account_number amount company first_name last_name address city state zip country phone fax
    email ship_to_company ship_to_first_name ship_to_last_name ship_to_address ship_to_city
    ship_to_state ship_to_zip ship_to_country invoice_num
"""

app = Flask(__name__)


@dataclass
class Order:
    number: str = field(default_factory=lambda: secrets.token_hex(8))
    status: str = "open"
    due: Decimal = PRICE
    split_tender_id: str = ""
    message: str = ""
    relayed_ids: set[str] = field(default_factory=set)


orders: dict[str, Order] = {}  # A real shop has a database.


def find_order(number: str) -> Order:
    return orders.get(number) or abort(404)


def order_fields(order: Order) -> dict[str, str]:
    return {
        "x_login": LOGIN,
        "x_version": "3.1",
        "x_amount": str(order.due),
        "x_invoice_num": order.number,
        "x_description": "Copper kettle",
        "x_allow_partial_auth": "TRUE",
    }


def sign(message: str) -> str:
    # The gateway hashes bytes. Latin-1 maps each byte to one character and back.
    return hmac.new(SIGNATURE_KEY, message.encode("latin-1"), hashlib.sha512).hexdigest().upper()


def is_signed(values: list[str], signature: str) -> bool:
    expected = sign(f"^{'^'.join(values)}^")
    return hmac.compare_digest(expected.encode(), signature.upper().encode())


@app.get("/")
def home() -> str:
    return render_template("home.html", price=PRICE)


@app.post("/orders")
def create_order() -> ResponseReturnValue:
    order = Order()
    orders[order.number] = order
    return redirect(url_for("show_order", number=order.number), 303)


@app.get("/orders/<number>")
def show_order(number: str) -> str:
    order = find_order(number)
    return render_template("order.html", order=order, gateway=GATEWAY_URL, signed=signed(order))


# AIM: the card passes through this server, which holds the transaction key.


def call_gateway(fields: dict[str, str]) -> list[str]:
    """The reply's fields. The first is a blank, so that indexes are the vendor's positions."""
    protocol = {"x_delim_data": "TRUE", "x_delim_char": "|", "x_relay_response": "FALSE"}
    body = urlencode({"x_login": LOGIN, "x_tran_key": TRANSACTION_KEY, **protocol, **fields})
    with urlopen(GATEWAY_URL, body.encode(), timeout=30) as response:
        return ["", *response.read().decode("latin-1").split("|")]


@app.post("/orders/<number>/pay")
def pay(number: str) -> ResponseReturnValue:
    order = find_order(number)
    if order.status == "open" and request.form["due"] == str(order.due):  # Else the page is stale.
        card = {name: request.form[name] for name in ("x_card_num", "x_exp_date")}
        reply = call_gateway(
            order_fields(order) | card | {"x_split_tender_id": order.split_tender_id}
        )
        order.message = reply[4]
        if reply[3] in ("1", "295"):  # Approved in full, or in part.
            order.due -= Decimal(reply[10])
            order.split_tender_id = reply[53]
            order.status = "open" if order.due else "paid"
    return redirect(url_for("show_order", number=number), 303)


@app.post("/orders/<number>/cancel")
def cancel(number: str) -> ResponseReturnValue:
    order = find_order(number)
    if order.status == "open" and order.split_tender_id:
        reply = call_gateway({"x_type": "VOID", "x_split_tender_id": order.split_tender_id})
        order.message = reply[4]
        if reply[1] == "1":
            order.status, order.message = "cancelled", "Your cards have been released."
    return redirect(url_for("show_order", number=number), 303)


# SIM and DPM: the browser posts to the gateway, and a fingerprint signs the amount.


def signed(order: Order) -> dict[str, str]:
    """A fingerprint pays once, so every rendering of the page gets a new one."""
    fields = order_fields(order)
    sequence, timestamp = str(secrets.randbelow(10**9)), str(int(time.time()))
    message = f"{LOGIN}^{sequence}^{timestamp}^{fields['x_amount']}^"  # The currency is empty.
    if order.split_tender_id:
        fields["x_split_tender_id"] = order.split_tender_id
        message += f"^{order.split_tender_id}"
    return fields | {
        "x_fp_sequence": sequence,
        "x_fp_timestamp": timestamp,
        "x_fp_hash": sign(message),
        "x_relay_response": "TRUE",
        "x_relay_url": url_for("relay", _external=True),
        "x_cancel_url": url_for("show_order", number=order.number, _external=True),
        "order": order.number,  # A relayed fingerprint error has no invoice number, but has this.
    }


def take_payment(order: Order, result: dict[str, str]) -> None:
    split_tender_id = result.get("x_split_tender_id", "")
    paid = (
        {"x_split_tender_id": split_tender_id}
        if split_tender_id
        else {"x_trans_id": result["x_trans_id"]}
    )
    # The hosted form runs its own split tender, and relays only the last payment. The hash does not
    # cover these fields, so a shop with several prices should confirm the total with the gateway.
    is_completed = result.get("x_split_tender_status") == "completed"
    asked = Decimal(result.get("x_prepaid_requested_amount") or result["x_amount"])
    fits = asked == order.due or (is_completed and not order.split_tender_id)
    if not (fits and order.status == "open" and order.split_tender_id in ("", split_tender_id)):
        call_gateway({"x_type": "VOID", **paid})  # Say from a second tab.
        order.message = "That payment did not fit this order, and was voided."
        if order.status == "open" and order.split_tender_id == split_tender_id:
            order.due, order.split_tender_id = PRICE, ""
    elif result["x_response_reason_code"] == "295":  # A Direct Post was approved in part.
        order.due -= Decimal(result["x_amount"])
        order.split_tender_id = split_tender_id
    else:
        if split_tender_id or result["x_type"] == "auth_only":  # A shopper can change the type.
            call_gateway({"x_type": "PRIOR_AUTH_CAPTURE", **paid})
        order.status, order.due = "paid", Decimal("0.00")


@app.post("/relay")
def relay() -> str:
    """The gateway calls this, without the shopper's cookies, and shows the shopper our answer."""
    body = request.get_data().decode("latin-1")
    result = dict(parse_qsl(body, keep_blank_values=True, encoding="latin-1"))
    hashed = [result.get(f"x_{name}", "") for name in HASHED_FIELDS.split()]
    if not is_signed(hashed, result.get("x_SHA2_Hash", "")):
        abort(403)

    order = find_order(result["x_invoice_num"] or result["order"])
    if result["x_response_code"] == "3":
        if order.status == "open":  # After a double click it is paid, and this is reason 98.
            order.message = result["x_response_reason_text"]
    elif result["x_trans_id"] not in order.relayed_ids:  # A result may be delivered twice.
        order.relayed_ids.add(result["x_trans_id"])
        order.message = result["x_response_reason_text"]
        # A shopper can change anything in the form but the amount, x_test_request included.
        if result["x_response_reason_code"] in ("1", "295") and result["x_test_request"] == "false":
            take_payment(order, result)
    # This page appears under the gateway's address, so it leaves at once, by an absolute URL.
    return render_template(
        "leave.html", url=url_for("show_order", number=order.number, _external=True)
    )


app.jinja_loader = DictLoader(
    {
        "base.html": """<!doctype html><html lang="en"><meta charset="utf-8">
            <title>Kettle Shop</title>
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <style>
              body { max-width: 34rem; margin: auto; padding: 1rem; font: 16px/1.5 system-ui }
              fieldset { margin: 1rem 0 } label { display: block } input, button { font: inherit }
            </style>
            <h1>Kettle Shop</h1>{% block page %}{% endblock %}""",
        "home.html": """{% extends "base.html" %}{% block page %}
            <form method="post" action="{{ url_for('create_order') }}">
              <p>Copper kettle, ${{ price }} <button>Buy</button></form>{% endblock %}""",
        "order.html": """{% extends "base.html" %}
            {% macro card() %}
              <label>Card number <input name="x_card_num" value="4111111111111111"></label>
              <label>Expiry <input name="x_exp_date" value="12/35" size="5"></label>{% endmacro %}
            {% macro hidden() %}{% for name, value in signed.items() %}
              <input type="hidden" name="{{ name }}" value="{{ value }}">{% endfor %}{% endmacro %}
            {% block page %}
            <p>Order {{ order.number }} is <strong id="status">{{ order.status }}</strong>.
            <p id="message">{{ order.message }}
            {% if order.status == "open" %}
              <p>Due: $<span id="due">{{ order.due }}</span>
              <form id="aim" method="post" action="{{ url_for('pay', number=order.number) }}">
                <fieldset><legend>AIM: through this shop's server</legend>
                <input type="hidden" name="due" value="{{ order.due }}">
                {{ card() }}<button>Pay</button></fieldset></form>
              {% if order.split_tender_id %}
                <form method="post" action="{{ url_for('cancel', number=order.number) }}">
                  <button>Cancel order</button></form>
              {% else %}
                <form id="sim" method="post" action="{{ gateway }}">{{ hidden() }}
                  <fieldset><legend>SIM: on the gateway's own form</legend>
                  <button name="x_show_form" value="PAYMENT_FORM">Pay</button></fieldset></form>
              {% endif %}
              <form id="dpm" method="post" action="{{ gateway }}">{{ hidden() }}
                <fieldset><legend>DPM: from this page straight to the gateway</legend>
                {{ card() }}<button>Pay</button></fieldset></form>
            {% endif %}
            <p><a href="{{ url_for('home') }}">Back to the shop</a>{% endblock %}""",
        "leave.html": """<!doctype html><meta http-equiv="refresh" content="0; url={{ url }}">
            <title>Thank you</title><a href="{{ url }}">Continue to your order</a>""",
    }
)
