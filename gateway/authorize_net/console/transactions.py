"""Lists of transactions, one transaction, and what can be done to it."""

from flask import flash, request
from flask.typing import ResponseReturnValue

from gateway import reviews
from gateway.authorize_net import manual_actions, reasons
from gateway.authorize_net.console.labels import sentence
from gateway.authorize_net.console.search_criteria import criteria_of
from gateway.authorize_net.settings.form_fields import FORM_FIELDS
from gateway.console.frame import action, amount_error, go_to, page, paging, render, report
from gateway.errors import Conflict
from gateway.ledger.payments import REVIEW_STATUSES, Family, Payment
from gateway.services.gateway import current_caller
from gateway.store.repository import Paging
from gateway.store.search import Criteria
from gateway.store.unit_of_work import Work

_RELATED = Paging(100)


@page("/unsettled")
def unsettled(work: Work) -> ResponseReturnValue:
    criteria, errors = criteria_of(work, unsettled=True)
    found = work.payments.search(criteria, paging())
    return render(
        work, "authorize_net/console/unsettled.html", page=found, criteria=criteria, errors=errors
    )


@page("/transactions")
def search(work: Work) -> ResponseReturnValue:
    criteria, errors = criteria_of(work)
    found = None if errors else work.payments.search(criteria, paging())
    return render(
        work, "authorize_net/console/search.html", page=found, criteria=criteria, errors=errors
    )


@page("/review")
def review_queue(work: Work) -> ResponseReturnValue:
    return render(
        work, "console/review.html", page=work.payments.with_status(REVIEW_STATUSES, paging())
    )


@page("/batches")
def batches(work: Work) -> ResponseReturnValue:
    return render(work, "authorize_net/console/batches.html", page=work.batches.page(paging()))


@page("/transactions/<id>")
def transaction(work: Work, id: str) -> ResponseReturnValue:
    return _detail(work, work.payments.fetch(id, "transaction"))


@action("/transactions/<id>/<any(capture, refund):verb>")
def move_amount(work: Work, id: str, verb: str) -> ResponseReturnValue:
    payment = work.payments.fetch(id, "transaction")
    amount = request.form.get("amount", "").strip()
    if error := amount_error(amount):
        return _detail(work, payment, {"amount": error})
    act = manual_actions.capture if verb == "capture" else manual_actions.refund
    result = act(work, current_caller(), payment, amount)
    if not result.succeeded:
        return _detail(work, payment, {"amount": f"{result.text} {sentence(result.explanation)}"})
    report(result)
    return go_to("transaction", id=result.transaction_id or id)


@action("/transactions/<id>/void")
def void(work: Work, id: str) -> ResponseReturnValue:
    report(manual_actions.void(work, current_caller(), work.payments.fetch(id, "transaction")))
    return go_to("transaction", id=id)


@action("/transactions/<id>/<any(approve, decline):verb>")
def review(work: Work, id: str, verb: str) -> ResponseReturnValue:
    payment = work.payments.fetch(id, "transaction")
    try:
        explanation, as_asked = reviews.decide(
            work, current_caller(), payment, approve=verb == "approve"
        )
    except Conflict as conflict:
        flash(str(conflict), "problem")
    else:
        flash(sentence(explanation), "done" if as_asked else "problem")
    return go_to("review_queue") if "queue" in request.form else go_to("transaction", id=id)


@action("/unsettled/<any(capture, void):verb>")
def act_on_several(work: Work, verb: str) -> ResponseReturnValue:
    chosen = [work.payments.fetch(each, "transaction") for each in request.form.getlist("id")]
    act = manual_actions.capture if verb == "capture" else manual_actions.void
    results = [act(work, current_caller(), payment) for payment in chosen]
    left = [result for result in results if result.test or not result.had_effect]
    if done := len(results) - len(left):
        flash(f"{'Captured' if verb == 'capture' else 'Voided'} {done} of {len(results)}.", "done")
    if left:
        others = f" So it went for {len(left) - 1} more; see the journal." if left[1:] else ""
        flash(sentence(left[0].explanation) + others, "problem")
    if not results:
        flash("Tick at least one transaction first.", "problem")
    return go_to("unsettled")


def _detail(
    work: Work, payment: Payment, errors: dict[str, str] | None = None
) -> ResponseReturnValue:
    if payment.order_id:
        return go_to("order", id=payment.order_id)
    if payment.family is Family.CCG:
        return go_to("wallet_refunds")  # It is an unlinked one.
    return render(
        work,
        "authorize_net/console/transaction.html",
        payment=payment,
        reason_text=reasons.wire_text(payment.details["reason_code"]),
        form_fields=FORM_FIELDS.values(),
        group=work.split_tenders.get(payment.split_tender_id or 0),
        refunds=work.payments.search(Criteria(original_id=payment.id), _RELATED).items,
        refundable=payment.captured - work.payments.refunded(payment.id),
        entries=work.journal.search(_RELATED, payment_id=payment.id).items,
        deliveries=work.deliveries.page(_RELATED, payment_id=payment.id).items,
        errors=errors or {},
    )
