"""The Customer Information Manager: searching profiles, showing one, and paying from it."""

from flask import Blueprint, flash, g, request
from flask.typing import ResponseReturnValue

from gateway.authorize_net import manual_actions
from gateway.authorize_net.console.labels import amount_error, report
from gateway.authorize_net.manual_actions import BY_HAND
from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import lookups
from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.profiles.records import PaymentProfile, ShippingAddress
from gateway.authorize_net.requests.field_names import x_names
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.subscriptions import profile_links
from gateway.authorize_net.subscriptions.repositories import Attempts
from gateway.console.formats import sentence
from gateway.console.forms import Errors, problem_flashed
from gateway.console.frame import RELATED, go_to, paging, render
from gateway.ledger.payments import Status
from gateway.ledger.split_tenders import GroupStatus
from gateway.store.search import Criteria
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.context import current_caller

blueprint = Blueprint("profiles", __name__, url_prefix="/<login>")

_PAY = "/profiles/<id>/payment-profiles/<child_id>/<any(charge, refund):verb>"
_INPUTS = {
    "charge": x_names("type amount invoice_num description card_code split_tender_id"),
    "refund": x_names("amount invoice_num description trans_id"),
}


@blueprint.get("/profiles")
def list_profiles(work: UnitOfWork) -> ResponseReturnValue:
    page = lookups.search(work, g.masker.identifier(request.args.get("search", "")[:255]), paging())
    return render(work, "authorize_net/console/profiles.html", page=page)


@blueprint.get("/profiles/<id>")
def profile(work: UnitOfWork, id: str) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    history = work.payments.search(
        Criteria(customer_profile_id=str(found.customer.public_id)), paging()
    )
    digests = (each.instrument.digest for each in found.payment_profiles)
    cards = {digest: work.cards.with_digest(digest) for digest in digests}
    return render(
        work,
        "authorize_net/console/profile.html",
        profile=found,
        history=history,
        cards=cards,
        subscriptions=profile_links.of_customer(work, found.customer),
        count_missed=work.open(Attempts).count_missed,
    )


@blueprint.get(_PAY)
def profile_payment_form(
    work: UnitOfWork, id: str, child_id: str, verb: str, errors: Errors = None
) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    paying = found.fetch(PaymentProfile, child_id)
    criteria = Criteria(
        customer_profile_id=str(found.customer.public_id),
        payment_profile_id=str(paying.public_id),
        status=Status.SETTLED,
    )
    settled = work.payments.search(criteria, RELATED).items
    allows_partial = Settings.of(work.merchant).allow_partial_auth
    return render(
        work,
        "authorize_net/console/profile_payment.html",
        profile=found,
        paying=paying,
        verb=verb,
        typed=request.form or {"x_allow_partial_auth": allows_partial},
        held_groups=work.split_tenders.page(RELATED, status=GroupStatus.HELD).items,
        refundable=[each for each in settled if each.is_refundable],
        errors=errors,
    )


@blueprint.post(_PAY)
def pay_from_profile(work: UnitOfWork, id: str, child_id: str, verb: str) -> ResponseReturnValue:
    found, typed = lookups.fetch(work, id), request.form
    if error := amount_error(typed.get("x_amount", "")):
        return profile_payment_form(work, id, child_id, verb, {"x_amount": error})
    address = found.fetch(ShippingAddress, typed["address"]) if typed.get("address") else None
    payer = Payer(found.customer, found.fetch(PaymentProfile, child_id), address)
    fields = {name: typed.get(name, "") for name in _INPUTS[verb]}
    fields |= {"x_allow_partial_auth": typed.get("x_allow_partial_auth", "FALSE")}
    fields |= {"x_type": "CREDIT"} if verb == "refund" else {}
    sent = read_request(
        Form(fields.items(), is_decoded=True), work.merchant, BY_HAND, payer.stored()
    )
    result = manual_actions.carry_out(work, current_caller(), sent)
    if not result.succeeded:
        errors = result.errors_by_field | {"": f"{result.text} {sentence(result.explanation)}"}
        return profile_payment_form(work, id, child_id, verb, errors)
    report(result)
    return go_to("profiles.profile", id=id)


@blueprint.post("/profiles/<id>/delete")
def delete_customer_profile(work: UnitOfWork, id: str) -> ResponseReturnValue:
    customer = lookups.fetch(work, id).customer
    with problem_flashed(CallError):
        profile_links.delete_customer(work, customer)
        flash(sentence(f"{customer.label} was deleted"), "done")
        return go_to("profiles.list_profiles")
    return go_to("profiles.profile", id=id)


@blueprint.post("/profiles/<id>/<any('payment-profiles', addresses):kind>/<child_id>/delete")
def delete_from_profile(work: UnitOfWork, id: str, kind: str, child_id: str) -> ResponseReturnValue:
    found = lookups.fetch(work, id)
    record = found.fetch(ShippingAddress if kind == "addresses" else PaymentProfile, child_id)
    with problem_flashed(CallError):
        profile_links.delete_child(work, found.customer, record)
        flash(sentence(f"{record.label} was deleted"), "done")
    return go_to("profiles.profile", id=id)
