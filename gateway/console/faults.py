"""The page for adding and removing faults."""

from flask import Blueprint, flash, request
from flask.typing import ResponseReturnValue

from gateway.console.forms import Errors, errors_shown_on, load_masked
from gateway.console.frame import go_back, go_to, render
from gateway.merchants.faults import MATCH_TYPES, Action
from gateway.services import faults
from gateway.services.faults import ACTIONS_BY_PARAMETER, MatchSchema, new_fault_schema
from gateway.store.repository import parse_id
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject
from gateway.web.context import current_gateway

blueprint = Blueprint("faults", __name__, url_prefix="/<login>")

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
    Action.BAD_HASH: "Sign a delivery wrongly",
    Action.UNKNOWN_PROFILE: "Keep a new profile unknown",
    Action.FAIL_BATCH: "Fail the next settlement",
}


@blueprint.get("/faults")
def list_faults(work: UnitOfWork, errors: Errors = None) -> ResponseReturnValue:
    types, calls = (
        {"": "Any"} | {name: name for name in names}
        for names in (MATCH_TYPES, sorted(current_gateway().hooks.api_calls, key=str.lower))
    )
    return render(
        work, "console/faults.html", errors=errors, actions=_LABELS, types=types, calls=calls
    )


@blueprint.post("/faults")
@errors_shown_on(list_faults, conflict_field="action")
def add_fault(work: UnitOfWork) -> ResponseReturnValue:
    hooks = current_gateway().hooks
    schema = new_fault_schema(hooks.reason_codes, hooks.api_calls)()
    fault = faults.add(work, load_masked(schema, _submitted_fault()))
    flash(f"Fault {fault.id} will {fault.effect}.", "done")
    return go_to("faults.list_faults")


@blueprint.post("/faults/<id>/remove")
def remove_fault(work: UnitOfWork, id: str) -> ResponseReturnValue:
    # A fault that was used up after the page was shown is not an error.
    faults.remove(work, *(each for each in work.faults.oldest_first() if str(each.id) == id))
    return go_to("faults.list_faults")


@blueprint.post("/faults/remove")
def remove_faults(work: UnitOfWork) -> ResponseReturnValue:
    """Remove the faults that a banner told of, and none that was added since it was shown."""
    newest_shown = parse_id(request.form.get("newest", ""))
    faults.remove(work, *(each for each in work.faults.oldest_first() if each.id <= newest_shown))
    if work.faults.oldest_first():
        flash("What was added since that page was shown is still waiting.", "note")
    else:
        flash("No fault is waiting any more.", "done")
    return go_back()


def _submitted_fault() -> JsonObject:
    """Read the form's fault, ignoring the hidden inputs that belong to other actions."""
    typed = {name: value for name, value in request.form.items() if value.strip()}
    chosen = typed.get("action", "")
    own = {key: text for key, text in typed.items() if chosen in ACTIONS_BY_PARAMETER.get(key, ())}
    match = {name: typed[name] for name in MatchSchema().fields if name in typed}
    return {"action": chosen, "times": typed.get("times"), "match": match, **own}
