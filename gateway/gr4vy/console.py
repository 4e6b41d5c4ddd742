"""Merchant Interface pages for gift-card transactions and for issuing gift cards."""

from flask import Blueprint, flash, request, url_for
from flask.typing import ResponseReturnValue

from gateway.console import curl
from gateway.console.formats import balance, sentence
from gateway.console.forms import Errors, errors_shown_on, load_form, problem_flashed
from gateway.console.frame import ConsoleSection, go_to, paging, render
from gateway.console.hits import order_lookups
from gateway.console.payments import render_order
from gateway.console.settings_form import OTHER_APIS, SettingsPage
from gateway.gr4vy import gift_card_issuer, transactions
from gateway.gr4vy.api import approval_page
from gateway.gr4vy.api.protocol import GiftCardApi
from gateway.gr4vy.api.transactions import NewTransactionSchema
from gateway.gr4vy.create_transaction import create_transaction
from gateway.gr4vy.records import Transaction
from gateway.gr4vy.responses import INTENT_OUTCOMES, REDEMPTION_STATUSES, account_id
from gateway.gr4vy.transactions import explain
from gateway.ledger.cards import PrepaidCard
from gateway.ledger.instruments import Method
from gateway.merchants.merchant import Merchant
from gateway.services import orders
from gateway.store.records import JournalEntry
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject
from gateway.web.context import current_caller

blueprint = Blueprint("gr4vy", __name__, url_prefix="/<login>")

_TEST_CARD = "4111111111111111"
_REVIEWED_BUYER = "review@gr4vy.com"


@blueprint.get("/gift-card-transactions")
def gift_transactions(work: UnitOfWork) -> ResponseReturnValue:
    found = work.orders(Transaction).page(paging())
    return render(work, "gr4vy/console/transactions.html", page=found, account_id=account_id(work))


@blueprint.post("/gift-card-transactions/try")
def try_gift_transaction(work: UnitOfWork) -> ResponseReturnValue:
    """Pay an order with a new gift card and, for the rest, a test card or PayPal."""
    gift = gift_card_issuer.create(
        work, {"balance": 2500, "currency": work.merchant.settings.currency}
    )
    with problem_flashed():
        body = NewTransactionSchema().load(_trial_order(work, gift, request.form.get("case")))
        transaction = create_transaction(work, body, approval_page.base_url(work))
        if transaction.redirect_url:  # Only now is there a page of its own to come back to.
            transaction.redirect_url = url_for(
                "console.payments.order", id=transaction.id, _external=True
            )
            orders.save(work, transaction)
        transactions.start(work, transaction, None)
        explanation = explain(transaction)
        orders.journal(work, transaction, "A trial transaction", explanation, current_caller())
        flash(sentence(explanation), "done")
        return go_to("payments.order", id=transaction.id)
    work.cards.remove(gift)
    return go_to("gr4vy.gift_transactions")


@blueprint.get("/gift-cards")
def list_gift_cards(work: UnitOfWork, errors: Errors = None) -> ResponseReturnValue:
    page = work.cards.gifts(paging())
    return render(work, "gr4vy/console/gift_cards.html", page=page, errors=errors)


@blueprint.post("/gift-cards")
@errors_shown_on(list_gift_cards, conflict_field="number")
def issue_gift_card(work: UnitOfWork) -> ResponseReturnValue:
    values = load_form(gift_card_issuer.NewGiftCardSchema(), request.form)
    card = gift_card_issuer.create(work, values)
    flash(f"Gift card {card.last_four} holds {balance(card)}.", "done")
    return go_to("cards.card", id=card.id)


def _trial_order(work: UnitOfWork, gift: PrepaidCard, case: str | None) -> JsonObject:
    """Build a trial's request. The case `review` or `paypal` leaves it waiting for a decision."""
    assert gift.gift is not None
    expiry = f"12/{(work.now.year + 3) % 100:02d}"
    order: JsonObject = {"amount": 5000, "currency": gift.currency, "intent": "capture"}
    order |= {
        "external_identifier": f"TRY-{gift.id}",
        "payment_method": {"method": "card", "number": _TEST_CARD, "expiration_date": expiry},
        "gift_cards": [{"number": gift.number, "pin": gift.gift.pin, "amount": 1800}],
    }
    if case == "review":
        order["buyer"] = {"billing_details": {"email_address": _REVIEWED_BUYER}}
    elif case == "paypal":
        paypal = {"method": "paypal", "country": "US", "currency": gift.currency}
        order["payment_method"] = paypal | {"redirect_url": request.url_root}
    return order


def _show_order(work: UnitOfWork, order_id: int) -> ResponseReturnValue | None:
    found = work.orders(Transaction).get(order_id)
    template = "gr4vy/console/transaction.html"
    return render_order(work, template, found, explanation=explain(found)) if found else None


def _as_curl(entry: JournalEntry, _merchant: Merchant | None) -> str | None:
    headers = (curl.bearer_header(), f"x-gr4vy-merchant-account-id: {entry.login}")
    return curl.for_json_api(entry, GiftCardApi.ROOTS, *(("-H", each) for each in headers))


_SETTINGS_PAGE = SettingsPage(
    OTHER_APIS,
    "Gift-Card API",
    "Gr4vy and Wpay: how gift cards fail, limits, and tokens.",
    """redemption_mode delayed_capture refund_gift_cards_on_review_reject gift_card_limit
        approval_timeout_seconds gift_refund_triggers jwt_check jwt_public_keys""",
)
SECTION = ConsoleSection(
    family=Transaction.KIND,
    blueprints=(blueprint,),
    menu={"Other APIs": {"gr4vy.gift_transactions": "Gift Cards"}},
    tabs={"gr4vy.gift_transactions": "Transactions", "gr4vy.list_gift_cards": "Cards"},
    card_lists={Method.GIFT_CARD: "gr4vy.list_gift_cards"},
    search=lambda work, wanted: order_lookups(work, Transaction, wanted, "Gift-Card Transactions"),
    as_curl=_as_curl,
    settings_pages=(_SETTINGS_PAGE,),
    context={"intent_outcomes": INTENT_OUTCOMES, "redemption_statuses": REDEMPTION_STATUSES},
    show_order=_show_order,
)
