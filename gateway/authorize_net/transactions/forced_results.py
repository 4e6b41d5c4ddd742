"""Faults in Authorize.Net's terms: how one is ordered, matched, and turned into a result."""

from functools import partial
from typing import Any

from marshmallow import ValidationError, fields, post_load, validates_schema
from marshmallow.validate import Length, OneOf, Range, Regexp

from gateway.authorize_net import reasons
from gateway.authorize_net.reasons import Reason, Refusal
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.transactions import dispatch
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import TransactionType
from gateway.fields import Amount, Choice, StrictSchema, Text, Whole
from gateway.merchants.faults import Action, Subject
from gateway.services import faults
from gateway.store.unit_of_work import Work
from gateway.text import readable

MAX_DELAY_SECONDS = 300
_DEFAULT_STATUS = 503
TAKEN_BY = {
    "reason_code": (Action.REASON,),
    "status": (Action.HTTP_ERROR,),
    "seconds": (Action.DELAY, Action.DELAY_DELIVERY),
}


class MatchSchema(StrictSchema):
    type = Choice(kind.value for kind in TransactionType)
    amount = Amount()
    invoice = Text(validate=Length(min=1))
    last_four = Text(validate=Regexp(r"[0-9]{4}\Z", error="Give four digits."))


class NewFaultSchema(StrictSchema):
    action = Choice((action.value for action in Action), required=True)
    times = Whole(
        validate=Range(1, 1_000_000),
        allow_none=True,
        metadata={"description": "1 unless given. Null means until it is removed."},
    )
    match = fields.Nested(MatchSchema)
    reason_code = Whole(validate=OneOf(reasons.TABLE, error="The vendor has no such reason code."))
    status = Whole(validate=Range(500, 599), metadata={"description": "503 unless given."})
    seconds = fields.Float(validate=Range(0, MAX_DELAY_SECONDS))

    @validates_schema
    def _each_action_has_its_own(self, data: dict[str, Any], **_: Any) -> None:
        for name, actions in TAKEN_BY.items():
            if name in data and data["action"] not in actions:
                raise ValidationError(f"Only {' and '.join(actions)} take this.", name)
            if name not in data and data["action"] in actions and name != "status":
                raise ValidationError(f"The action {data['action']} needs this.", name)

    @post_load
    def _complete(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        data["action"] = Action(data["action"])
        if data["action"] is Action.HTTP_ERROR:
            data.setdefault("status", _DEFAULT_STATUS)
        return data


def process(work: Work, form: Form, handler: dispatch.Handler | None = None) -> Result:
    """As `dispatch.process`, for a request from outside, which a fault may strike."""
    fault = faults.meet_request(work, partial(subject_of, work, form))
    if fault and fault.action is Action.HTTP_ERROR:
        refusal = Refusal(Reason.INTERNAL_ERROR, f"a fault answered HTTP {fault.status} instead")
        result = dispatch.refuse(refusal, form, work.merchant.settings)
        result.is_withheld = True
        return result
    forced_reason = fault.reason_code if fault else None
    return dispatch.process(work, form, forced_reason=forced_reason, handler=handler)


def subject_of(work: Work, form: Form) -> Subject:
    """What a capture, void or refund leaves out is taken from the transaction that it names."""
    amount = parsers.or_none(parsers.amount, form.get("x_amount"))
    invoice, instrument = form.get("x_invoice_num"), dispatch.instrument_as_sent(form)
    if named := work.payments.get(parsers.or_none(parsers.record_id, form.transaction_id) or 0):
        amount = amount or named.amount
        invoice = invoice or named.details.get("invoice_num", "")
        instrument = named.instrument
    last_four = instrument.last_four if instrument else ""
    return Subject(form.type, amount, readable(invoice).strip(), last_four)
