"""Ordering and removing faults."""

from flask import flash, request
from flask.typing import ResponseReturnValue
from marshmallow import ValidationError

from gateway.console.frame import Pages, go_to, messages_of, render
from gateway.errors import Conflict
from gateway.fields import JsonObject
from gateway.merchants.faults import REQUEST_TYPES, Action
from gateway.services import faults
from gateway.services.faults import ACTIONS_BY_PARAMETER, MatchSchema, new_fault_schema
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.context import current_gateway

pages = Pages()

_LABELS = {
    Action.REASON: "Answer with a reason code",
    Action.HTTP_ERROR: "Answer with an HTTP error",
    Action.DELAY: "Charge, then delay the reply",
    Action.BROKEN_REPLY: "Charge, then garble the reply",
    Action.CUT_REPLY: "Charge, then cut the reply off",
    Action.LOSE_REPLY: "Charge, then lose the reply",
    Action.DROP_DELIVERY: "Drop a delivery",
    Action.DELAY_DELIVERY: "Delay a delivery",
    Action.DUPLICATE_DELIVERY: "Send a delivery twice",
}


@pages.get("/faults")
def list_faults(work: UnitOfWork) -> ResponseReturnValue:
    return _show(work, {})


@pages.post("/faults")
def add_fault(work: UnitOfWork) -> ResponseReturnValue:
    try:
        fault = faults.add(
            work, new_fault_schema(current_gateway().hooks.reason_codes)().load(_order())
        )
    except ValidationError as error:
        return _show(work, messages_of(error))
    except Conflict as conflict:
        return _show(work, {"action": str(conflict)})
    flash(f"Fault {fault.id} will {fault.effect}.", "done")
    return go_to("list_faults")


@pages.post("/faults/<id>/remove")
def remove_fault(work: UnitOfWork, id: str) -> ResponseReturnValue:
    # It may have been used up since the page was shown, which is just as good.
    faults.remove(work, *(each for each in work.faults.oldest_first() if str(each.id) == id))
    return go_to("list_faults")


def _order() -> JsonObject:
    """The page keeps inputs for every action, so take only those that were showing."""
    typed = {name: value for name, value in request.form.items() if value.strip()}
    chosen = typed.get("action", "")
    own = {
        name: text for name, text in typed.items() if chosen in ACTIONS_BY_PARAMETER.get(name, ())
    }
    match = {name: typed[name] for name in MatchSchema().fields if name in typed}
    return {"action": chosen, "times": typed.get("times"), "match": match, **own}


def _show(work: UnitOfWork, errors: dict[str, str]) -> ResponseReturnValue:
    types = {"": "Any"} | {kind: kind for kind in REQUEST_TYPES}
    waiting = work.faults.oldest_first()
    return render(
        work, "console/faults.html", faults=waiting, actions=_LABELS, types=types, errors=errors
    )
