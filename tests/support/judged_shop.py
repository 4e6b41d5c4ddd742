"""A small shop that handles money correctly, with a switch for each mistake. It is its own driver.

    python judged_shop.py [captures | ships | opts-out] [direct-post | receipt] [MISTAKE]

It takes cards by AIM, or by Direct Post, and also hears Silent Posts. With `receipt` it uses
the hosted form and hears nothing: it looks when the shopper returns, and in its scheduled job.
"""

import hashlib
import hmac
import json
import os
import secrets
import sys
import threading
import time
from dataclasses import dataclass, field
from decimal import Decimal
from http.client import HTTPException
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode
from urllib.request import ProxyHandler, build_opener

from gateway.testing import Server

SWITCHES = set(sys.argv[1:])
PRICE = Decimal("42.49")
GATEWAY = os.environ["TENDERBOX_URL"]
ACCOUNT = Server(GATEWAY).merchant(os.environ["TENDERBOX_MERCHANT"])
TRANSACT_URL = f"{GATEWAY}/gateway/transact.dll"
POSITIONS = {
    "x_response_code": 1,
    "x_response_reason_code": 3,
    "x_trans_id": 7,
    "x_amount": 10,
    "x_account_number": 51,
    "x_split_tender_id": 53,
}
HASHED_FIELDS = """
    trans_id test_request response_code auth_code cvv2_resp_code cavv_response avs_code method
    account_number amount company first_name last_name address city state zip country phone fax
    email ship_to_company ship_to_first_name ship_to_last_name ship_to_address ship_to_city
    ship_to_state ship_to_zip ship_to_country invoice_num
"""
STANDING = (
    *("capturedPendingSettlement", "authorizedPendingCapture", "settledSuccessfully"),
    "authorizedPendingRelease",
)

fetch = build_opener(ProxyHandler({})).open
lock = threading.RLock()
orders = {}


@dataclass
class Payment:
    amount: Decimal
    last_four: str
    state: str  # approved, review or gone
    refunded: Decimal = Decimal(0)


@dataclass
class Order:
    invoice: str
    payments: dict = field(default_factory=dict)
    group: str = ""
    is_in_doubt: bool = False
    has_news: bool = True  # The scheduled job has not looked at it yet.
    is_cancelled: bool = False
    refund_owed: Decimal = Decimal(0)
    fulfilled: int = 0
    last_submission: dict = None

    def having(self, state):
        return {id: each for id, each in self.payments.items() if each.state == state}

    @property
    def due(self):
        return PRICE - sum(each.amount for each in self.having("approved").values())

    @property
    def kept(self):
        return sum(each.amount - each.refunded for each in self.having("approved").values())

    @property
    def state(self):
        if self.is_cancelled:
            return "unpaid"
        if self.due <= 0:
            return "paid"
        return "pending" if self.is_in_doubt or self.having("review") else "unpaid"

    def record(self, id, payment, group=""):
        self.payments[id], self.group = payment, group or self.group
        self.fulfilled = max(self.fulfilled, int(self.state == "paid"))


def transact(**fields):
    """Make an AIM call. Returns None if there is no reply that can be read."""
    fields = {"login": ACCOUNT.login, "tran_key": ACCOUNT.transaction_key, **fields}
    body = urlencode({f"x_{name}": value for name, value in fields.items()} | {"x_delim_char": "|"})
    try:
        with fetch(TRANSACT_URL, body.encode(), timeout=30) as response:
            reply = response.read().decode("latin-1").split("|")
        return {name: reply[position - 1] for name, position in POSITIONS.items()}
    except (OSError, HTTPException, IndexError):
        return None


def report(name, **content):
    credentials = {"name": ACCOUNT.login, "transactionKey": ACCOUNT.transaction_key}
    body = json.dumps({f"{name}Request": {"merchantAuthentication": credentials, **content}})
    with fetch(f"{GATEWAY}/xml/v1/request.api", body.encode(), timeout=30) as response:
        return json.loads(response.read().decode("utf-8-sig"), parse_float=Decimal)


def sign(message):
    key = bytes.fromhex(ACCOUNT.signature_key)
    return hmac.new(key, message.encode(), hashlib.sha512).hexdigest().upper()


def book(order, result):
    """Record the result of a charge, from a reply or a post."""
    id, reason = result["x_trans_id"], result["x_response_reason_code"]
    state = {"1": "approved", "295": "approved", "252": "review", "253": "review"}.get(reason)
    amount = Decimal(result["x_amount"] or 0)
    if state is None and "decline-as-paid" in SWITCHES:
        state, amount = "approved", order.due
    if state is None and "late-decline-cancels" in SWITCHES and order.state == "paid":
        order.is_cancelled = True
    if state == "review" and "hold-as-paid" in SWITCHES:
        state = "approved"
    if state == "review" and "hold-as-decline" in SWITCHES:
        state = None
    if reason == "295" and "part-as-whole" in SWITCHES:
        amount = order.due
    if "amount-in-cents" in SWITCHES:
        amount /= 100
    order.is_in_doubt = False
    if state and (id not in order.payments or order.payments[id].state == "review"):
        payment = Payment(amount, result["x_account_number"][-4:], state)
        order.record(id, payment, result.get("x_split_tender_id"))


def look_up(order):
    """Bring an order up to date from the gateway's unsettled transactions."""
    sorting = {"orderBy": "submitTimeUTC", "orderDescending": True}
    listed = report("getUnsettledTransactionList", sorting=sorting).get("transactions", [])
    for id in [each["transId"] for each in listed if each.get("invoiceNumber") == order.invoice]:
        found = report("getTransactionDetails", transId=id)["transaction"]
        status, card = found["transactionStatus"], found["payment"]["creditCard"]["cardNumber"]
        state = "approved" if status in STANDING else "review" if "Review" in status else "gone"
        if found["transactionType"] != "refundTransaction":
            payment = Payment(found["authAmount"], card[-4:], state)
            order.record(id, payment, found.get("splitTenderId"))
    order.is_in_doubt = False


def charge_fields(order):
    fields = {
        "type": "AUTH_ONLY" if "ships" in SWITCHES else "AUTH_CAPTURE",
        "amount": order.due * 100 if "amount-in-cents" in SWITCHES else order.due,
        "invoice_num": order.invoice,
        "allow_partial_auth": "FALSE" if "opts-out" in SWITCHES else "TRUE",
    }
    if order.group and "no-split-tender-id" not in SWITCHES:
        fields["split_tender_id"] = order.group
    return fields


def pay_by_aim(order, card):
    fields = charge_fields(order) | {
        "card_num": card["number"],
        "exp_date": card["expiry"][5:] + card["expiry"][2:4],
    }
    if "charges-each-submit" in SWITCHES:
        fields |= {"amount": PRICE, "invoice_num": secrets.token_hex(4)}
    elif order.state != "unpaid":
        return
    result = transact(**fields)
    if result is None and "retries-blindly" in SWITCHES:
        result = transact(**fields, duplicate_window=0)
    if result is None and "duplicate-as-failure" in SWITCHES:
        result = transact(**fields)
    if result:
        book(order, result)
    elif "error-as-paid" in SWITCHES:
        order.record("0", Payment(order.due, card["number"][-4:], "approved"))
    elif "gives-up" not in SWITCHES:
        look_up(order)


def direct_post_form(order):
    fields = charge_fields(order)
    sequence, now = secrets.randbelow(10**9), int(time.time())
    message = f"{ACCOUNT.login}^{sequence}^{now}^{fields['amount']}^"
    message += f"^{order.group}" if "split_tender_id" in fields else ""
    if "receipt" in SWITCHES:
        fields |= {"login": ACCOUNT.login, "show_form": "PAYMENT_FORM"}
    else:
        fields |= {"login": ACCOUNT.login, "relay_response": "TRUE", "relay_url": f"{URL}/relay"}
    fields |= {"fp_sequence": sequence, "fp_timestamp": now, "fp_hash": sign(message)}
    named = {f"x_{name}": str(value) for name, value in fields.items()}
    return {"action": "https://secure2.authorize.net/gateway/transact.dll", "fields": named}


def pay(order, card, again=False):
    if SWITCHES.isdisjoint({"direct-post", "receipt"}):
        return pay_by_aim(order, card)
    if not again:
        if order.state != "unpaid":
            return None
        order.last_submission = direct_post_form(order)
        order.is_in_doubt = SWITCHES.isdisjoint({"no-job", "receipt"})
    return {"form": order.last_submission}


def hear(result, is_relay):
    hashed = "^".join(result.get(f"x_{name}", "") for name in HASHED_FIELDS.split())
    is_genuine = result.get("x_SHA2_Hash") == sign(f"^{hashed}^")
    order = orders.get(result.get("x_invoice_num"))
    if not (order and (is_genuine or "trusts-any-post" in SWITCHES)):
        return
    payment, is_approval = (
        order.payments.get(result["x_trans_id"]),
        result["x_response_code"] == "1",
    )
    if result["x_type"] == "void":
        if payment and is_approval and "ignores-voids" not in SWITCHES:
            payment.state = "gone"
    elif result["x_type"].startswith("auth"):
        if is_relay and payment and is_approval and "books-repeats" in SWITCHES:
            order.fulfilled += 1
        # An AIM shop learns of a new charge from its reply.
        if is_relay or payment or (result["x_response_code"] == "2" and order.state == "paid"):
            book(order, result)


def cancel(order):
    if order.group and order.state != "paid" and "never-voids" not in SWITCHES:
        transact(type="VOID", split_tender_id=order.group)
        order.payments, order.group = {}, ""


def ship(order):
    if "ships" in SWITCHES and "never-captures" not in SWITCHES:
        for id in order.having("approved"):
            transact(type="PRIOR_AUTH_CAPTURE", trans_id=id)


def refund(order, amount):
    order.refund_owed += (
        int(Decimal(amount)) if "refunds-whole-dollars" in SWITCHES else Decimal(amount)
    )
    make_refunds(order)
    if "refunds-whole-dollars" in SWITCHES:
        next(iter(order.payments.values())).refunded = Decimal(amount)


def make_refunds(order):
    """Refund card by card. What has not settled is voided if it is owed whole, or else waits."""
    for id, payment in order.having("approved").items():
        part = min(order.refund_owed, payment.amount - payment.refunded)
        part = order.refund_owed if "refunds-one-card" in SWITCHES else part
        if not part:
            continue
        result = transact(type="CREDIT", trans_id=id, amount=part, card_num=payment.last_four)
        is_made = result["x_response_code"] == "1"
        is_made |= not SWITCHES.isdisjoint({"ignores-refused-refund", "refunds-one-card"})
        if not is_made and (part == payment.amount or "voids-for-a-part" in SWITCHES):
            is_made = transact(type="VOID", trans_id=id)["x_response_code"] == "1"
        if is_made:
            payment.refunded += part
            order.refund_owed -= part


def tidy():
    for order in [] if "no-job" in SWITCHES else orders.values():
        may_have_paid = "receipt" in SWITCHES and order.has_news and order.state == "unpaid"
        if order.state == "pending" or may_have_paid:
            order.has_news = False
            look_up(order)
        if order.state == "unpaid" and order.having("approved"):
            cancel(order)
        make_refunds(order)


def status(order):
    return {"state": order.state, "paid": str(order.kept), "fulfilled": order.fulfilled}


def answer(do, order=None, **details):
    if do == "tidy":
        return tidy()
    invoice = f"INV-{order}"
    if do == "order":
        orders[invoice] = Order(invoice)
        return {"amount": str(PRICE)}
    actions = {"pay": pay, "status": status, "cancel": cancel, "ship": ship, "refund": refund}
    if "receipt" in SWITCHES:
        actions["page"] = lambda order, html: look_up(order)
    return actions[do](orders[invoice], **details) if do in actions else {"unsupported": True}


class Posts(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"])).decode()
        with lock:
            hear(dict(parse_qsl(body, keep_blank_values=True)), self.path == "/relay")
        self.send_response(200)
        self.end_headers()
        self.wfile.write(b"<p>Thank you.")

    def log_message(self, *_):
        pass


listener = ThreadingHTTPServer(("127.0.0.1", 0), Posts)
URL = f"http://127.0.0.1:{listener.server_port}"
threading.Thread(target=listener.serve_forever, daemon=True).start()
if "receipt" not in SWITCHES:
    ACCOUNT.configure(silent_post_url=f"{URL}/silent-post")
for line in sys.stdin:
    with lock:
        print(json.dumps(answer(**json.loads(line)) or {}), flush=True)
