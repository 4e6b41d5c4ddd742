"""Merchant Interface pages for wallet payments, refunds and wallets."""

from collections.abc import Iterator
from http import HTTPStatus

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue
from marshmallow import ValidationError

from gateway.ccg import allocation_events, create_payment, sessions, wallets
from gateway.ccg.allocation_events import Event
from gateway.ccg.api import checkout_page
from gateway.ccg.api.protocol import WalletApi
from gateway.ccg.api.schemas import PaymentSchema, SessionSchema
from gateway.ccg.customers import Customer
from gateway.ccg.explanations import explain, verdict
from gateway.ccg.records import Refund, Session, WalletPayment
from gateway.ccg.wallets import WalletMethod
from gateway.console import curl, formats
from gateway.console.formats import sentence
from gateway.console.forms import (
    Errors,
    errors_shown_on,
    load_form,
    load_masked,
    messages_of,
    problem_flashed,
)
from gateway.console.frame import RELATED, ConsoleSection, go_to, paging, render
from gateway.console.hits import Hit, Lookup, Wanted, hit, order_lookups
from gateway.console.payments import render_order
from gateway.console.settings_form import OTHER_APIS, SettingsPage
from gateway.ledger.instruments import Method
from gateway.ledger.orders import new_public_id
from gateway.merchants.merchant import Merchant
from gateway.services import orders
from gateway.store.records import JournalEntry
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.card_numbers import UUID
from gateway.values.fields import JsonObject
from gateway.web.context import current_caller

blueprint = Blueprint("ccg", __name__, url_prefix="/<login>")

_FORM_FIELDS = ("type", "behaviour", "balance", "nickname")


@blueprint.get("/wallet-payments")
def wallet_payments(work: UnitOfWork) -> ResponseReturnValue:
    return render(work, "ccg/console/payments.html", page=work.orders(WalletPayment).page(paging()))


@blueprint.post("/wallet-payments/try")
def try_wallet_payment(work: UnitOfWork) -> ResponseReturnValue:
    """Pay 90.00 with two new cards of a new customer."""
    terms, customer, cards = _prepare_trial(work)
    shares = [
        {"paymentMethodId": card.public_id, "amount": amount}
        for card, amount in zip(cards, (65_00, 25_00), strict=True)
    ]
    with problem_flashed():
        body = PaymentSchema().load(terms | {"customer": customer, "paymentAllocations": shares})
        payment, _ = create_payment.submit(work, body, source=None)
        orders.journal(work, payment, "A trial payment", explain(payment), current_caller())
        return go_to("payments.order", id=payment.id)
    return go_to("ccg.wallet_payments")


@blueprint.post("/wallet-payments/try-checkout")
def try_wallet_checkout(work: UnitOfWork) -> ResponseReturnValue:
    """Open a checkout of 90.00 for a new customer, who also has a card that is declined."""
    terms, customer, _ = _prepare_trial(work)
    declined = {"behaviour": wallets.Behaviour.DECLINE, "nickname": "Always declined"}
    wallets.create(work, {"customer": customer, "type": "CARD", "brand": "discover", **declined})
    with problem_flashed():
        body = SessionSchema().load({"payment": terms, "customer": customer})
        session = sessions.create(work, body, with_wallet=True, source=None)
        session.console_url = url_for("console.ccg.wallet_payments")
        work.documents(Session).save(session)
        why = f"the {session.mode} session is {session.status}"
        orders.journal(work, None, "A trial checkout", why, current_caller())
        return redirect(checkout_page.url_of(work, session), HTTPStatus.SEE_OTHER)
    return go_to("ccg.wallet_payments")


@blueprint.get("/wallet-refunds")
def wallet_refunds(work: UnitOfWork) -> ResponseReturnValue:
    return render(work, "ccg/console/refunds.html", page=work.documents(Refund).page(paging()))


@blueprint.post(f"/orders/<id>/<allocation_id>/<any({', '.join(Event)}):event>")
def cause_event(work: UnitOfWork, id: str, allocation_id: str, event: str) -> ResponseReturnValue:
    with problem_flashed():
        payment = allocation_events.cause(work, current_caller(), allocation_id, Event(event))
        flash(sentence(explain(payment)), "done")
    return go_to("payments.order", id=id)


@blueprint.get("/wallets")
def list_wallets(work: UnitOfWork, errors: Errors = None) -> ResponseReturnValue:
    if errors and "enterpriseId" in errors:  # The form calls this input `customer`.
        errors["customer"] = errors.pop("enterpriseId")
    return render(
        work,
        "ccg/console/wallets.html",
        page=work.documents(Customer).page(paging()),
        wallet_of=lambda customer: wallets.wallet_of(work, customer.public_id),
        funds_of=lambda method: wallets.funds_of(work, method),
        wallets=wallets,
        behaviours={each.value: each.value for each in wallets.Behaviour},
        errors=errors,
    )


@blueprint.post("/wallets")
@errors_shown_on(list_wallets)
def add_wallet_method(work: UnitOfWork) -> ResponseReturnValue:
    form: JsonObject = {name: request.form.get(name, "").strip() for name in _FORM_FIELDS}
    customer = request.form.get("customer", "").strip()
    if not customer:
        raise ValidationError({"customer": ["Give an hsid, which is a UUID, or an enterprise ID."]})
    form["customer"] = {"hsid" if UUID.fullmatch(customer) else "enterpriseId": customer}
    entry = load_masked(
        wallets.NewMethodSchema(), {name: value for name, value in form.items() if value}
    )
    method = wallets.create(work, entry)
    flash(f"The method {method.public_id} is in the wallet.", "done")
    return go_to("ccg.list_wallets")


@blueprint.post("/wallets/<id>")
def change_wallet_method(work: UnitOfWork, id: str) -> ResponseReturnValue:
    method = wallets.require(work, id)
    try:
        wallets.change(work, method, load_form(wallets.MethodChangesSchema(), request.form))
        flash(f"The method ending {method.last_four} was changed.", "done")
    except ValidationError as error:
        messages = (f"{name.capitalize()}: {text}" for name, text in messages_of(error).items())
        flash(" ".join(messages), "problem")
    return go_to("ccg.list_wallets")


@blueprint.post("/wallets/<id>/remove")
def remove_wallet_method(work: UnitOfWork, id: str) -> ResponseReturnValue:
    work.documents(WalletMethod).remove(wallets.require(work, id))
    return go_to("ccg.list_wallets")


def _prepare_trial(work: UnitOfWork) -> tuple[JsonObject, JsonObject, list[WalletMethod]]:
    """Return a trial payment's terms, its new customer, and the two cards of that customer."""
    reference = f"TRY-{new_public_id()[:8]}"
    customer: JsonObject = {"enterpriseId": reference}
    cards = [
        wallets.create(work, {"customer": customer, "type": "CARD", "brand": brand})
        for brand in ("visa", "mastercard")
    ]
    return {"merchantTransactionId": reference, "amount": 90_00}, customer, cards


def _show_order(work: UnitOfWork, order_id: int) -> ResponseReturnValue | None:
    payment = work.orders(WalletPayment).get(order_id)
    if payment is None:
        return None
    refunds = work.documents(Refund).page(RELATED, owner=payment.public_id).items
    own = [refund for refund in refunds if refund.order_id == payment.id]
    return render_order(
        work,
        "ccg/console/payment.html",
        payment,
        explanation=explain(payment),
        refunds=own,
        events=allocation_events,
    )


def _search(work: UnitOfWork, wanted: Wanted) -> Iterator[Lookup]:
    yield from order_lookups(work, WalletPayment, wanted, "Wallet Payments")
    for kind, noun in ((Refund, "refund"), (Session, "checkout session")):
        stored = work.documents(kind)
        found = stored.find(wanted.text) or stored.with_reference(wanted.text)
        if isinstance(found, Refund | Session) and found.order_id:
            detail = f"Its {noun} is {found.status}"
            payment = hit(wanted.shown, detail, "payments.order", id=found.order_id)
            yield Lookup.of("Wallet Payments", noun, [payment])
        elif isinstance(found, Session):
            checkout = Hit(wanted.shown, found.status, checkout_page.url_of(work, found))
            yield Lookup.of("Wallet Checkouts", "ID or reference", [checkout])
        elif isinstance(found, Refund):
            refund = hit(wanted.shown, found.status, "ccg.wallet_refunds")
            yield Lookup.of("Wallet Refunds", "ID or reference", [refund])
    if method := work.documents(WalletMethod).find(wanted.text):
        name = formats.instrument_name(method.instrument)
        yield Lookup.of("Wallets", "method ID", [hit(name, method.behaviour, "ccg.list_wallets")])


def _as_curl(entry: JournalEntry, merchant: Merchant | None) -> str | None:
    merchant_id = merchant.public_id if merchant else curl.variable("MERCHANT_ID")
    headers = (curl.bearer_header(), f"X-Merchant-Id: {merchant_id}")
    return curl.for_json_api(entry, WalletApi.ROOTS, *(("-H", each) for each in headers))


def _tone(status: str) -> str:
    """Choose the colour of a status's badge."""
    return {"ROLLED_BACK": "", "CANCELLED": "", "AUTHORIZED": "note"}.get(status, verdict(status))


_SETTINGS_PAGE = SettingsPage(
    OTHER_APIS,
    "Wallet API",
    "CCG: what may be split, how long things take, tokens and webhooks.",
    """split_tender_enabled split_pre_auth split_bank_accounts enabled_method_types
        manufacturer_cards_enabled duplicate_id processing_delay_seconds ach_settlement_days
        session_timeout_minutes wallet_customer_creation_fails wallet_tokens
        wallet_webhook_url wallet_webhook_token""",
)
SECTION = ConsoleSection(
    family=WalletPayment.KIND,
    blueprints=(blueprint,),
    menu={"Other APIs": {"ccg.wallet_payments": "Wallets"}},
    tabs={
        "ccg.wallet_payments": "Payments",
        "ccg.wallet_refunds": "Refunds",
        "ccg.list_wallets": "Customers",
    },
    card_lists={Method.BANK_ACCOUNT: "ccg.list_wallets"},
    search=_search,
    as_curl=_as_curl,
    settings_pages=(_SETTINGS_PAGE,),
    context={"wallet_tone": _tone},
    show_payment=lambda _work, _unlinked_refund: go_to("ccg.wallet_refunds"),
    show_order=_show_order,
)
