"""Routes for payments, and for looking in a wallet."""

from functools import partial

from marshmallow import fields

from gateway.ccg import capture_and_cancel, create_payment, customers, responses, wallets, webhooks
from gateway.ccg.api import schemas
from gateway.ccg.api.protocol import answer, failure, require_scope_to_split, source
from gateway.ccg.explanations import explain
from gateway.ccg.payments import METHOD_ERROR
from gateway.ccg.records import Echoed, State, WalletPayment
from gateway.ccg.requests import NewCapture, NewPayment
from gateway.fields import JsonObject, LenientSchema, Loaded
from gateway.merchants.faults import Subject
from gateway.web.json_api import Call, Reply, Routes

routes = Routes()


class ReferenceQuery(LenientSchema):
    merchantTransactionId = schemas.text(50, required=True)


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
    paymentCancellationMessage = schemas.text()


class SearchSchema(LenientSchema):
    customer = fields.Nested(
        customers.CustomerSchema, required=True, error_messages=schemas.REQUIRED
    )


def named(call: Call, id: str) -> WalletPayment:
    payment = call.order = create_payment.find(call.work, id)
    return payment


def _new_subject(call: Call, body: NewPayment) -> Subject:
    first_id = body["paymentAllocations"][0]["paymentMethodId"]
    first = call.work.documents(wallets.WalletMethod).find(first_id)
    kind = "AUTH_ONLY" if body["authorizeCard"] else "AUTH_CAPTURE"
    reference = body["merchantTransactionId"]
    return Subject(kind, body["amount"], reference, first.last_four if first else "")


def _subject_as(kind: str, call: Call, id: str, **_: object) -> Subject:
    return webhooks.subject_of(named(call, id), kind)


@routes.add("POST", "/payments", body=schemas.PaymentSchema, subject=_new_subject)
def submit_payment(call: Call, body: NewPayment) -> Reply:
    if len(body["paymentAllocations"]) > 1:
        require_scope_to_split(call.work, call.caller)
    payment, is_new = create_payment.submit(
        call.work, body, source=source(), forced_failure=call.forced_failure
    )
    call.order, content = payment, responses.payment(call.work, payment)
    if not is_new:
        return _answer(202, payment, content, f"this is a replay, and {explain(payment)}")
    content = responses.as_initiated(content, "paymentAllocations")
    return _answer(202, payment, content, f"the payment of {payment.amount_text} was accepted")


@routes.add("GET", "/payments/<id>")
def get_payment(call: Call, id: str) -> Reply:
    return _poll(call, named(call, id))


@routes.add("GET", "/payments", query=ReferenceQuery)
def find_payment(call: Call, query: Loaded) -> Reply:
    reference = query["merchantTransactionId"]
    payment = call.order = create_payment.find_by_reference(call.work, reference)
    return _poll(call, payment)


@routes.add(
    "PATCH POST",
    "/payments/<id>/capture",
    body=CaptureSchema,
    subject=partial(_subject_as, "PRIOR_AUTH_CAPTURE"),
)
def capture_payment(call: Call, body: NewCapture, id: str) -> Reply:
    payment = named(call, id)
    capture_and_cancel.ask_to_capture(call.work, payment, body, call.forced_failure)
    return _poll(call, payment)


@routes.add(
    "PATCH POST", "/payments/<id>/cancel", body=CancelSchema, subject=partial(_subject_as, "VOID")
)
def cancel_payment(call: Call, body: Echoed, id: str) -> Reply:
    payment = named(call, id)
    capture_and_cancel.ask_to_cancel(call.work, payment, body, call.forced_failure)
    return _poll(call, payment)


@routes.add("POST", "/payment-methods/search", body=SearchSchema)
def search_methods(call: Call, body: Loaded) -> Reply:
    customer = customers.find_or_create(call.work, body["customer"])
    methods = wallets.enabled_in(call.work, customer.public_id)
    found = [responses.method(each, call.work.now) for each in methods]
    return answer(200, "/payment-methods/search", found, f"the wallet has {len(found)} to offer")


def _poll(call: Call, payment: WalletPayment) -> Reply:
    content = responses.payment(call.work, payment)
    if payment.status == State.FAILED and payment.error:
        title, detail = payment.error["code"], payment.error["message"]
        return failure(
            406 if title == METHOD_ERROR else 422, title, detail, content, explain(payment)
        )
    return _answer(202 if payment.is_in_flight else 200, payment, content, explain(payment))


def _answer(status: int, payment: WalletPayment, content: JsonObject, explanation: str) -> Reply:
    return answer(status, f"/payments/{payment.public_id}", content, explanation)
