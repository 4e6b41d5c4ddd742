"""The shop's orders, each for one kettle."""

import secrets
from dataclasses import dataclass, field
from decimal import Decimal

from flask import abort, redirect, url_for
from flask.typing import ResponseReturnValue

PRICE = Decimal("100.00")


@dataclass
class Order:
    number: str = field(default_factory=lambda: secrets.token_hex(8))
    status: str = "open"
    due: Decimal = PRICE
    split_tender_id: str = ""
    message: str = ""
    relayed_ids: set[str] = field(default_factory=set)
    events: dict[str, str] = field(default_factory=dict)  # What webhooks told, by notification.

    def take(self, amount: Decimal, split_tender_id: str) -> None:
        self.due -= amount
        self.split_tender_id = split_tender_id
        self.status = "open" if self.due else "paid"


orders: dict[str, Order] = {}  # A real shop has a database.


def find_order(number: str) -> Order:
    return orders.get(number) or abort(404)


def back_to(order: Order) -> ResponseReturnValue:
    return redirect(url_for("show_order", number=order.number), 303)
