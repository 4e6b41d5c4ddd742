"""The gift-card API's transactions, and issuing gift cards."""

from flask import flash, request
from flask.typing import ResponseReturnValue

from gateway.authorize_net.console.labels import money
from gateway.console.frame import action, go_to, load, page, paging, render
from gateway.errors import Conflict
from gateway.gr4vy import gift_card_balances
from gateway.gr4vy.records import Transaction
from gateway.gr4vy.responses import account_id
from gateway.store.unit_of_work import Work


@page("/gift-card-transactions")
def gift_transactions(work: Work) -> ResponseReturnValue:
    found = work.orders(Transaction).page(paging())
    return render(work, "gr4vy/console/transactions.html", page=found, account_id=account_id(work))


@page("/gift-cards")
def list_gift_cards(work: Work) -> ResponseReturnValue:
    return _list(work, {})


@action("/gift-cards")
def issue_gift_card(work: Work) -> ResponseReturnValue:
    values, errors = load(gift_card_balances.NewGiftCardSchema(), request.form)
    if errors:
        return _list(work, errors)
    try:
        card = gift_card_balances.create(work, **values)
    except Conflict as conflict:
        return _list(work, {"number": str(conflict)})
    flash(f"Gift card {card.last_four} holds {money(card.balance)}.", "done")
    return go_to("card", id=card.id)


def _list(work: Work, errors: dict[str, str]) -> ResponseReturnValue:
    return render(
        work, "gr4vy/console/gift_cards.html", page=work.cards.gifts(paging()), errors=errors
    )
