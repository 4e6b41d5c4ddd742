"""The merchant's page: orders, refunds and the scheduled job. A real shop needs a sign-in here."""

import re
import time
from decimal import Decimal

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from . import api, payments
from .orders import find_order, orders, state_of

ABANDONED_AFTER_HOURS = 24

pages = Blueprint("back_office", __name__, url_prefix="/back-office")


@pages.get("")
def show() -> str:
    return render_template(
        "back_office.html", orders=[*orders.values()], hours=ABANDONED_AFTER_HOURS
    )


@pages.post("/orders/<number>/refund")
def refund(number: str) -> ResponseReturnValue:
    typed = request.form["amount"].strip("$ ")
    if not re.fullmatch(r"\d+(\.\d\d?)?|\.\d\d?", typed):
        abort(400, "Give an amount such as 5.00.")
    try:
        payments.refund(find_order(number), request.form["total"], Decimal(typed))
    except ValueError as error:
        abort(400, str(error))
    return redirect(url_for(".show"), 303)


@pages.post("/tidy")
def tidy() -> ResponseReturnValue:
    """The scheduled job. Have cron post here every few minutes."""
    hours = request.form.get("hours", ABANDONED_AFTER_HOURS, type=int)
    for listed in api.recent_transactions():  # Find the payments whose news never came.
        if order := orders.get(listed.get("invoiceNumber")):
            booked = order.transactions.get(listed["transId"])
            if booked is None or booked.state != state_of(listed["transactionStatus"]):
                payments.book(order, listed["transId"])
    for order in [each for each in [*orders.values()] if each.is_unfinished]:
        payments.book(order)
        if order.taken and time.time() - order.placed_at >= hours * 3600:
            payments.cancel(order)  # Left part paid, it would lock up the shopper's money.
    return redirect(url_for(".show"), 303)
