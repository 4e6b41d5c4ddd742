"""Routes that create, find, capture, void and cancel transactions."""

import operator
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from flask import request
from marshmallow import ValidationError, fields, pre_load, validates_schema
from marshmallow.validate import Equal, Length

from gateway.fields import ON_THE_CLOCK, Choice, Currency, LenientSchema, Moment, Text, Whole
from gateway.gr4vy import (
    create_transaction,
    reversals,
    transaction_responses,
    transactions,
    webhooks,
)
from gateway.gr4vy.api import approval_page, pagination, schemas
from gateway.gr4vy.api.protocol import api
from gateway.gr4vy.explanations import explain
from gateway.gr4vy.records import Transaction
from gateway.merchants.faults import Subject
from gateway.services import orders
from gateway.store.records import Verdict
from gateway.web.json_calls import Call, Reply

READ, WRITE = ("transactions.read",), ("transactions.write",)
_PAYMENT_SOURCES = ("ecommerce", "moto", "recurring", "installment", "card_on_file")
# Wpay's page writes these, and the SDK the others.
_SPELLINGS = {
    "gift-cards": "gift_cards",
    "Payment_method": "payment_method",
    "payment-methods": "payment_method",
}


class RedemptionSchema(schemas.GiftCardSchema):
    amount = schemas.amount(required=True)


class NewTransactionSchema(schemas.NamesBuyer):
    amount = schemas.amount(0, required=True)
    currency = Currency(required=True)
    intent = Choice(["authorize", "capture"], load_default="authorize")
    payment_method = schemas.PrimaryMethod()
    gift_cards = fields.List(fields.Nested(RedemptionSchema), load_default=list)
    country = schemas.country()
    store = fields.Boolean(load_default=False)
    buyer = fields.Nested(schemas.BuyerSchema)
    external_identifier = schemas.identifier()
    metadata = fields.Dict(Text(), Text(max_length=1000, lines=True), validate=Length(max=100))
    payment_source = Choice(_PAYMENT_SOURCES, load_default="ecommerce")
    merchant_initiated = fields.Boolean(load_default=False)
    is_subsequent_payment = fields.Boolean(load_default=False)
    approval_expires_at = Moment(validate=ON_THE_CLOCK)

    @pre_load
    def _respell(self, data: Any, **_: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        respelt: dict[str, Any] = {}
        for key, value in data.items():
            if (name := _SPELLINGS.get(key) or key) in respelt:
                raise ValidationError("This is given under two spellings.", name)
            respelt[name] = value
        return respelt

    @validates_schema
    def _something_to_capture(self, data: dict[str, Any], **_: Any) -> None:
        if data["intent"] == "capture" and not data["amount"]:
            raise ValidationError("A capture needs an amount above 0.", "amount")


class CaptureSchema(LenientSchema):
    amount = schemas.amount()
    final = fields.Boolean(validate=Equal(True, error="Only one capture is possible."))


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


def _is_among(value: object, wanted: list[object]) -> bool:
    return value in wanted


_INDEXED = {"id": "public_id", "external_identifier": "reference", "buyer_id": "owner"}
# For each other filter: what it looks at, and how that compares with the value given.
_FILTERS: dict[str, tuple[Callable[[Transaction], Any], Callable[[Any, Any], Any]]] = {
    "buyer_external_identifier": (
        lambda t: (t.buyer or {}).get("external_identifier"),
        operator.eq,
    ),
    "status": (lambda t: t.status, _is_among),
    "currency": (lambda t: t.currency, _is_among),
    "method": (lambda t: (t.source or {}).get("method"), _is_among),
    "amount_eq": (lambda t: t.total, operator.eq),
    "amount_lte": (lambda t: t.total, operator.le),
    "amount_gte": (lambda t: t.total, operator.ge),
    "created_at_lte": (lambda t: t.created_at, operator.le),
    "created_at_gte": (lambda t: t.created_at, operator.ge),
    "pending_review": (lambda t: t.pending_review, operator.eq),
    "has_refunds": (lambda t: bool(t.refunds), operator.eq),
    "has_gift_card_redemptions": (lambda t: bool(t.redemptions), operator.eq),
    "gift_card_id": (lambda t: [r.details["stored_id"] for r in t.redemptions], operator.contains),
    "gift_card_last4": (
        lambda t: [r.instrument.last_four for r in t.redemptions],
        operator.contains,
    ),
}


def named(call: Call, id: str) -> Transaction:
    call.order = transaction = call.work.orders(Transaction).require(id, "transaction")
    return transaction


def subject_as(kind: str, call: Call, id: str) -> Subject:
    return webhooks.subject_of(named(call, id), kind, call.body.get("amount"))


def _subject_of_new(call: Call) -> Subject:
    body = call.body
    first: dict[str, Any] = body.get("payment_method") or next(iter(body["gift_cards"]), {})
    return Subject(
        "AUTH_CAPTURE" if body["intent"] == "capture" else "AUTH_ONLY",
        body["amount"],
        body.get("external_identifier", ""),
        first.get("number", "")[-4:],
    )


@api.route(
    "POST",
    "/transactions",
    scopes=(*WRITE, "embed"),
    body=NewTransactionSchema,
    subject=_subject_of_new,
    is_idempotent=True,
)
def submit_transaction(call: Call) -> Reply:
    work = call.work
    call.order = transaction = create_transaction.open_transaction(
        work, call.body, approval_page.pages_of(work)
    )
    transactions.start(work, transaction, call.upset)
    shape = transaction_responses.transaction(work, transaction)
    return Reply(201, shape, explain(transaction), orders.VERDICTS[transaction.outcome])


@api.route("GET", "/transactions/<id>", scopes=READ)
def get_transaction(call: Call, id: str) -> Reply:
    transaction = named(call, id)
    return Reply(
        200, transaction_responses.transaction(call.work, transaction), explain(transaction)
    )


@api.route("GET", "/transactions", scopes=READ, query=TransactionQuery)
def list_transactions(call: Call) -> Reply:
    query = call.query

    def fits(transaction: Transaction) -> bool:
        given = ((*_FILTERS[name], query[name]) for name in _FILTERS if name in query)
        return all(compare(look(transaction), wanted) for look, compare, wanted in given)

    return pagination.of_stored(
        call.work.orders(Transaction),
        query,
        partial(transaction_responses.transaction, call.work),
        keep=fits,
        by=("updated_at", "id"),
        **{column: query[name] for name, column in _INDEXED.items() if name in query},
    )


@api.route(
    "POST",
    "/transactions/<id>/capture",
    scopes=WRITE,
    body=CaptureSchema,
    subject=partial(subject_as, "PRIOR_AUTH_CAPTURE"),
    is_idempotent=True,
)
def capture_transaction(call: Call, id: str) -> Reply:
    transaction = named(call, id)
    reversals.capture(call.work, transaction, call.body.get("amount"), call.upset)
    return _outcome(call, transaction, "capture")


@api.route(
    "POST",
    "/transactions/<id>/void",
    scopes=WRITE,
    subject=partial(subject_as, "VOID"),
    is_idempotent=True,
)
def void_transaction(call: Call, id: str) -> Reply:
    transaction = named(call, id)
    reversals.void(call.work, transaction, call.upset)
    return _outcome(call, transaction, "void")


@api.route("POST", "/transactions/<id>/cancel", scopes=WRITE)
def cancel_transaction(call: Call, id: str) -> Reply:
    transaction = named(call, id)
    transactions.cancel(call.work, transaction)
    return _outcome(call, transaction, "cancel")


def _outcome(call: Call, transaction: Transaction, verb: str) -> Reply:
    """The transaction, or the result that holds it. A cancel has only the result."""
    shape, upset = transaction_responses.transaction(call.work, transaction), call.upset
    if verb == "cancel" or f"resource=transaction-{verb}" in request.headers.get("Prefer", ""):
        shape = {
            "type": f"transaction-{verb}",
            "status": upset or "succeeded",
            "code": reversals.ERROR_CODES[upset] if upset else None,
            "raw_response_code": None,
            "raw_response_description": None,
            "transaction": shape,
        }
    if upset:
        return Reply(200, shape, f"the {verb} was refused, as a fault ordered", Verdict.DECLINED)
    explanation = f"after the {verb}, the transaction is {transaction.status}"
    if verb == "void" and transaction.taken:
        explanation += "; its gift cards stay redeemed until they are refunded"
    return Reply(200, shape, explanation, Verdict.APPROVED)
