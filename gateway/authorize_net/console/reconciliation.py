"""The Returns page, and the buttons that return an eCheck and reset a failed batch."""

from flask import Blueprint, flash, request
from flask.typing import ResponseReturnValue

from gateway.authorize_net.console.transactions import criteria_of, show_payment
from gateway.authorize_net.reconciliation import batches, returns
from gateway.console.formats import sentence
from gateway.console.forms import load, problem_flashed
from gateway.console.frame import go_to, paging, render
from gateway.ledger.details import ReturnDetails
from gateway.ledger.payments import Status
from gateway.store.repository import parse_id
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.context import current_caller

blueprint = Blueprint("reconciliation", __name__, url_prefix="/<login>")


@blueprint.get("/returns")
def list_returns(work: UnitOfWork) -> ResponseReturnValue:
    original: dict[str, int] = {}
    named = work.payments.get(parse_id(request.args.get("id", "").strip()))
    if named and named.status is Status.RETURNED_ITEM and named.original_id:
        original["id"] = named.original_id
    criteria, errors = criteria_of(work, status=Status.RETURNED, **original)
    found = None if errors else work.payments.search(criteria, paging())
    return render(work, "authorize_net/console/returns.html", page=found, errors=errors)


@blueprint.post("/transactions/<id>/return")
def return_echeck(work: UnitOfWork, id: str) -> ResponseReturnValue:
    payment = work.payments.fetch(id, "transaction")
    values, errors = load(returns.ReturnSchema(), request.form)
    if errors:
        return show_payment(work, payment, errors)
    with problem_flashed():
        returns.order(work, current_caller(), payment, **values)
        tense = "has returned" if payment.is_returned else "will return"
        flash(f"The bank {tense} it with {ReturnDetails(payment).return_code}.", "done")
    return go_to("payments.transaction", id=id)


@blueprint.post("/batches/<id>/reset")
def reset_batch(work: UnitOfWork, id: str) -> ResponseReturnValue:
    batch = work.batches.fetch(id, "batch")
    with problem_flashed():
        flash(sentence(batches.reset(work, current_caller(), batch)), "done")
    return go_to("transactions.batches")
