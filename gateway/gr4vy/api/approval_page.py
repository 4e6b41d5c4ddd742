"""The approval page that simulates PayPal, Afterpay and Zip. Only its secret URL guards it."""

from urllib.parse import urlencode

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue

from gateway.errors import NotFound
from gateway.gr4vy import payment_methods, transactions
from gateway.gr4vy.api.protocol import PREFIX
from gateway.gr4vy.records import REDIRECT_METHODS, StoredMethod, Transaction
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
        stored = work.documents(StoredMethod).find(id)
        record = stored or work.orders(Transaction).require(id, "transaction")
        if record.redirect_url is None:
            raise NotFound
        if record.awaits_approval:
            if (decision := request.form.get("decision", "")) not in ("approve", "decline"):
                return shopper_page(
                    work,
                    "gr4vy/api/approval_page.html",
                    transaction=None if stored else record,
                    provider=REDIRECT_METHODS[(record.source or {})["method"]],
                )
            _decide(work, record, decision)
        return _go_back(record.redirect_url, "payment_method" if stored else "transaction", record)


def _decide(work: UnitOfWork, record: Transaction | StoredMethod, decision: str) -> None:
    summary, approved = f"The buyer chose {decision.capitalize()}", decision == "approve"
    if isinstance(record, Transaction):
        transactions.decide_approval(work, record, approved=approved)
        orders.journal(work, record, summary, transactions.explain(record), current_caller())
    else:
        payment_methods.decide_approval(work, record, approved=approved)
        orders.journal(work, None, summary, payment_methods.explain(record), current_caller())


def _go_back(url: str, noun: str, record: Transaction | StoredMethod) -> ResponseReturnValue:
    """Redirect to the merchant with the result, with and without the older `gr4vy_` prefix."""
    values = {f"{noun}_id": record.public_id, f"{noun}_status": record.status}
    values |= {f"gr4vy_{name}": value for name, value in values.items()}
    address, mark, fragment = url.partition("#")
    query = f"{'&' if '?' in address else '?'}{urlencode(values)}"
    return redirect(f"{address}{query}{mark}{fragment}", 303)
