"""Adding and removing faults, and finding the one that fires.

An API calls `fire` once it knows who is calling. Shared code then applies the fault to
the HTTP response or to the deliveries.
"""

from collections.abc import Callable, Collection, Container
from dataclasses import replace

from marshmallow import Schema, ValidationError, fields, post_load, validates_schema
from marshmallow.validate import Length, OneOf, Range, Regexp

from gateway.errors import Conflict
from gateway.merchants.faults import (
    MATCH_TYPES,
    NO_FACTS,
    ON_DELIVERIES,
    Action,
    Fault,
    RequestFacts,
)
from gateway.store.records import Delivery
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Amount, Choice, Loaded, StrictSchema, Text, Whole

MAX_FAULTS = 100
MAX_DELAY_SECONDS = 300
_DEFAULT_STATUS = 503
ON_REQUESTS = frozenset(Action) - ON_DELIVERIES - {Action.UNKNOWN_PROFILE, Action.FAIL_BATCH}
_ON_RESPONSES = ON_REQUESTS - {Action.REASON}
ACTIONS_BY_PARAMETER = {
    "reason_code": (Action.REASON,),
    "status": (Action.HTTP_ERROR,),
    "seconds": (Action.DELAY, Action.DELAY_DELIVERY, Action.UNKNOWN_PROFILE),
}

# Most merchants have no faults, so the facts are worked out only when they are needed.
Describe = Callable[[], RequestFacts]
# This says why a matching fault must wait for another request. It is empty if the fault may fire.
WhyWait = Callable[[Fault], str]


class MatchSchema(StrictSchema):
    call = Text(metadata={"description": "The name of one API call."})
    type = Choice(MATCH_TYPES)
    amount = Amount()
    invoice = Text(validate=Length(min=1))
    last_four = Text(validate=Regexp(r"[0-9]{4}\Z", error="Give four digits."))


class _NewFaultSchema(StrictSchema):
    action = Choice(Action, required=True)
    times = Whole(
        validate=Range(1, 1_000_000),
        allow_none=True,
        metadata={"description": "1 unless given. Null means until it is removed."},
    )
    match = fields.Nested(MatchSchema)
    reason_code = Whole()
    status = Whole(validate=Range(500, 599), metadata={"description": "503 unless given."})
    seconds = fields.Float(validate=Range(0, MAX_DELAY_SECONDS))

    @validates_schema
    def _parameters_fit_the_action(self, data: Loaded, **_: object) -> None:
        for name, actions in ACTIONS_BY_PARAMETER.items():
            if name in data and data["action"] not in actions:
                raise ValidationError(f"This is only for {', '.join(actions)}.", name)
            if name not in data and data["action"] in actions and name != "status":
                raise ValidationError(f"The action {data['action']} needs this.", name)
        if data["action"] == Action.FAIL_BATCH and data.get("match"):
            refusal = ["A settlement fails whole, so fail_batch matches nothing."]
            raise ValidationError({"match": dict.fromkeys(data["match"], refusal)})

    @post_load
    def _complete(self, data: Loaded, **_: object) -> Loaded:
        data["action"] = Action(data["action"])
        if data["action"] is Action.HTTP_ERROR:
            data.setdefault("status", _DEFAULT_STATUS)
        return data


def new_fault_schema(reason_codes: Collection[int], api_calls: Collection[str]) -> type[Schema]:
    """Make the schema of a new fault, which may give these reason codes and match these calls."""
    known = OneOf(list(reason_codes), error="The vendor has no such reason code.")

    class NewFaultSchema(_NewFaultSchema):
        reason_code = Whole(validate=known)

        @post_load
        def _spell_the_call(self, data: Loaded, **_: object) -> Loaded:
            if (typed := data.get("match", {}).get("call")) is not None:
                try:  # A call's root element has this suffix.
                    data["match"]["call"] = Choice(api_calls).parse(typed.removesuffix("Request"))
                except ValidationError as error:
                    raise ValidationError({"match": {"call": error.messages}}) from None
            return data

    return NewFaultSchema


def add(work: UnitOfWork, values: Loaded) -> Fault:
    if len(work.faults.oldest_first()) >= MAX_FAULTS:
        raise Conflict(f"A merchant has at most {MAX_FAULTS} faults. Remove some first.")
    fault = Fault(created_at=work.now, **values)
    work.faults.add(fault)
    _update_has_faults(work)
    return fault


def remove(work: UnitOfWork, *faults: Fault) -> None:
    for fault in faults:
        work.faults.remove(fault)
    _update_has_faults(work)


def fire(
    work: UnitOfWork,
    describe: Describe,
    actions: Container[Action] = ON_REQUESTS,
    why_wait: WhyWait | None = None,
) -> Fault | None:
    """Fire a matching fault, if any. The caller must act on `REASON` and `HTTP_ERROR` itself."""
    if fault := _fire(work, actions, describe, why_wait):
        work.remarks.append(_remark(fault))
        if fault.action in _ON_RESPONSES:
            work.fault = fault
    return fault


def fire_on_request_without_payment(work: UnitOfWork) -> Fault | None:
    """Fire a fault on a request that moves no money. `REASON` faults do not apply to it."""
    return fire(work, lambda: NO_FACTS, _ON_RESPONSES)


def fire_on_settlement(work: UnitOfWork) -> Fault | None:
    return _fire(work, [Action.FAIL_BATCH], lambda: NO_FACTS)


def fire_on_delivery(work: UnitOfWork, delivery: Delivery, describe: Describe) -> Fault | None:
    fault = _fire(work, ON_DELIVERIES, describe)
    if fault and (entry := work.journal.get(delivery.journal_entry_id)):
        entry.remarks.append(_remark(fault))
        work.journal.save(entry)
    return fault


def _fire(
    work: UnitOfWork,
    actions: Container[Action],
    describe: Describe,
    why_wait: WhyWait | None = None,
) -> Fault | None:
    """Find the oldest matching fault, and count one use of it."""
    if not work.merchant.has_faults:
        return None
    facts = replace(describe(), call=work.api_call)
    for fault in work.faults.oldest_first():
        if fault.action in actions and fault.matches(facts):
            if why_wait and (why := why_wait(fault)):
                work.remarks.append(f"Fault {fault.id} waits for another request: {why}.")
                continue
            if fault.times == 1:
                remove(work, fault)
            elif fault.times is not None:
                fault.times -= 1
                work.faults.save(fault)
            return fault
    return None


def _remark(fault: Fault) -> str:
    return f"Fault {fault.id} fired: {fault.effect}."


def _update_has_faults(work: UnitOfWork) -> None:
    work.merchant.has_faults = bool(work.faults.oldest_first())
    work.save_merchant()
