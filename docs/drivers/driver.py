"""A driver for `tenderbox check`.

Copy it, and replace `Order` with calls to your shop. That class stands in for a shop that takes
split tender, and makes some common mistakes.
"""

import json
import os
import sys
from decimal import Decimal
from http.client import HTTPException
from secrets import token_hex
from urllib.parse import urlencode
from urllib.request import urlopen


class Order:
    def __init__(self) -> None:
        self.invoice, self.due, self.split_tender_id = token_hex(6), Decimal("42.49"), ""

    def check_out(self, number: str, expiry: str, code: str) -> None:
        if self.is_paid():
            return
        form = {
            "x_login": "oldShop",
            "x_tran_key": "MadeUpKey1234567",
            "x_delim_char": "|",
            "x_invoice_num": self.invoice,
            "x_amount": self.due,
            "x_card_num": number,
            "x_exp_date": expiry,
            "x_card_code": code,
            "x_allow_partial_auth": "TRUE",
            "x_split_tender_id": self.split_tender_id,
        }
        url = os.environ["TENDERBOX_URL"] + "/gateway/transact.dll"
        try:
            with urlopen(url, urlencode(form).encode(), timeout=30) as response:
                reply = response.read().decode("latin-1").split("|")
        except (OSError, HTTPException):
            return
        if len(reply) > 52 and reply[2] in ("1", "295"):
            self.due -= Decimal(reply[9])
            self.split_tender_id = reply[52]

    def is_paid(self) -> bool:
        return self.due <= 0


# The driver reads one question a line, and prints one answer a line.

orders: dict[str, Order] = {}
for line in sys.stdin:
    answer: dict[str, object] = {}
    match json.loads(line):
        case {"do": "order", "order": name}:
            orders[name] = Order()
            answer = {"amount": str(orders[name].due)}
        case {"do": "pay", "order": name, "card": card}:
            orders[name].check_out(card["number"], card["expiry"], card["code"])
        case {"do": "status", "order": name}:
            answer = {"state": "paid" if orders[name].is_paid() else "unpaid"}
        case _:
            answer = {"unsupported": True}
    print(json.dumps(answer), flush=True)
