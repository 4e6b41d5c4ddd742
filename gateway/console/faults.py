"""Ordering and removing faults."""

from typing import Any

from flask import flash, request
from flask.typing import ResponseReturnValue
from marshmallow import ValidationError

from gateway.authorize_net.transactions.forced_results import TAKEN_BY, MatchSchema, NewFaultSchema
from gateway.authorize_net.vocabulary import TransactionType
from gateway.console.frame import action, go_to, messages_of, page, render
from gateway.errors import Conflict
from gateway.merchants.faults import Action
from gateway.services import faults
from gateway.store.unit_of_work import Work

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


@page("/faults")
def list_faults(work: Work) -> ResponseReturnValue:
    return _show(work, {})


@action("/faults")
def add_fault(work: Work) -> ResponseReturnValue:
    try:
        fault = faults.add(work, **NewFaultSchema().load(_order()))
    except ValidationError as error:
        return _show(work, messages_of(error))
    except Conflict as conflict:
        return _show(work, {"action": str(conflict)})
    flash(f"Fault {fault.id} will {fault.effect}.", "done")
    return go_to("list_faults")


@action("/faults/<id>/remove")
def remove_fault(work: Work, id: str) -> ResponseReturnValue:
    # It may have been used up since the page was shown, which is just as good.
    faults.remove(work, *(each for each in work.faults.oldest_first() if str(each.id) == id))
    return go_to("list_faults")


def _order() -> dict[str, Any]:
    """The page keeps inputs for every action, so take only those that were showing."""
    typed = {name: value for name, value in request.form.items() if value.strip()}
    chosen = typed.get("action", "")
    own = [name for name, actions in TAKEN_BY.items() if chosen in actions and name in typed]
    match = {name: typed[name] for name in MatchSchema().fields if name in typed}
    return {"action": chosen, "times": typed.get("times"), "match": match} | {
        n: typed[n] for n in own
    }


def _show(work: Work, errors: dict[str, str]) -> ResponseReturnValue:
    types = {"": "Any"} | {kind.value: kind.value for kind in TransactionType}
    waiting = work.faults.oldest_first()
    return render(
        work, "console/faults.html", faults=waiting, actions=_LABELS, types=types, errors=errors
    )
