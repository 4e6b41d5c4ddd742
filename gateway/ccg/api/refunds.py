"""Routes for refunds."""

from marshmallow import ValidationError, fields, validates_schema

from gateway.ccg import refunds, responses
from gateway.ccg.api import schemas
from gateway.ccg.api.protocol import answer, failure, source
from gateway.ccg.api.routes import named
from gateway.ccg.customers import CustomerSchema
from gateway.ccg.explanations import explain_refund
from gateway.ccg.records import Refund, State
from gateway.ccg.requests import NewRefund
from gateway.fields import LenientSchema, Loaded
from gateway.merchants.faults import Subject
from gateway.web.json_api import Call, Reply, Routes

routes = Routes()


class RefundShareSchema(LenientSchema):
    paymentAllocationId = schemas.uuid()
    id = schemas.uuid()
    amount = schemas.cents()


class RefundSchema(LenientSchema):
    merchantTransactionId = schemas.text(50, required=True)
    paymentId = schemas.uuid()
    paymentMethodId = schemas.uuid()
    reason = schemas.text()
    refundAllocations = schemas.shares(RefundShareSchema)
    customer = fields.Nested(CustomerSchema)
    agent = fields.Nested(schemas.AgentSchema)
    metadata = schemas.metadata_field()

    @validates_schema
    def _has_one_target(self, data: Loaded, **_: object) -> None:
        if ("paymentId" in data) == ("paymentMethodId" in data):
            advice = "is required, but not both" if "paymentId" in data else "is required"
            raise ValidationError(f"paymentId or paymentMethodId {advice}")


def _subject(call: Call, body: NewRefund) -> Subject:
    amounts = [share.get("amount", 0) for share in body.get("refundAllocations", ())]
    amount, last_four = sum(amounts) if amounts and all(amounts) else None, ""
    if "paymentId" in body:
        payment = named(call, body["paymentId"])
        amount = amount or sum(each.unrefunded for each in payment.allocations)
        last_four = payment.tenders[0].instrument.last_four
    return Subject("CREDIT", amount, body["merchantTransactionId"], last_four)


@routes.add("POST", "/refunds", body=RefundSchema, subject=_subject)
def create_refund(call: Call, body: NewRefund) -> Reply:
    payment = named(call, body["paymentId"]) if "paymentId" in body else None
    if isinstance(call.sent, dict) and "amount" in call.sent:
        call.work.remarks.append("v2 ignores a top-level amount; put it in refundAllocations.")
    refund = refunds.create(
        call.work, payment, body, source=source(), forced_failure=call.forced_failure
    )
    content = responses.as_initiated(
        responses.refund(call.work, refund, payment), "refundAllocations"
    )
    return answer(202, f"/refunds/{refund.public_id}", content, explain_refund(refund))


@routes.add("GET", "/refunds/<id>")
def get_refund(call: Call, id: str) -> Reply:
    refund = call.work.documents(Refund).require(id, "refund")
    payment = call.order = refunds.payment_of(call.work, refund)
    content, explanation = responses.refund(call.work, refund, payment), explain_refund(refund)
    if refund.status == State.FAILED:
        detail = "Refund processing failed for all records"
        return failure(422, "REFUND_ERROR", detail, content, explanation)
    status = 202 if refund.status == State.PENDING else 200
    return answer(status, f"/refunds/{refund.public_id}", content, explanation)
