"""The old integration: AIM, SIM and DPM, all on transact.dll."""

import hashlib
import hmac
import secrets
import time
from decimal import Decimal
from urllib.parse import parse_qsl, urlencode
from urllib.request import urlopen

from flask import Blueprint, abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from .account import GATEWAY, LOGIN, SIGNATURE_KEY, TRANSACTION_KEY
from .orders import PRICE, Order, back_to, find_order

TRANSACT_URL = f"{GATEWAY}/gateway/transact.dll"
HASHED_FIELDS = """
    trans_id test_request response_code auth_code cvv2_resp_code cavv_response avs_code method
    account_number amount company first_name last_name address city state zip country phone fax
    email ship_to_company ship_to_first_name ship_to_last_name ship_to_address ship_to_city
    ship_to_state ship_to_zip ship_to_country invoice_num
"""

pages = Blueprint("classic", __name__)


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
    key = bytes.fromhex(SIGNATURE_KEY)
    return hmac.new(key, message.encode("latin-1"), hashlib.sha512).hexdigest().upper()


def is_signed(values: list[str], signature: str) -> bool:
    expected = sign(f"^{'^'.join(values)}^")
    return hmac.compare_digest(expected.encode(), signature.upper().encode())


# AIM: the card passes through this server, which holds the transaction key.


def call_gateway(fields: dict[str, str]) -> list[str]:
    """The reply's fields. The first is a blank, so that indexes are the vendor's positions."""
    protocol = {"x_delim_data": "TRUE", "x_delim_char": "|", "x_relay_response": "FALSE"}
    body = urlencode({"x_login": LOGIN, "x_tran_key": TRANSACTION_KEY, **protocol, **fields})
    with urlopen(TRANSACT_URL, body.encode(), timeout=30) as response:
        return ["", *response.read().decode("latin-1").split("|")]


@pages.post("/orders/<number>/pay")
def pay(number: str) -> ResponseReturnValue:
    order = find_order(number)
    if order.status == "open" and request.form["due"] == str(order.due):  # Else the page is stale.
        card = {name: request.form[name] for name in ("x_card_num", "x_exp_date")}
        reply = call_gateway(
            order_fields(order) | card | {"x_split_tender_id": order.split_tender_id}
        )
        order.message = reply[4]
        if reply[3] in ("1", "295"):  # Approved in full, or in part.
            order.take(Decimal(reply[10]), reply[53])
    return back_to(order)


@pages.post("/orders/<number>/cancel")
def cancel(number: str) -> ResponseReturnValue:
    order = find_order(number)
    if order.status == "open" and order.split_tender_id:
        reply = call_gateway({"x_type": "VOID", "x_split_tender_id": order.split_tender_id})
        order.message = reply[4]
        if reply[1] == "1":
            order.status, order.message = "cancelled", "Your cards have been released."
    return back_to(order)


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
        "x_relay_url": url_for("classic.relay", _external=True),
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
        order.take(Decimal(result["x_amount"]), split_tender_id)
    else:
        if split_tender_id or result["x_type"] == "auth_only":  # A shopper can change the type.
            call_gateway({"x_type": "PRIOR_AUTH_CAPTURE", **paid})
        order.status, order.due = "paid", Decimal("0.00")


@pages.post("/relay")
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
