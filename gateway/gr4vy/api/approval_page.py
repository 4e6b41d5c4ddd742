"""The approval page that simulates PayPal, Afterpay and Zip. Only its secret URL guards it."""

from urllib.parse import urlencode

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue

from gateway.errors import NotFound
from gateway.gr4vy import transactions
from gateway.gr4vy.api.protocol import PREFIX
from gateway.gr4vy.records import REDIRECT_METHODS, Transaction
from gateway.gr4vy.transactions import explain
from gateway.services import orders
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.context import current_caller, current_gateway
from gateway.web.shopper_pages import pages_url, shopper_page, shopper_view

_PAGES = f"{PREFIX}/approvals"

blueprint = Blueprint("gr4vy_approval", __name__)


def base_url(work: UnitOfWork) -> str:
    return pages_url(work, _PAGES)


@blueprint.route(f"{_PAGES}/<login>/<id>", methods=["GET", "POST"])
@shopper_view
def approve(login: str, id: str) -> ResponseReturnValue:
    decision = request.form.get("decision")
    with current_gateway().work(login) as work:
        transaction = work.orders(Transaction).require(id, "transaction")
        if transaction.redirect_url is None:
            raise NotFound
        if transaction.awaits_approval:
            if decision not in ("approve", "decline"):
                provider = REDIRECT_METHODS[transaction.method]
                return shopper_page(
                    work, "gr4vy/api/approval_page.html", transaction=transaction, provider=provider
                )
            transactions.decide_approval(work, transaction, approved=decision == "approve")
            summary = f"The buyer chose {decision.capitalize()}"
            orders.journal(work, transaction, summary, explain(transaction), current_caller())
        return redirect(_return_url(transaction.redirect_url, transaction), 303)


def _return_url(url: str, transaction: Transaction) -> str:
    """Add the result to the merchant's URL, with and without the older `gr4vy_` prefix."""
    values = {"transaction_id": transaction.public_id, "transaction_status": transaction.status}
    values |= {f"gr4vy_{name}": value for name, value in values.items()}
    address, mark, fragment = url.partition("#")
    return f"{address}{'&' if '?' in address else '?'}{urlencode(values)}{mark}{fragment}"
