"""The hosted page of a checkout session. Only its secret URL guards it."""

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue

from gateway.ccg import payments, sessions
from gateway.ccg.api.protocol import PREFIX
from gateway.ccg.explanations import explain
from gateway.ccg.records import Session, State, WalletPayment
from gateway.ccg.settings import WalletSettings
from gateway.errors import Rejected
from gateway.fields import JsonObject, moment_text
from gateway.ledger.instruments import BRAND_NAMES, parse_card_number, parse_expiry
from gateway.ledger.money import format_amount, parse_amount
from gateway.privacy import mask_card_numbers
from gateway.services import orders
from gateway.services.callers import Caller
from gateway.store.records import Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.text import capitalized
from gateway.web.context import current_caller, current_gateway
from gateway.web.shopper_pages import pages_url, shopper_page, shopper_view

_PAGES = f"{PREFIX}/checkout"
_WHOLE_FORM = ""

Errors = dict[str, str]  # By form field.

blueprint = Blueprint("ccg_checkout", __name__)


def url_of(work: UnitOfWork, session: Session) -> str:
    return pages_url(work, _PAGES) + session.public_id


@blueprint.route(f"{_PAGES}/<login>/<id>", methods=["GET", "POST"])
@shopper_view
def checkout(login: str, id: str) -> ResponseReturnValue:
    attempt = request.form.get("attempt")
    with current_gateway().work(login) as work:
        session = work.documents(Session).require(id, "session")
        if request.method != "POST":
            return _page(work, session, {})
        # A double click, or a page from before the latest attempt, changes nothing.
        is_current = session.status == State.CREATED and attempt == str(session.order_id or 0)
        if is_current and (errors := _submit(work, session, current_caller())):
            return _page(work, session, errors), 422
        return redirect(request.script_root + request.path, 303)


def _submit(work: UnitOfWork, session: Session, caller: Caller) -> Errors:
    if request.form.get("action") == "cancel":
        undone = sessions.abandon(work, session, State.CANCELLED)
        explanation = explain(undone) if undone else "nothing was paid"
        orders.journal(work, undone, "The customer cancelled a checkout", explanation, caller)
        return {}
    errors: Errors = {}
    try:
        if "number" in request.form:
            payment = _pay_by_new_card(work, session, errors)
        else:
            payment = _pay_from_wallet(work, session, caller, errors)
    except Rejected as rejected:
        why = rejected.advice or str(rejected).removesuffix(".")
        orders.journal(work, None, "A checkout was refused", why, caller, Verdict.ERROR)
        return {_WHOLE_FORM: f"{capitalized(why)}."}
    if payment:
        summary = "The customer submitted a checkout"
        orders.journal(work, payment, summary, explain(payment), caller, Verdict.DONE)
    return errors


def _pay_from_wallet(
    work: UnitOfWork, session: Session, caller: Caller, errors: Errors
) -> WalletPayment | None:
    shares: dict[str, int] = {}
    for method in sessions.offered_methods(work, session):
        try:
            if amount := parse_amount(request.form.get(method.public_id, "").strip() or "0"):
                shares[method.public_id] = amount
        except ValueError as error:
            errors[method.public_id] = str(error)
    if errors:
        return None
    consent = _consent_details(work, caller) if "consent" in request.form else None
    is_abandoned = request.form.get("action") == "leave"
    return sessions.pay(work, session, shares, consent, is_abandoned=is_abandoned)


def _pay_by_new_card(work: UnitOfWork, session: Session, errors: Errors) -> WalletPayment | None:
    try:
        number = parse_card_number(request.form["number"])
    except ValueError as error:
        errors["number"] = f"A card number {error}."
    try:
        expiry = parse_expiry(request.form.get("expiry", ""))
    except ValueError:
        errors["expiry"] = "Give a month such as 12/35."
    return None if errors else sessions.pay_by_new_card(work, session, number, expiry)


def _consent_details(work: UnitOfWork, caller: Caller) -> JsonObject:
    browser = mask_card_numbers(request.headers.get("User-Agent", "")[:1000])
    details = {"type": "WEB", "web": {"ipAddress": caller.address, "userAgent": browser}}
    return {"collectionTimestamp": moment_text(work.now), "collectionDetails": details}


def _page(work: UnitOfWork, session: Session, errors: Errors) -> str:
    methods = sessions.offered_methods(work, session)
    unusable = {each.public_id for each in methods if payments.why_unusable(work, each)}
    usable = [each.public_id for each in methods if each.public_id not in unusable]
    suggested = dict.fromkeys(usable[:1], format_amount(session.terms["amount"]))
    return shopper_page(
        work,
        "ccg/api/checkout_page.html",
        checkout=session,
        payment=work.orders(WalletPayment).get(session.order_id),
        methods=methods if usable else [],
        unusable=unusable,
        typed=request.form if errors else suggested,
        errors=errors,
        may_split=WalletSettings.of(work.merchant).split_tender_enabled and len(usable) > 1,
        brands=BRAND_NAMES,
        declined_card=sessions.DECLINED_CARD,
    )
