"""The old integration: AIM, SIM and DPM, all on transact.dll."""

import hashlib
import hmac
import secrets
import time
from urllib.parse import parse_qsl, urlencode

from flask import Blueprint, abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from . import api, payments
from .account import LOGIN, SIGNATURE_KEY, TRANSACTION_KEY
from .orders import Order, back_to, find_order

HASHED_FIELDS = """
    trans_id test_request response_code auth_code cvv2_resp_code cavv_response avs_code method
    account_number amount company first_name last_name address city state zip country phone fax
    email ship_to_company ship_to_first_name ship_to_last_name ship_to_address ship_to_city
    ship_to_state ship_to_zip ship_to_country invoice_num
"""

pages = Blueprint("classic", __name__)


def order_fields(order: Order) -> dict[str, str]:
    fields = {
        "x_login": LOGIN,
        "x_version": "3.1",
        "x_amount": str(order.due),
        "x_invoice_num": order.number,
        "x_description": "Copper kettle",
        "x_allow_partial_auth": "TRUE",
    }
    if order.split_tender_id:
        fields["x_split_tender_id"] = order.split_tender_id
    return fields


def sign(message: str) -> str:
    # The gateway hashes bytes. Latin-1 maps each byte to one character and back.
    key = bytes.fromhex(SIGNATURE_KEY)
    return hmac.new(key, message.encode("latin-1"), hashlib.sha512).hexdigest().upper()


def is_signed(values: list[str], signature: str) -> bool:
    expected = sign(f"^{'^'.join(values)}^")
    return hmac.compare_digest(expected.encode(), signature.upper().encode())


# AIM: the card passes through this server, which holds the transaction key.


@pages.post("/orders/<number>/pay")
def pay(number: str) -> ResponseReturnValue:
    order = find_order(number)
    card = {name: request.form[name] for name in ("x_card_num", "x_exp_date")}
    payments.charge(order, request.form["due"], lambda: send_card(order, card))
    return back_to(order)


def send_card(order: Order, card: dict[str, str]) -> tuple[str, str]:
    protocol = {"x_delim_data": "TRUE", "x_delim_char": "|", "x_relay_response": "FALSE"}
    fields = order_fields(order) | card | protocol | {"x_tran_key": TRANSACTION_KEY}
    reply = api.send("/gateway/transact.dll", urlencode(fields), {}).decode("latin-1")
    match reply.split("|"):
        case ["1" | "2" | "3" | "4", _, _, text, _, _, transaction_id, *_]:
            return transaction_id, text
    raise api.GatewayError("transact.dll: the reply cannot be read")


# SIM and DPM: the browser posts to the gateway, and a fingerprint signs the amount.


def signed(order: Order) -> dict[str, str]:
    """A fingerprint pays once, so every rendering of the page gets a new one."""
    fields = order_fields(order)
    sequence, timestamp = str(secrets.randbelow(10**9)), str(int(time.time()))
    message = f"{LOGIN}^{sequence}^{timestamp}^{fields['x_amount']}^"  # The currency is empty.
    if "x_split_tender_id" in fields:
        message += f"^{fields['x_split_tender_id']}"
    return fields | {
        "x_fp_sequence": sequence,
        "x_fp_timestamp": timestamp,
        "x_fp_hash": sign(message),
        "x_relay_response": "TRUE",
        "x_relay_url": url_for("classic.relay", _external=True),
        "x_cancel_url": url_for("show_order", number=order.number, _external=True),
        "order": order.number,  # A relayed fingerprint error has no invoice number, but has this.
    }


@pages.post("/relay")
def relay() -> str:
    """The gateway calls this, without the shopper's cookies, and shows the shopper our answer."""
    body = request.get_data().decode("latin-1")
    result = dict(parse_qsl(body, keep_blank_values=True, encoding="latin-1"))
    hashed = [result.get(f"x_{name}", "") for name in HASHED_FIELDS.split()]
    if not is_signed(hashed, result.get("x_SHA2_Hash", "")):
        abort(403)

    order = find_order(result["x_invoice_num"] or result["order"])
    order.message = result["x_response_reason_text"]
    # A shopper can change anything in the form but the amount, so even a signed approval may be
    # a test, or only an authorization. Booking asks the gateway what it really was.
    payments.book(order, result["x_trans_id"])
    # This page appears under the gateway's address, so it leaves at once, by an absolute URL.
    return render_template(
        "leave.html", url=url_for("show_order", number=order.number, _external=True)
    )
