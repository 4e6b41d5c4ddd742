"""Control routes for the wallet API: its stored methods, and what happens to an allocation."""

from dataclasses import asdict
from http import HTTPStatus
from types import SimpleNamespace
from typing import Any

from marshmallow import Schema, fields

from gateway.ccg import allocation_events, wallets, webhooks
from gateway.ccg.records import WalletPayment
from gateway.ccg.wallets import MethodChangesSchema, NewMethodSchema, WalletMethod
from gateway.control.fields import Id, ListQuery
from gateway.control.frame import MERCHANT, Listing, paging_of, route
from gateway.control.orders import OrderSchema
from gateway.fields import Amount, Choice, Moment, StrictSchema, Text
from gateway.services.gateway import current_caller, current_gateway
from gateway.store.repository import Page
from gateway.store.unit_of_work import Work

_METHODS = f"{MERCHANT}/wallet-methods"
_PAYMENTS = f"{MERCHANT}/wallet-payments"


class WalletMethodSchema(Schema):
    id = fields.String(attribute="public_id")
    customer_id = fields.String(attribute="owner")
    type = fields.String()
    behaviour = fields.String()
    count = fields.Integer(metadata={"description": "The passing faults left, if transient."})
    status = fields.String()
    last_four = fields.String()
    nickname = fields.String()
    balance = Amount(allow_none=True)
    card_id = Id(allow_none=True, metadata={"description": "The card that keeps the balance."})
    created_at = Moment()


class AllocationSchema(Schema):
    id = fields.String()
    status = fields.String()
    amount = Amount(attribute="tender.requested")
    method_id = fields.String(attribute="method.id")
    error = fields.String(attribute="error.code", dump_default=None, allow_none=True)
    resolves_at = Moment(allow_none=True)


class WalletPaymentSchema(OrderSchema):
    is_split = fields.Boolean()
    is_v1 = fields.Boolean()
    allocations = fields.List(fields.Nested(AllocationSchema))


class PaymentChangesSchema(StrictSchema):
    is_v1 = fields.Boolean(required=True)


class WalletEventSchema(StrictSchema):
    allocation_id = Text(required=True)
    event = Choice((event.value for event in allocation_events.Event), required=True)


@route("POST", _METHODS, body=NewMethodSchema, answer=WalletMethodSchema, status=HTTPStatus.CREATED)
def create_wallet_method(login: str, body: dict[str, Any]) -> object:
    """Put a card or bank account in a customer's wallet. A new customer is created."""
    with current_gateway().work(login) as work:
        return _described(work, wallets.create(work, **body))


@route("GET", _METHODS, query=ListQuery, answer=Listing(WalletMethodSchema))
def list_wallet_methods(login: str, query: dict[str, Any]) -> Page[Any]:
    """List every customer's methods, and the cards that were typed in at a checkout."""
    with current_gateway().view(login) as work:
        page = work.documents(WalletMethod).page(paging_of(query))
        return Page([_described(work, method) for method in page.items], page.next_before)


@route("GET", f"{_METHODS}/<id>", answer=WalletMethodSchema)
def get_wallet_method(login: str, id: str) -> object:
    """Read a method's status and balance."""
    with current_gateway().view(login) as work:
        return _described(work, wallets.require(work, id))


@route("PATCH", f"{_METHODS}/<id>", body=MethodChangesSchema, answer=WalletMethodSchema)
def change_wallet_method(login: str, id: str, body: dict[str, Any]) -> object:
    """Change its `behaviour`, `count` or `status`."""
    with current_gateway().work(login) as work:
        method = wallets.require(work, id)
        wallets.change(work, method, body)
        return _described(work, method)


@route("DELETE", f"{_METHODS}/<id>", answer=None)
def delete_wallet_method(login: str, id: str) -> None:
    """Take a method out of its wallet."""
    with current_gateway().work(login) as work:
        work.documents(WalletMethod).remove(wallets.require(work, id))


@route("GET", _PAYMENTS, query=ListQuery, answer=Listing(WalletPaymentSchema))
def list_wallet_payments(login: str, query: dict[str, Any]) -> Page[WalletPayment]:
    """List the wallet API's payments, each with its allocations. Every attempt is there."""
    with current_gateway().view(login) as work:
        return work.orders(WalletPayment).page(paging_of(query))


@route("GET", f"{_PAYMENTS}/<id>", answer=WalletPaymentSchema)
def get_wallet_payment(login: str, id: str) -> WalletPayment:
    """Read the latest attempt at a payment."""
    with current_gateway().view(login) as work:
        return work.orders(WalletPayment).require(id, "wallet payment")


@route("PATCH", f"{_PAYMENTS}/<id>", body=PaymentChangesSchema, answer=WalletPaymentSchema)
def change_wallet_payment(login: str, id: str, body: dict[str, Any]) -> WalletPayment:
    """With `is_v1`, mark it as made in v1, so that no v2 route finds it."""
    with current_gateway().work(login) as work:
        payment = work.orders(WalletPayment).require(id, "wallet payment")
        payment.is_v1 = body["is_v1"]
        webhooks.save_and_announce(work, payment)
        return payment


@route("POST", f"{MERCHANT}/wallet-events", body=WalletEventSchema, answer=WalletPaymentSchema)
def cause_wallet_event(login: str, body: dict[str, Any]) -> WalletPayment:
    """Settle, return or dispute one allocation, or change it behind the gateway's back."""
    with current_gateway().work(login) as work:
        event = allocation_events.Event(body["event"])
        return allocation_events.cause(work, current_caller(), body["allocation_id"], event)


def _described(work: Work, method: WalletMethod) -> SimpleNamespace:
    card = wallets.funds_of(work, method)
    funds = {"balance": card and card.balance, "card_id": card and card.id}
    return SimpleNamespace(**asdict(method) | funds | {"status": method.status_at(work.now)})
