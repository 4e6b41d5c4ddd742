"""Routes for payments, and for looking in a wallet."""

from functools import partial

from marshmallow import fields

from gateway.ccg import capture_and_cancel, create_payment, customers, responses, wallets, webhooks
from gateway.ccg.api import schemas
from gateway.ccg.api.protocol import answer, api, failure, require_scope_to_split, source
from gateway.ccg.explanations import explain
from gateway.ccg.payments import METHOD_ERROR
from gateway.ccg.records import State, WalletPayment
from gateway.fields import LenientSchema
from gateway.merchants.faults import Subject
from gateway.web.json_calls import Call, Reply


class ReferenceQuery(LenientSchema):
    merchantTransactionId = schemas.words(50, required=True)


class CaptureShareSchema(LenientSchema):
    id = schemas.uuid(required=True)
    amount = schemas.cents()


class CaptureSchema(LenientSchema):
    paymentAllocations = schemas.shares(CaptureShareSchema)
    amount = schemas.cents()
    metadata = schemas.metadata_field()


class CancelSchema(LenientSchema):
    paymentCancellationReason = schemas.one_of(
        "DUPLICATE", "FRAUDULENT", "REQUESTED_BY_CUSTOMER", "ABANDONED", required=True
    )
    paymentCancellationMessage = schemas.words()


class SearchSchema(LenientSchema):
    customer = fields.Nested(customers.CustomerSchema, **schemas.REQUIRED)


def named(call: Call, id: str) -> WalletPayment:
    payment = call.order = create_payment.find(call.work, id)
    return payment


def _new_subject(call: Call) -> Subject:
    first_id = call.body["paymentAllocations"][0]["paymentMethodId"]
    first = call.work.documents(wallets.WalletMethod).find(first_id)
    kind = "AUTH_ONLY" if call.body["authorizeCard"] else "AUTH_CAPTURE"
    reference = call.body["merchantTransactionId"]
    return Subject(kind, call.body["amount"], reference, first.last_four if first else "")


def _subject_as(kind: str, call: Call, id: str) -> Subject:
    return webhooks.subject_of(named(call, id), kind)


@api.route("POST", "/payments", body=schemas.PaymentSchema, subject=_new_subject)
def submit_payment(call: Call) -> Reply:
    if len(call.body["paymentAllocations"]) > 1:
        require_scope_to_split(call.work, call.caller)
    payment, is_new = create_payment.submit(call.work, call.body, source=source(), upset=call.upset)
    call.order, shape = payment, responses.payment(call.work, payment)
    if not is_new:
        return _answer(202, payment, shape, f"this is a replay, and {explain(payment)}")
    shape = responses.as_initiated(shape, "paymentAllocations")
    return _answer(202, payment, shape, f"the payment of {payment.amount_text} was accepted")


@api.route("GET", "/payments/<id>")
def get_payment(call: Call, id: str) -> Reply:
    return _poll(call, named(call, id))


@api.route("GET", "/payments", query=ReferenceQuery)
def find_payment(call: Call) -> Reply:
    reference = call.query["merchantTransactionId"]
    payment = call.order = create_payment.find_by_reference(call.work, reference)
    return _poll(call, payment)


@api.route(
    "PATCH POST",
    "/payments/<id>/capture",
    body=CaptureSchema,
    subject=partial(_subject_as, "PRIOR_AUTH_CAPTURE"),
)
def capture_payment(call: Call, id: str) -> Reply:
    payment = named(call, id)
    capture_and_cancel.ask_to_capture(call.work, payment, call.body, call.upset)
    return _poll(call, payment)


@api.route(
    "PATCH POST", "/payments/<id>/cancel", body=CancelSchema, subject=partial(_subject_as, "VOID")
)
def cancel_payment(call: Call, id: str) -> Reply:
    payment = named(call, id)
    capture_and_cancel.ask_to_cancel(call.work, payment, call.body, call.upset)
    return _poll(call, payment)


@api.route("POST", "/payment-methods/search", body=SearchSchema)
def search_methods(call: Call) -> Reply:
    customer = customers.find_or_create(call.work, call.body["customer"])
    methods = wallets.enabled_in(call.work, customer.public_id)
    found = [responses.method(each, call.work.now) for each in methods]
    return answer(200, "/payment-methods/search", found, f"the wallet has {len(found)} to offer")


def _poll(call: Call, payment: WalletPayment) -> Reply:
    shape = responses.payment(call.work, payment)
    if payment.status == State.FAILED and payment.error:
        title, detail = payment.error["code"], payment.error["message"]
        return failure(
            406 if title == METHOD_ERROR else 422, title, detail, shape, explain(payment)
        )
    return _answer(202 if payment.is_in_flight else 200, payment, shape, explain(payment))


def _answer(status: int, payment: WalletPayment, shape: responses.Shape, explanation: str) -> Reply:
    return answer(status, f"/payments/{payment.public_id}", shape, explanation)
