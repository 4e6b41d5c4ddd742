"""The hosted page of a checkout session. Only its secret URL guards it."""

from flask import Blueprint, make_response, redirect, request
from flask.typing import ResponseReturnValue

from gateway.ccg import payments, sessions
from gateway.ccg.api.protocol import PREFIX
from gateway.ccg.create_payment import Mendable, fault_facts
from gateway.ccg.explanations import explain
from gateway.ccg.records import Session, State, WalletPayment
from gateway.ccg.settings import BANK_ACCOUNT, WalletSettings
from gateway.ccg.wallets import WalletMethod
from gateway.errors import ApiError
from gateway.ledger.instruments import BRAND_NAMES, parse_card_number, parse_expiry
from gateway.ledger.money import format_amount, parse_amount
from gateway.services import orders
from gateway.services.callers import Caller
from gateway.store.records import Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject, moment_text
from gateway.values.masking import mask_card_numbers
from gateway.web.context import current_caller
from gateway.web.fault_responses import apply_fault
from gateway.web.json_api import fire_fault
from gateway.web.shopper_pages import pages_url, shopper_page, shopper_view, shoppers_work

_PAGES = f"{PREFIX}/checkout"
_WHOLE_FORM = ""
_CANNOT_BE_PAID = "This payment cannot be made. Go back to the shop to start again."

Errors = dict[str, str]  # The keys are the form's fields.

blueprint = Blueprint("ccg_checkout", __name__)


def url_of(work: UnitOfWork, session: Session) -> str:
    return pages_url(work, _PAGES) + session.public_id


@blueprint.route(f"{_PAGES}/<login>/<id>", methods=["GET", "POST"])
@shopper_view
def checkout(login: str, id: str) -> ResponseReturnValue:
    attempt = request.form.get("attempt")
    with shoppers_work(login) as work:
        session = work.documents(Session).require(id, "session")
        if request.method != "POST":
            return _page(work, session, {})
        # A double click, or a page from before the latest attempt, changes nothing.
        is_current = session.status == State.CREATED and attempt == str(session.order_id or 0)
        if is_current and (errors := _submit(work, session, current_caller())):
            response = make_response(_page(work, session, errors), 422)
        else:
            response = make_response(redirect(request.script_root + request.path, 303))
    return apply_fault(work.fault, response)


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
    except ApiError as rejected:
        why = rejected.advice or str(rejected).removesuffix(".")
        orders.journal(work, None, "A checkout was refused", why, caller, Verdict.ERROR)
        return {_WHOLE_FORM: rejected.remedy if isinstance(rejected, Mendable) else _CANNOT_BE_PAID}
    if payment:
        summary = "The customer submitted a checkout"
        orders.journal(work, payment, summary, explain(payment), caller, Verdict.DONE)
    return errors


def _pay_from_wallet(
    work: UnitOfWork, session: Session, caller: Caller, errors: Errors
) -> WalletPayment | None:
    shares: dict[str, int] = {}
    methods = sessions.offered_methods(work, session)
    for method in methods:
        try:
            if amount := parse_amount(request.form.get(method.public_id, "").strip() or "0"):
                shares[method.public_id] = amount
        except ValueError as error:
            errors[method.public_id] = str(error)
    if errors:
        return None
    consent = _consent_details(work, caller) if "consent" in request.form else None
    is_abandoned = request.form.get("action") == "leave"
    last_four = next((each.last_four for each in methods if each.public_id in shares), "")
    failure = fire_fault(work, lambda: fault_facts(session.terms, last_four))
    return sessions.pay(
        work, session, shares, consent, is_abandoned=is_abandoned, forced_failure=failure
    )


def _pay_by_new_card(work: UnitOfWork, session: Session, errors: Errors) -> WalletPayment | None:
    try:
        number = parse_card_number(request.form["number"])
    except ValueError as error:
        errors["number"] = f"A card number {error}."
    try:
        expiry = parse_expiry(request.form.get("expiry", ""))
    except ValueError:
        errors["expiry"] = "Give a month such as 12/35."
    if errors:
        return None
    failure = fire_fault(work, lambda: fault_facts(session.terms, number[-4:]))
    return sessions.pay_by_new_card(work, session, number, expiry, failure)


def _consent_details(work: UnitOfWork, caller: Caller) -> JsonObject:
    browser = mask_card_numbers(request.headers.get("User-Agent", "")[:1000])
    details = {"type": "WEB", "web": {"ipAddress": caller.address, "userAgent": browser}}
    return {"collectionTimestamp": moment_text(work.now), "collectionDetails": details}


def _is_usable(work: UnitOfWork, session: Session, method: WalletMethod) -> bool:
    cannot_be_held = session.terms["authorizeCard"] and method.type == BANK_ACCOUNT
    return not (cannot_be_held or payments.why_unusable(work, method))


def _may_split(work: UnitOfWork, session: Session) -> bool:
    settings = WalletSettings.of(work.merchant)
    is_allowed = settings.split_pre_auth or not session.terms["authorizeCard"]
    return settings.split_tender_enabled and is_allowed


def _suggested_amounts(
    session: Session, last_try: WalletPayment | None, usable: list[str]
) -> dict[str, str]:
    """Fill in the amounts of the last try, or else put the total on the first method."""
    shares = last_try.allocations if last_try else []
    amounts = {each.method["id"]: each.tender.requested for each in shares}
    kept = {id: format_amount(amounts[id]) for id in usable if id in amounts}
    return kept or dict.fromkeys(usable[:1], format_amount(session.terms["amount"]))


def _page(work: UnitOfWork, session: Session, errors: Errors) -> str:
    methods = sessions.offered_methods(work, session)
    unusable = {each.public_id for each in methods if not _is_usable(work, session, each)}
    usable = [each.public_id for each in methods if each.public_id not in unusable]
    payment = work.orders(WalletPayment).get(session.order_id)
    return shopper_page(
        work,
        "ccg/api/checkout_page.html",
        checkout=session,
        payment=payment,
        methods=methods if usable else [],
        unusable=unusable,
        typed=request.form if errors else _suggested_amounts(session, payment, usable),
        errors=errors,
        may_split=_may_split(work, session) and len(usable) > 1,
        consent_text=sessions.CONSENT_TEXT,
        method_error=payments.METHOD_ERROR,
        brands=BRAND_NAMES,
        declined_card=sessions.DECLINED_CARD,
    )
