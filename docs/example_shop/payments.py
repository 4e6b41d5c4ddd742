"""Booking payments. Every way of paying ends in `book`, which believes only the gateway's records.

A reply, a relay, a webhook or a browser only says where to look. So it does no harm when one is
repeated or late, and the scheduled job makes up for one that is lost.
"""

import logging
import re
from collections.abc import Callable, Iterable
from decimal import Decimal

from . import api
from .orders import STATES, Order, Transaction, amount_of, state_of

log = logging.getLogger(__name__)


def charge(order: Order, due_shown: str, send: Callable[[], tuple[str, str]]) -> None:
    """Charge a card from this server. `send` returns a transaction id, and text for the shopper."""
    with order.lock:  # A double click waits here, and then finds that its page is out of date.
        if order.status != "open" or due_shown != str(order.due):
            return
        try:
            transaction_id, order.message = send()
        except api.GatewayError as error:  # The card may well have been charged.
            log.warning("Order %s: %s", order.number, error)
            transaction_id = ""
            order.message = "The gateway did not answer. If a payment went through, it is listed."
        book(order, transaction_id)


def book(order: Order, transaction_id: str = "") -> None:
    """Bring an order up to date with the gateway, and give back whatever it has too much."""
    with order.lock:
        try:
            _read(order, {*order.transactions, transaction_id})
            named = order.transactions.get(transaction_id)
            # The gateway's form reports only the last payment of a split tender.
            if named is None or named.split_tender_id or order.is_in_doubt:
                _read(order, _search(order) - order.transactions.keys())
            _give_back_excess(order)
            order.is_in_doubt = False
        except api.GatewayError as error:  # The scheduled job tries again.
            log.warning("Order %s: %s", order.number, error)
            order.is_in_doubt = True
        if order.status != "open":  # The message is out of date if the order ever reopens.
            order.message = ""


def cancel(order: Order) -> None:
    with order.lock:
        if order.status == "open":
            order.total = Decimal(0)
            book(order)


def refund(order: Order, total_shown: str, amount: Decimal) -> None:
    with order.lock:
        if total_shown != str(order.total):  # A double click must not refund twice.
            raise ValueError("This order has had a refund since that page was shown.")
        refundable = min(order.total, order.kept)
        if not 0 < amount <= refundable:
            raise ValueError(f"Refund from 0.01 to {refundable:.2f}.")
        order.total = refundable - amount
        book(order)


def _search(order: Order) -> set[str]:
    listed = api.recent_transactions()
    return {each["transId"] for each in listed if each.get("invoiceNumber") == order.number}


def _read(order: Order, transaction_ids: Iterable[str]) -> None:
    """Copy the gateway's records of those transactions that are this order's."""
    read = {}
    for id in transaction_ids:
        if not re.fullmatch("[1-9][0-9]{0,17}", id):  # An error or a test has the id 0.
            continue
        found = api.call("getTransactionDetails", transId=id).get("transaction", {})
        if found.get("order", {}).get("invoiceNumber") == order.number:
            found["payment"].get("creditCard", {}).pop("cardType", None)  # No request takes it.
            read[found["transId"]] = Transaction(
                id=found["transId"],
                state=state_of(found["transactionStatus"]),
                amount=found["settleAmount"] or found["authAmount"],
                paid_by=found["payment"],
                split_tender_id=found.get("splitTenderId", ""),
                refund_of=found.get("refTransId", ""),
            )
    order.transactions = order.transactions | read  # In one step, because pages take no lock.


def _give_back_excess(order: Order) -> None:
    """Return what was taken beyond the total: for a refund, a cancellation, or a second tab.

    Only a settled payment can be refunded, and a void returns all of one. So a part of an
    unsettled payment stays owed until the scheduled job finds it settled.
    """
    for payment in order.having(*STATES.values()):
        refunds = [each for each in order.having("refunded") if each.refund_of == payment.id]
        part = min(order.taken - order.total, payment.amount - amount_of(refunds))
        request: dict[str, object]
        if part > 0 and payment.state == "settled":
            request = {
                "transactionType": "refundTransaction",
                "amount": str(part),
                "payment": payment.paid_by,
                "refTransId": payment.id,
                "order": {"invoiceNumber": order.number},
            }
        elif part == payment.amount:
            request = {"transactionType": "voidTransaction", "refTransId": payment.id}
        else:
            continue
        reply = api.call("createTransaction", transactionRequest=request)
        _read(order, {*order.transactions, reply["transactionResponse"]["transId"]})
