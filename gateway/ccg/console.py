"""The wallet API's payments and refunds, and the wallets that pay for them."""

from typing import Any

from flask import flash, request
from flask.typing import ResponseReturnValue
from marshmallow import ValidationError

from gateway.authorize_net.console.labels import sentence
from gateway.ccg import allocation_events, wallets
from gateway.ccg.customers import Customer
from gateway.ccg.explanations import explain
from gateway.ccg.records import Refund, WalletPayment
from gateway.ccg.wallets import WalletMethod
from gateway.console.frame import action, go_to, load, messages_of, page, paging, render
from gateway.errors import Conflict
from gateway.privacy import UUID
from gateway.services.gateway import current_caller
from gateway.store.unit_of_work import Work

_TYPED = ("type", "behaviour", "balance", "nickname")


@page("/wallet-payments")
def wallet_payments(work: Work) -> ResponseReturnValue:
    return render(work, "ccg/console/payments.html", page=work.orders(WalletPayment).page(paging()))


@page("/wallet-refunds")
def wallet_refunds(work: Work) -> ResponseReturnValue:
    return render(work, "ccg/console/refunds.html", page=work.documents(Refund).page(paging()))


@action(f"/orders/<id>/<allocation_id>/<any({', '.join(allocation_events.Event)}):event>")
def cause_event(work: Work, id: str, allocation_id: str, event: str) -> ResponseReturnValue:
    try:
        payment = allocation_events.cause(
            work, current_caller(), allocation_id, allocation_events.Event(event)
        )
    except Conflict as conflict:
        flash(str(conflict), "problem")
    else:
        flash(sentence(explain(payment)), "done")
    return go_to("order", id=id)


@page("/wallets")
def list_wallets(work: Work) -> ResponseReturnValue:
    return _list(work, {})


@action("/wallets")
def add_wallet_method(work: Work) -> ResponseReturnValue:
    typed: dict[str, Any] = {name: request.form.get(name, "").strip() for name in _TYPED}
    customer = request.form.get("customer", "").strip()
    if not customer:
        return _list(work, {"customer": "Give an hsid, which is a UUID, or an enterprise ID."})
    typed["customer"] = {"hsid" if UUID.fullmatch(customer) else "enterpriseId": customer}
    try:
        wanted = wallets.NewMethodSchema().load({k: v for k, v in typed.items() if v})
    except ValidationError as error:
        errors = messages_of(error)
        return _list(
            work, {name.replace("enterpriseId", "customer"): errors[name] for name in errors}
        )
    method = wallets.create(work, **wanted)
    flash(f"The method {method.public_id} is in the wallet.", "done")
    return go_to("list_wallets")


@action("/wallets/<id>")
def change_wallet_method(work: Work, id: str) -> ResponseReturnValue:
    method = wallets.require(work, id)
    changes, errors = load(wallets.MethodChangesSchema(), request.form)
    try:
        wallets.change(work, method, changes)
    except ValidationError as error:
        errors = messages_of(error)
    if errors:
        flash(" ".join(f"{name.capitalize()}: {text}" for name, text in errors.items()), "problem")
    else:
        flash(f"The method ending {method.last_four} was changed.", "done")
    return go_to("list_wallets")


@action("/wallets/<id>/remove")
def remove_wallet_method(work: Work, id: str) -> ResponseReturnValue:
    work.documents(WalletMethod).remove(wallets.require(work, id))
    return go_to("list_wallets")


def _list(work: Work, errors: dict[str, str]) -> ResponseReturnValue:
    found = work.documents(Customer).page(paging())
    return render(
        work,
        "ccg/console/wallets.html",
        page=found,
        wallet_of=lambda customer: wallets.wallet_of(work, customer.public_id),
        funds_of=lambda method: wallets.funds_of(work, method),
        wallets=wallets,
        behaviours={each.value: each.value for each in wallets.Behaviour},
        errors=errors,
    )
