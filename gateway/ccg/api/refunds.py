"""Routes for refunds."""

from typing import Any

from marshmallow import ValidationError, fields, validates_schema

from gateway.ccg import refunds, responses
from gateway.ccg.api import schemas
from gateway.ccg.api.payments import named
from gateway.ccg.api.protocol import answer, api, failure, source
from gateway.ccg.customers import CustomerSchema
from gateway.ccg.explanations import explain_refund
from gateway.ccg.records import Refund, State
from gateway.fields import LenientSchema
from gateway.merchants.faults import Subject
from gateway.web.json_calls import Call, Reply


class RefundShareSchema(LenientSchema):
    paymentAllocationId = schemas.uuid()
    id = schemas.uuid()
    amount = schemas.cents()


class RefundSchema(LenientSchema):
    merchantTransactionId = schemas.words(50, required=True)
    paymentId = schemas.uuid()
    paymentMethodId = schemas.uuid()
    reason = schemas.words()
    refundAllocations = schemas.shares(RefundShareSchema)
    customer = fields.Nested(CustomerSchema)
    agent = fields.Nested(schemas.AgentSchema)
    metadata = schemas.metadata_field()

    @validates_schema
    def _has_one_target(self, data: dict[str, Any], **_: Any) -> None:
        if ("paymentId" in data) == ("paymentMethodId" in data):
            advice = "is required, but not both" if "paymentId" in data else "is required"
            raise ValidationError(f"paymentId or paymentMethodId {advice}")


def _subject(call: Call) -> Subject:
    amounts = [share.get("amount") for share in call.body.get("refundAllocations", ())]
    amount, last_four = sum(amounts) if amounts and all(amounts) else None, ""
    if "paymentId" in call.body:
        payment = named(call, call.body["paymentId"])
        amount = amount or sum(each.unrefunded for each in payment.allocations)
        last_four = payment.tenders[0].instrument.last_four
    return Subject("CREDIT", amount, call.body["merchantTransactionId"], last_four)


@api.route("POST", "/refunds", body=RefundSchema, subject=_subject)
def create_refund(call: Call) -> Reply:
    payment = named(call, call.body["paymentId"]) if "paymentId" in call.body else None
    if "amount" in call.sent:
        call.work.remarks.append("v2 ignores a top-level amount; put it in refundAllocations.")
    refund = refunds.ask(call.work, payment, call.body, source=source(), upset=call.upset)
    shape = responses.as_initiated(
        responses.refund(call.work, refund, payment), "refundAllocations"
    )
    return answer(202, f"/refunds/{refund.public_id}", shape, explain_refund(refund))


@api.route("GET", "/refunds/<id>")
def get_refund(call: Call, id: str) -> Reply:
    refund = call.work.documents(Refund).require(id, "refund")
    payment = call.order = refunds.payment_of(call.work, refund)
    shape, explanation = responses.refund(call.work, refund, payment), explain_refund(refund)
    if refund.status == State.FAILED:
        detail = "Refund processing failed for all records"
        return failure(422, "REFUND_ERROR", detail, shape, explanation)
    status = 202 if refund.status == State.PENDING else 200
    return answer(status, f"/refunds/{refund.public_id}", shape, explanation)
