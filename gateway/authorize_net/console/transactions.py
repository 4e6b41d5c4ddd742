"""Pages that list and search transactions, show one, and capture, void or refund it."""

from datetime import date, datetime, time, timedelta

from flask import Blueprint, flash, request
from flask.typing import ResponseReturnValue
from marshmallow import Schema, ValidationError, fields
from marshmallow.validate import Range, Regexp

from gateway.authorize_net import manual_actions, reasons
from gateway.authorize_net.console import labels
from gateway.authorize_net.console.labels import amount_error, report
from gateway.authorize_net.manual_actions import BY_HAND
from gateway.authorize_net.profiles.repositories import Customers
from gateway.authorize_net.settings.form_fields import FORM_FIELDS
from gateway.authorize_net.settings.fraud import FRAUD_ACTIONS
from gateway.authorize_net.settings.transactions import AVS_RESULTS, CARD_CODE_RESULTS
from gateway.authorize_net.transactions import constructors
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.vocabulary import FAMILY
from gateway.console.formats import money, sentence
from gateway.console.forms import Errors, load
from gateway.console.frame import RELATED, go_to, paging, render
from gateway.console.hits import read_amount
from gateway.console.merchant_work import commit_work
from gateway.ledger.money import parse_amount
from gateway.ledger.payments import Payment, Status
from gateway.ledger.settlement import BatchStatus
from gateway.services import split_tenders
from gateway.store.search import SORT_KEYS, Criteria, WantedAmount
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Choice, Parsed, Text, Whole
from gateway.web.context import current_caller, current_gateway

blueprint = Blueprint("transactions", __name__, url_prefix="/<login>")


@blueprint.get("/unsettled")
def unsettled(work: UnitOfWork) -> ResponseReturnValue:
    criteria, errors = criteria_of(work, unsettled=True)
    found = work.payments.search(criteria, paging())
    template = "authorize_net/console/unsettled.html"
    return render(work, template, page=found, criteria=criteria, errors=errors)


@blueprint.get("/transactions")
def search(work: UnitOfWork) -> ResponseReturnValue:
    criteria, errors = criteria_of(work)
    found = None if errors else work.payments.search(criteria, paging())
    template = "authorize_net/console/search.html"
    return render(work, template, page=found, criteria=criteria, errors=errors)


@blueprint.get("/batches")
def batches(work: UnitOfWork) -> ResponseReturnValue:
    return render(work, "authorize_net/console/batches.html", page=work.batches.page(paging()))


@blueprint.post("/settle")
def settle(work: UnitOfWork) -> ResponseReturnValue:
    commit_work()  # Settling takes the lock again, in short turns that let other requests in.
    batches = current_gateway().settle(work.merchant.login)
    for batch in batches:
        charges, refunds = money(batch.charge_total), money(batch.refund_total)
        returns = f", {money(batch.return_total)} in returns" if batch.return_count else ""
        totals = f"{charges} in charges{returns} and {refunds} in refunds ({batch.currency})"
        if batch.status is BatchStatus.FAILED:
            flash(f"Batch {batch.id} failed to settle {totals}, as a fault ordered.", "problem")
        else:
            flash(f"Batch {batch.id} settled {totals}.", "done")
    if not batches:
        flash("Nothing was waiting to settle. Held payments and open authorizations stay.", "note")
    return go_to("transactions.batches")


@blueprint.post("/transactions/<id>/<any(capture, refund):verb>")
def move_amount(work: UnitOfWork, id: str, verb: str) -> ResponseReturnValue:
    payment = work.payments.fetch(id, "transaction")
    amount = request.form.get("amount", "").strip()
    if error := amount_error(amount):
        return show_payment(work, payment, {"amount": error})
    cents = parse_amount(amount) if amount else None
    if verb == "capture" and (cents != 0 or not payment.authorized):  # The wire reads 0 as "all".
        sent = constructors.capture(payment, BY_HAND, cents)
    elif cents:
        sent = constructors.refund(payment, BY_HAND, cents)
    else:
        return show_payment(work, payment, {"amount": "Give an amount above 0.00."})
    result = manual_actions.carry_out(work, current_caller(), sent)
    if not result.succeeded:
        error = f"{result.text} {sentence(result.explanation)}"
        return show_payment(work, payment, {"amount": error})
    report(result)
    return go_to("payments.transaction", id=result.transaction_id or id)


@blueprint.post("/transactions/<id>/void")
def void(work: UnitOfWork, id: str) -> ResponseReturnValue:
    sent = constructors.void(work.payments.fetch(id, "transaction"), BY_HAND)
    report(manual_actions.carry_out(work, current_caller(), sent))
    return go_to("payments.transaction", id=id)


@blueprint.post("/unsettled/<any(capture, void):verb>")
def act_on_several(work: UnitOfWork, verb: str) -> ResponseReturnValue:
    chosen = [work.payments.fetch(each, "transaction") for each in request.form.getlist("id")]
    build = constructors.capture if verb == "capture" else constructors.void
    results = [
        manual_actions.carry_out(work, current_caller(), build(each, BY_HAND)) for each in chosen
    ]
    left = [result for result in results if result.test or not result.had_effect]
    if done := len(results) - len(left):
        flash(f"{'Captured' if verb == 'capture' else 'Voided'} {done} of {len(results)}.", "done")
    if left:
        others = f" {len(left) - 1} more failed too; see the journal." if left[1:] else ""
        flash(sentence(left[0].explanation) + others, "problem")
    if not results:
        flash("Tick at least one transaction first.", "problem")
    return go_to("transactions.unsettled")


def show_payment(work: UnitOfWork, payment: Payment, errors: Errors = None) -> ResponseReturnValue:
    details = PaymentDetails(payment)
    if payment.family != FAMILY:
        return go_to("payments.transaction", id=payment.id)
    later = work.payments.search(Criteria(original_id=payment.id), RELATED).items
    original = work.payments.get(payment.original_id)
    group = work.split_tenders.get((original or payment).split_tender_id)
    return render(
        work,
        "authorize_net/console/transaction.html",
        payment=payment,
        reason_text=reasons.wire_text(details.reason_code),
        has_profile=_has_profile(work, payment),
        form_fields=FORM_FIELDS.values(),
        avs_results=AVS_RESULTS,
        card_code_results=CARD_CODE_RESULTS,
        fraud_actions=FRAUD_ACTIONS,
        group=group,
        overpaid=group and split_tenders.overpaid(work, group),
        refunds=[each for each in later if each.status is not Status.RETURNED_ITEM],
        refundable=payment.left_to_refund(work.payments.refunded(payment.id)),
        entries=work.journal.search(RELATED, payment_id=payment.id).items,
        deliveries=work.deliveries.page(RELATED, payment_id=payment.id).items,
        errors=errors,
    )


def _has_profile(work: UnitOfWork, payment: Payment) -> bool:
    """Tell whether its customer profile still exists. Another may have taken a deleted one's id."""
    id = PaymentDetails(payment).customer_profile_id
    if not (id and work.open(Customers).with_public_id(id)):
        return False
    linked = Criteria(id=payment.id, customer_profile_id=str(id))
    return bool(work.payments.search(linked, RELATED).items)


def _day() -> fields.Date:
    return fields.Date(
        validate=Range(date(1970, 1, 2), date(9001, 1, 1)),
        error_messages={"invalid": "Give a date such as 2030-01-15."},
    )


class _Amount(Parsed[WantedAmount]):
    def parse(self, text: str) -> WantedAmount:
        if amount := read_amount(text):
            return amount
        raise ValidationError("Give an amount such as 25.00.")


class SearchSchema(Schema):
    id = Whole()
    split_tender_id = Whole()
    batch_id = Whole()
    invoice_num = Text()
    cust_id = Text()
    first_name = Text()
    last_name = Text()
    email = Text()
    amount = _Amount()
    last_four = Text(validate=Regexp(r"[Xx*]*[0-9]{1,4}\Z", error="Give the last four digits."))
    status = Choice(labels.STATUSES)
    paid_by = Choice(labels.PAID_BY)
    unsettled = fields.Boolean()
    settled_from = _day()
    settled_to = _day()
    sort = Choice(SORT_KEYS)
    ascending = fields.Boolean()


def criteria_of(work: UnitOfWork, **fixed: str | int) -> tuple[Criteria, dict[str, str]]:
    """Read the request's query. Returns the criteria, and a message for each invalid value."""
    values, errors = load(SearchSchema(), request.args)

    def start_of(day: date) -> datetime:
        return datetime.combine(day, time(), work.merchant.settings.time_zone)

    if "settled_from" in values:
        values["settled_from"] = start_of(values["settled_from"])
    if "settled_to" in values:
        values["settled_before"] = start_of(values.pop("settled_to") + timedelta(days=1))
    if "last_four" in values:
        values["last_four"] = values["last_four"].lstrip("Xx*")
    if values.get("status") == Status.SETTLED:  # The vendor shows a returned eCheck as settled.
        values["status"] = [Status.SETTLED, Status.RETURNED]
    values |= fixed
    return Criteria(**values), errors
