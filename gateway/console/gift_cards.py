"""The gift-card API's transactions, and issuing gift cards."""

from flask import flash, request
from flask.typing import ResponseReturnValue

from gateway.console.shell import action, go_to, load, page, paging, render
from gateway.console.wording import money
from gateway.errors import Conflict
from gateway.gr4vy.records import Transaction
from gateway.gr4vy.shapes import account_id
from gateway.services import gift_cards
from gateway.store.work import Work


@page("/gift-card-transactions")
def gift_transactions(work: Work) -> ResponseReturnValue:
    found = work.orders(Transaction).page(paging())
    return render(work, "gift_transactions", page=found, account_id=account_id(work))


@page("/gift-cards")
def list_gift_cards(work: Work) -> ResponseReturnValue:
    return _list(work, {})


@action("/gift-cards")
def issue_gift_card(work: Work) -> ResponseReturnValue:
    values, errors = load(gift_cards.NewGiftCardSchema(), request.form)
    if errors:
        return _list(work, errors)
    try:
        card = gift_cards.create(work, **values)
    except Conflict as conflict:
        return _list(work, {"number": str(conflict)})
    flash(f"Gift card {card.last_four} holds {money(card.balance)}.", "done")
    return go_to("card", id=card.id)


def _list(work: Work, errors: dict[str, str]) -> ResponseReturnValue:
    return render(work, "gift_cards", page=work.cards.gifts(paging()), errors=errors)
