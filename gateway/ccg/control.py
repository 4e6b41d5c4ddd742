"""Control routes for the wallet API: stored methods, payments and allocation events."""

from dataclasses import asdict
from types import SimpleNamespace

from marshmallow import Schema, fields

from gateway.ccg import allocation_events, wallets, webhooks
from gateway.ccg.records import WalletPayment
from gateway.ccg.wallets import MethodChangesSchema, NewMethodSchema, WalletMethod
from gateway.control.frame import ControlRoutes, Id, Listing
from gateway.control.ledger import OrderSchema
from gateway.store.repository import Page, Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Amount, Choice, Loaded, Moment, StrictSchema, Text
from gateway.web.context import current_caller

routes = ControlRoutes("Wallets")


class WalletMethodSchema(Schema):
    id = fields.String(attribute="public_id")
    customer_id = fields.String(attribute="owner")
    type = fields.String()
    behaviour = fields.String()
    count = fields.Integer(metadata={"description": "The transient errors left."})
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
    method_id = fields.String(attribute="method.id", dump_default=None, allow_none=True)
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
    event = Choice(allocation_events.Event, required=True)


@routes.of_merchant(
    "POST", "/wallet-methods", WalletMethodSchema, body=NewMethodSchema, creates=True
)
def create_wallet_method(work: UnitOfWork, body: Loaded) -> object:
    """Put a card or bank account in a customer's wallet. A new customer is created."""
    return _with_balance(work, wallets.create(work, body))


@routes.of_merchant("GET", "/wallet-methods", Listing(WalletMethodSchema))
def list_wallet_methods(work: UnitOfWork, paging: Paging) -> Page[SimpleNamespace]:
    """List every customer's methods, and the cards that were typed in at a checkout."""
    page = work.documents(WalletMethod).page(paging)
    return Page([_with_balance(work, method) for method in page.items], page.next_before)


@routes.of_merchant("GET", "/wallet-methods/<id>", WalletMethodSchema)
def get_wallet_method(work: UnitOfWork, id: str) -> object:
    """Read a method's status and balance."""
    return _with_balance(work, wallets.require(work, id))


@routes.of_merchant("PATCH", "/wallet-methods/<id>", WalletMethodSchema, body=MethodChangesSchema)
def change_wallet_method(work: UnitOfWork, id: str, body: Loaded) -> object:
    """Change a method's `behaviour`, `count` or `status`."""
    method = wallets.require(work, id)
    wallets.change(work, method, body)
    return _with_balance(work, method)


@routes.of_merchant("DELETE", "/wallet-methods/<id>", None)
def delete_wallet_method(work: UnitOfWork, id: str) -> None:
    """Take a method out of its wallet."""
    work.documents(WalletMethod).remove(wallets.require(work, id))


@routes.of_merchant("GET", "/wallet-payments", Listing(WalletPaymentSchema))
def list_wallet_payments(work: UnitOfWork, paging: Paging) -> Page[WalletPayment]:
    """List the wallet API's payments with their allocations, including every attempt."""
    return work.orders(WalletPayment).page(paging)


@routes.of_merchant("GET", "/wallet-payments/<id>", WalletPaymentSchema)
def get_wallet_payment(work: UnitOfWork, id: str) -> WalletPayment:
    """Read the latest attempt at a payment."""
    return work.orders(WalletPayment).require(id, "wallet payment")


@routes.of_merchant(
    "PATCH", "/wallet-payments/<id>", WalletPaymentSchema, body=PaymentChangesSchema
)
def change_wallet_payment(work: UnitOfWork, id: str, body: Loaded) -> WalletPayment:
    """Mark a payment as made in v1 with `is_v1`, so that no v2 route finds it."""
    payment = work.orders(WalletPayment).require(id, "wallet payment")
    payment.is_v1 = body["is_v1"]
    webhooks.save_and_notify(work, payment)
    return payment


@routes.of_merchant("POST", "/wallet-events", WalletPaymentSchema, body=WalletEventSchema)
def cause_wallet_event(work: UnitOfWork, body: Loaded) -> WalletPayment:
    """Settle, return or dispute an allocation, or cancel or refund it at the processor."""
    event = allocation_events.Event(body["event"])
    return allocation_events.cause(work, current_caller(), body["allocation_id"], event)


def _with_balance(work: UnitOfWork, method: WalletMethod) -> SimpleNamespace:
    card = wallets.funds_of(work, method)
    funds = {"balance": card and card.balance, "card_id": card and card.id}
    return SimpleNamespace(**asdict(method) | funds | {"status": method.status_at(work.now)})
