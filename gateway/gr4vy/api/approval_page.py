"""The approval page that simulates PayPal, Afterpay and Zip. Only its secret URL guards it."""

from urllib.parse import urlencode

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue

from gateway.errors import NotFound
from gateway.gr4vy import payment_methods, transactions
from gateway.gr4vy.api.protocol import PREFIX
from gateway.gr4vy.records import REDIRECT_METHODS, StoredMethod, Transaction
from gateway.gr4vy.transactions import explain
from gateway.services import orders
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.context import current_caller
from gateway.web.shopper_pages import pages_url, shopper_page, shopper_view, shoppers_work

_PAGES = f"{PREFIX}/approvals"

blueprint = Blueprint("gr4vy_approval", __name__)


def base_url(work: UnitOfWork) -> str:
    return pages_url(work, _PAGES)


@blueprint.route(f"{_PAGES}/<login>/<id>", methods=["GET", "POST"])
@shopper_view
def approve(login: str, id: str) -> ResponseReturnValue:
    with shoppers_work(login) as work:
        if stored := work.documents(StoredMethod).find(id):
            return _approve_storing(work, stored)
        return _approve_payment(work, work.orders(Transaction).require(id, "transaction"))


def _approve_payment(work: UnitOfWork, transaction: Transaction) -> ResponseReturnValue:
    if transaction.redirect_url is None:
        raise NotFound
    if transaction.awaits_approval:
        if not (decision := _decision()):
            return _page(work, transaction.method, transaction)
        transactions.decide_approval(work, transaction, approved=decision == "Approve")
        summary = f"The buyer chose {decision}"
        orders.journal(work, transaction, summary, explain(transaction), current_caller())
    return _go_back(transaction.redirect_url, "transaction", transaction)


def _approve_storing(work: UnitOfWork, stored: StoredMethod) -> ResponseReturnValue:
    if stored.redirect_url is None:
        raise NotFound
    if stored.awaits_approval:
        if not (decision := _decision()):
            return _page(work, stored.source["method"], None)
        payment_methods.decide_approval(work, stored, approved=decision == "Approve")
        explanation = payment_methods.explain(stored)
        orders.journal(work, None, f"The buyer chose {decision}", explanation, current_caller())
    return _go_back(stored.redirect_url, "payment_method", stored)


def _decision() -> str | None:
    return {"approve": "Approve", "decline": "Decline"}.get(request.form.get("decision", ""))


def _page(work: UnitOfWork, method: str, transaction: Transaction | None) -> str:
    template, provider = "gr4vy/api/approval_page.html", REDIRECT_METHODS[method]
    return shopper_page(work, template, transaction=transaction, provider=provider)


def _go_back(url: str, noun: str, record: Transaction | StoredMethod) -> ResponseReturnValue:
    """Redirect to the merchant with the result, with and without the older `gr4vy_` prefix."""
    values = {f"{noun}_id": record.public_id, f"{noun}_status": record.status}
    values |= {f"gr4vy_{name}": value for name, value in values.items()}
    address, mark, fragment = url.partition("#")
    query = f"{'&' if '?' in address else '?'}{urlencode(values)}"
    return redirect(f"{address}{query}{mark}{fragment}", 303)
