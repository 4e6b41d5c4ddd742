"""The pages that lead to any vendor's payment or order, and the queue of fraud reviews."""

from flask import Blueprint, flash, request
from flask.typing import ResponseReturnValue

from gateway.console.formats import sentence
from gateway.console.forms import problem_flashed
from gateway.console.frame import RELATED, go_to, paging, render, section_of, sections
from gateway.errors import NotFound
from gateway.ledger.orders import Order
from gateway.ledger.payments import REVIEW_STATUSES
from gateway.store.repository import parse_id
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote
from gateway.web.context import current_caller, current_gateway

blueprint = Blueprint("payments", __name__, url_prefix="/<login>")


@blueprint.get("/transactions/<id>")
def transaction(work: UnitOfWork, id: str) -> ResponseReturnValue:
    payment = work.payments.fetch(id, "transaction")
    show = section_of(payment).show_payment
    if show and not payment.order_id:
        return show(work, payment)
    return go_to("payments.order", id=payment.order_id)


@blueprint.get("/orders/<id>")
def order(work: UnitOfWork, id: str) -> ResponseReturnValue:
    for section in sections():
        if section.show_order and (page := section.show_order(work, parse_id(id))):
            return page
    raise NotFound(f"This merchant has no order {quote(id)}.")


def render_order(
    work: UnitOfWork, template: str, shown: Order, **context: object
) -> ResponseReturnValue:
    """Render an order's page, with its journal entries and webhooks."""
    entries = work.journal.page(RELATED, order_id=shown.id).items
    deliveries = work.deliveries.page(RELATED, order_id=shown.id).items
    return render(work, template, order=shown, entries=entries, deliveries=deliveries, **context)


@blueprint.get("/review")
def review_queue(work: UnitOfWork) -> ResponseReturnValue:
    page = work.payments.with_status(REVIEW_STATUSES, paging())
    return render(work, "console/review.html", page=page)


@blueprint.post("/transactions/<id>/<any(approve, decline):verb>")
def review(work: UnitOfWork, id: str, verb: str) -> ResponseReturnValue:
    payment = work.payments.fetch(id, "transaction")
    with problem_flashed():
        explanation, as_asked = current_gateway().hooks.end_review(
            work, current_caller(), payment, approve=verb == "approve"
        )
        flash(sentence(explanation), "done" if as_asked else "problem")
    if "queue" in request.form:
        return go_to("payments.review_queue")
    return go_to("payments.transaction", id=id)
