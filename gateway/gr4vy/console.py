"""Merchant Interface pages for gift-card transactions and for issuing gift cards."""

from flask import flash, request
from flask.typing import ResponseReturnValue

from gateway.console.formats import balance
from gateway.console.frame import ConsoleSection, Pages, go_to, load, paging, render
from gateway.console.payments import render_order
from gateway.console.settings_form import OTHER_APIS, SettingsPage
from gateway.errors import Conflict
from gateway.gr4vy import gift_card_issuer
from gateway.gr4vy.records import Transaction
from gateway.gr4vy.responses import INTENT_OUTCOMES, REDEMPTION_STATUSES, account_id
from gateway.gr4vy.transactions import explain
from gateway.ledger.payments import Family
from gateway.store.unit_of_work import UnitOfWork

pages = Pages()


@pages.get("/gift-card-transactions")
def gift_transactions(work: UnitOfWork) -> ResponseReturnValue:
    found = work.orders(Transaction).page(paging())
    return render(work, "gr4vy/console/transactions.html", page=found, account_id=account_id(work))


@pages.get("/gift-cards")
def list_gift_cards(work: UnitOfWork) -> ResponseReturnValue:
    return _gift_card_page(work, {})


@pages.post("/gift-cards")
def issue_gift_card(work: UnitOfWork) -> ResponseReturnValue:
    values, errors = load(gift_card_issuer.NewGiftCardSchema(), request.form)
    if errors:
        return _gift_card_page(work, errors)
    try:
        card = gift_card_issuer.create(work, values)
    except Conflict as conflict:
        return _gift_card_page(work, {"number": str(conflict)})
    flash(f"Gift card {card.last_four} holds {balance(card)}.", "done")
    return go_to("card", id=card.id)


def _gift_card_page(work: UnitOfWork, errors: dict[str, str]) -> ResponseReturnValue:
    page = work.cards.gifts(paging())
    return render(work, "gr4vy/console/gift_cards.html", page=page, errors=errors)


def _show_order(work: UnitOfWork, order_id: int) -> ResponseReturnValue | None:
    found = work.orders(Transaction).get(order_id)
    template = "gr4vy/console/transaction.html"
    return render_order(work, template, found, explanation=explain(found)) if found else None


_SETTINGS_PAGE = SettingsPage(
    OTHER_APIS,
    "Gift-Card API",
    "Gr4vy and Wpay: how gift cards fail, limits, and tokens.",
    """redemption_mode delayed_capture refund_gift_cards_on_review_reject gift_card_limit
        approval_timeout_seconds gift_refund_triggers jwt_check jwt_public_keys""",
)
SECTION = ConsoleSection(
    family=Family.GR4VY,
    pages=(pages,),
    menu={"Gift-Card API": {"gift_transactions": "Transactions", "list_gift_cards": "Gift Cards"}},
    settings_pages=(_SETTINGS_PAGE,),
    context={"intent_outcomes": INTENT_OUTCOMES, "redemption_statuses": REDEMPTION_STATUSES},
    show_order=_show_order,
)
