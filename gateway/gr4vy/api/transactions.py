"""Routes that create, find, update, capture, void, cancel and refund transactions."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, cast

from flask import request
from marshmallow import ValidationError, fields, pre_load, validates_schema
from marshmallow.validate import Equal

from gateway.errors import NotFound
from gateway.gr4vy import history, responses, reversals, transactions, webhooks
from gateway.gr4vy.api import approval_page, pagination, schemas
from gateway.gr4vy.api.order_schemas import OrderSchema, ShipmentSchema
from gateway.gr4vy.create_transaction import create_transaction
from gateway.gr4vy.records import RedemptionDetails, RefundDetails, Transaction
from gateway.gr4vy.requests import GiftCardEntry, NewRefund, NewTransaction
from gateway.gr4vy.transactions import explain
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment
from gateway.merchants.faults import RequestFacts
from gateway.services import orders
from gateway.store.records import Verdict
from gateway.values.fields import (
    CLOCK_RANGE,
    Choice,
    Currency,
    LenientSchema,
    Loaded,
    Moment,
    Text,
    Whole,
)
from gateway.values.text import quote
from gateway.web.json_api import Call, Reply, Routes, View

routes = Routes()

_NEVER_SETTLED = "settlements come from a processor's reports, and there are none here"
READ, WRITE = ("transactions.read",), ("transactions.write",)
_PAYMENT_SOURCES = ("ecommerce", "moto", "recurring", "installment", "card_on_file")
_THREE_D_SECURE = ("three_d_secure", "three_d_secure_data")
# Wpay's documentation uses the spellings on the left, and the SDK those on the right.
_SPELLINGS = {
    "gift-cards": "gift_cards",
    "Payment_method": "payment_method",
    "payment-methods": "payment_method",
}


class RedemptionSchema(schemas.GiftCardSchema):
    amount = schemas.amount(required=True)


class NewTransactionSchema(schemas.BuyerReferenceSchema, OrderSchema):
    HARMLESS_KEYS = (
        *("description", "browser_info", "anti_fraud_fingerprint", "integration_client"),
        *("previous_scheme_transaction_id", "previous_transaction_link_id"),
        *_SPELLINGS,  # These are read under their usual names.
        *_THREE_D_SECURE,  # These have a remark of their own.
    )

    amount = schemas.amount(0, required=True)
    currency = Currency(required=True)
    intent = Choice(["authorize", "capture"], load_default="authorize")
    payment_method = fields.Nested(schemas.PaymentMethodSchema)
    gift_cards = fields.List(fields.Nested(RedemptionSchema), load_default=list)
    country = schemas.country()
    store = fields.Boolean(load_default=False)
    buyer = fields.Nested(schemas.GuestBuyerSchema)
    external_identifier = schemas.identifier()
    metadata = schemas.metadata()
    payment_service_id = Text()
    shipping_details_id = Text()
    checkout_session_id = Text()  # It comes from the token.
    payment_source = Choice(_PAYMENT_SOURCES, load_default="ecommerce")
    merchant_initiated = fields.Boolean(load_default=False)
    is_subsequent_payment = fields.Boolean(load_default=False)
    approval_expires_at = Moment(validate=CLOCK_RANGE)

    @pre_load
    def _normalize_keys(self, data: object, **_: object) -> object:
        if not isinstance(data, Mapping):
            return data
        normalized: dict[str, object] = {}
        for key, value in data.items():
            if (name := _SPELLINGS.get(key) or key) in normalized:
                raise ValidationError("This is given under two spellings.", name)
            normalized[name] = value
        return normalized

    @validates_schema
    def _require_amount_to_capture(self, data: Loaded, **_: object) -> None:
        if data["intent"] == "capture" and not data["amount"]:
            raise ValidationError("A capture needs an amount above 0.", "amount")


class ChangesSchema(LenientSchema):
    external_identifier = schemas.identifier(allow_none=True)
    metadata = schemas.metadata(allow_none=True)


class CaptureSchema(ShipmentSchema):
    external_identifier = schemas.identifier()
    amount = schemas.amount()
    final = fields.Boolean(validate=Equal(True, error="Only one capture is possible."))


class RefundAllSchema(LenientSchema):
    reason = Text(max_length=100)
    external_identifier = schemas.identifier()


class RefundSchema(RefundAllSchema):
    amount = schemas.amount()
    target_type = Choice(["payment-method", "gift-card-redemption"], load_default="payment-method")
    target_id = Text()


class TransactionQuery(pagination.PageQuery):
    id = Text()
    external_identifier = Text()
    buyer_id = Text()
    buyer_external_identifier = Text()
    status = fields.List(Text())
    currency = fields.List(Text())
    method = fields.List(Text())
    amount_eq = Whole()
    amount_lte = Whole()
    amount_gte = Whole()
    created_at_lte = Moment()
    created_at_gte = Moment()
    pending_review = fields.Boolean()
    has_refunds = fields.Boolean()
    has_gift_card_redemptions = fields.Boolean()
    gift_card_id = Text()
    gift_card_last4 = Text()


_INDEXED = {"id": "public_id", "external_identifier": "reference", "buyer_id": "owner"}
# Every other filter is a test of a transaction against the given value.
_FILTERS: dict[str, Callable[[Transaction, Any], bool]] = {
    "buyer_external_identifier": lambda t, id: (t.buyer or {}).get("external_identifier") == id,
    "status": lambda t, statuses: t.status in statuses,
    "currency": lambda t, currencies: t.currency in currencies,
    "method": lambda t, methods: bool(t.method) and t.method in methods,
    "amount_eq": lambda t, amount: t.total == amount,
    "amount_lte": lambda t, amount: t.total <= amount,
    "amount_gte": lambda t, amount: t.total >= amount,
    "created_at_lte": lambda t, moment: t.created_at <= moment,
    "created_at_gte": lambda t, moment: t.created_at >= moment,
    "pending_review": lambda t, wanted: t.pending_review == wanted,
    "has_refunds": lambda t, wanted: bool(t.refunds) == wanted,
    "has_gift_card_redemptions": lambda t, wanted: bool(t.redemptions) == wanted,
    "gift_card_id": lambda t, id: id in (RedemptionDetails(r).stored_id for r in t.redemptions),
    "gift_card_last4": lambda t, last4: last4 in (r.instrument.last_four for r in t.redemptions),
}


def _require(call: Call, id: str) -> Transaction:
    call.order = transaction = call.work.orders(Transaction).require(id, "transaction")
    return transaction


def _action(
    verb: str, kind: str, schema: type[LenientSchema] | None = None, scopes: tuple[str, ...] = WRITE
) -> Callable[[View], View]:
    """Declare an idempotent POST on a transaction, which faults match as the type `kind`."""

    def facts(call: Call, id: str, body: Loaded | None = None) -> RequestFacts:
        return orders.fault_facts(_require(call, id), kind, (body or {}).get("amount"))

    path = f"/transactions/<id>/{verb}"
    return routes.add("POST", path, scopes=scopes, body=schema, facts=facts, is_idempotent=True)


def _new_facts(call: Call, body: NewTransaction) -> RequestFacts:
    first = body.get("payment_method") or next(iter(body["gift_cards"]), GiftCardEntry())
    reference, last_four = body.get("external_identifier", ""), first.get("number", "")[-4:]
    return RequestFacts(webhooks.FAULT_TYPES[body["intent"]], body["amount"], reference, last_four)


@routes.add(
    "POST",
    "/transactions",
    scopes=(*WRITE, "embed"),
    body=NewTransactionSchema,
    facts=_new_facts,
    is_idempotent=True,
)
def submit_transaction(call: Call, body: NewTransaction) -> Reply:
    work = call.work
    if isinstance(call.sent, dict) and any(map(call.sent.get, _THREE_D_SECURE)):
        work.remarks.append("3-D Secure is not emulated, so its data was ignored.")
    call.order = transaction = create_transaction(work, body, approval_page.base_url(work))
    transactions.start(work, transaction, call.forced_failure)
    content = responses.transaction(work, transaction)
    explanation = explain(transaction)
    if transaction.status == "authorization_succeeded" and not cast(Loaded, call.sent).get(
        "intent"
    ):
        explanation += "; there is no intent, so it still needs a capture"
    return Reply(201, content, explanation, orders.VERDICTS[transaction.outcome])


@routes.add("GET", "/transactions/<id>", scopes=READ)
def get_transaction(call: Call, id: str) -> Reply:
    transaction = _require(call, id)
    return Reply(200, responses.transaction(call.work, transaction), explain(transaction))


@routes.add("PUT", "/transactions/<id>", scopes=WRITE, body=ChangesSchema)
def update_transaction(call: Call, body: Loaded, id: str) -> Reply:
    transaction = _require(call, id)
    transactions.update(call.work, transaction, body)
    return Reply(200, responses.transaction(call.work, transaction), "the transaction was changed")


@routes.add("GET", "/transactions/<id>/events", scopes=READ, query=pagination.PageQuery)
def list_events(call: Call, query: Loaded, id: str) -> Reply:
    events = history.events(_require(call, id))
    return pagination.page_of_list(events, query, lambda event: event.content)


@routes.add("GET", "/transactions/<id>/actions", scopes=READ)
def list_actions(call: Call, id: str) -> Reply:
    actions = history.actions(_require(call, id))
    return Reply(200, {"items": actions}, f"the transaction's actions: {len(actions)}")


@routes.add("GET", "/transactions/<id>/captures", scopes=READ, query=pagination.PageQuery)
def list_captures(call: Call, query: Loaded, id: str) -> Reply:
    captures = history.captures(call.work, _require(call, id))
    return pagination.page_of_list(captures, query, lambda capture: capture.content)


@routes.add("GET", "/transactions/<id>/captures/<capture_id>", scopes=READ)
def get_capture(call: Call, id: str, capture_id: str) -> Reply:
    for capture in history.captures(call.work, _require(call, id)):
        if capture.content["id"] == capture_id.lower():
            return Reply(200, capture.content, "the capture was read")
    raise NotFound(f"That transaction has no capture {quote(capture_id)}.")


@routes.add("GET", "/transactions/<id>/settlements", scopes=READ)
def list_settlements(call: Call, id: str) -> Reply:
    _require(call, id)
    return Reply(200, {"items": []}, f"the list is empty: {_NEVER_SETTLED}")


@routes.add("GET", "/transactions/<id>/settlements/<settlement_id>", scopes=READ)
def get_settlement(call: Call, id: str, settlement_id: str) -> Reply:
    _require(call, id)
    raise NotFound(f"That transaction has no settlement {quote(settlement_id)}: {_NEVER_SETTLED}.")


@routes.add("GET", "/transactions", scopes=READ, query=TransactionQuery)
def list_transactions(call: Call, query: Loaded) -> Reply:
    filters = [(test, query[name]) for name, test in _FILTERS.items() if name in query]
    return pagination.page_of_records(
        call.work.orders(Transaction),
        query,
        partial(responses.transaction, call.work),
        keep=lambda transaction: all(test(transaction, value) for test, value in filters),
        by=("updated_at", "id"),
        **{column: query[name] for name, column in _INDEXED.items() if name in query},
    )


@_action("capture", "PRIOR_AUTH_CAPTURE", CaptureSchema)
def capture_transaction(call: Call, body: Loaded, id: str) -> Reply:
    transaction = _require(call, id)
    transactions.capture(call.work, transaction, body, call.forced_failure)
    return _action_reply(call, transaction, "capture")


@_action("void", "VOID")
def void_transaction(call: Call, id: str) -> Reply:
    transaction = _require(call, id)
    transactions.void(call.work, transaction, call.forced_failure)
    return _action_reply(call, transaction, "void")


@routes.add("POST", "/transactions/<id>/cancel", scopes=WRITE)
def cancel_transaction(call: Call, id: str) -> Reply:
    transaction = _require(call, id)
    transactions.cancel(call.work, transaction)
    return _action_reply(call, transaction, "cancel")


def _action_reply(call: Call, transaction: Transaction, verb: str) -> Reply:
    """Reply with the transaction, wrapped in a result for a cancel or when `Prefer` asks."""
    content, failure = responses.transaction(call.work, transaction), call.forced_failure
    if verb == "cancel" or f"resource=transaction-{verb}" in request.headers.get("Prefer", ""):
        content = {
            "type": f"transaction-{verb}",
            "status": failure or "succeeded",
            "code": reversals.ERROR_CODES[failure] if failure else None,
            "raw_response_code": None,
            "raw_response_description": None,
            "transaction": content,
        }
    if failure:
        return Reply(200, content, f"a fault made the {verb} fail", Verdict.DECLINED)
    explanation = f"after the {verb}, the transaction is {transaction.status}"
    if verb == "void" and transaction.taken:
        explanation += "; its gift cards stay redeemed until they are refunded"
    return Reply(200, content, explanation, Verdict.APPROVED)


@_action("refunds", "CREDIT", RefundSchema)
def create_refund(call: Call, body: NewRefund, id: str) -> Reply:
    transaction = _require(call, id)
    refund = call.payment = reversals.refund(call.work, transaction, body, call.forced_failure)
    return _refund_reply(responses.refund(transaction, refund), [refund])


@_action("refunds/all", "CREDIT", RefundAllSchema, (*WRITE, "gift-cards.write"))
def refund_all(call: Call, body: NewRefund, id: str) -> Reply:
    transaction = _require(call, id)
    refunds = reversals.refund_all(call.work, transaction, body, call.forced_failure)
    call.payment = refunds[0]
    items = [responses.refund(transaction, refund) for refund in refunds]
    page = {"items": items, "limit": max(len(items), 20)}
    return _refund_reply(page | {"next_cursor": None, "previous_cursor": None}, refunds)


@routes.add("GET", "/transactions/<id>/refunds", scopes=READ, query=pagination.PageQuery)
def list_refunds(call: Call, query: Loaded, id: str) -> Reply:
    transaction = _require(call, id)
    content = partial(responses.refund, transaction)
    return pagination.page_of_list(transaction.refunds[::-1], query, content)


@routes.add("GET", "/transactions/<id>/refunds/<refund_id>", scopes=READ)
@routes.add("GET", "/refunds/<refund_id>", scopes=READ)
def get_refund(call: Call, refund_id: str, id: str | None = None) -> Reply:
    refund = call.work.payments.with_public_id(refund_id)
    stored = call.work.orders(Transaction)
    transaction = stored.find(id) if id else stored.get(refund.order_id if refund else None)
    if refund is None or transaction is None or refund not in transaction.refunds:
        raise NotFound(f"This merchant has no such refund as {quote(refund_id)}.")
    call.order, call.payment = transaction, refund
    return Reply(200, responses.refund(transaction, refund), _explain_refund(refund))


def _refund_reply(body: object, refunds: list[Payment]) -> Reply:
    verdict = Verdict.APPROVED if all(each.is_live for each in refunds) else Verdict.DECLINED
    return Reply(201, body, "; ".join(map(_explain_refund, refunds)), verdict)


def _explain_refund(refund: Payment) -> str:
    target, status = refund.instrument.label, RefundDetails(refund).status
    return f"the refund of {format_amount(refund.requested, refund.decimals)} to {target}: {status}"
