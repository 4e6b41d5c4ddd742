"""Prepaid cards: issuing, topping up, and what drew on each."""

from flask import flash, request
from flask.typing import ResponseReturnValue

from gateway.authorize_net.console.labels import money
from gateway.console.frame import action, go_to, load, page, paging, render
from gateway.errors import Conflict
from gateway.ledger.cards import ISSUED_RANGES, PrepaidCard
from gateway.services import cards
from gateway.store.search import Criteria
from gateway.store.unit_of_work import Work


@page("/cards")
def list_cards(work: Work) -> ResponseReturnValue:
    return _list(work, {})


@action("/cards")
def issue_card(work: Work) -> ResponseReturnValue:
    typed = request.form.to_dict()
    if typed.get("number", "").strip():
        typed.pop("brand", None)  # The list always has something chosen.
    values, errors = load(cards.NewCardSchema(), typed)
    if errors:
        return _list(work, errors)
    try:
        card = cards.create(work, **values)
    except Conflict as conflict:
        return _list(work, {"number": str(conflict)})
    flash(f"Card {card.last_four} holds {money(card.balance)}.", "done")
    return go_to("card", id=card.id)


@page("/cards/<id>")
def card(work: Work, id: str) -> ResponseReturnValue:
    return _detail(work, work.cards.fetch(id, "card"), {})


@action("/cards/<id>/top-up")
def top_up(work: Work, id: str) -> ResponseReturnValue:
    card = work.cards.fetch(id, "card")
    values, errors = load(cards.TopUpSchema(), request.form)
    if errors:
        return _detail(work, card, errors)
    try:
        cards.top_up(work, card, values["amount"])
    except Conflict as conflict:
        return _detail(work, card, {"amount": str(conflict)})
    flash(f"Card {card.last_four} now holds {money(card.balance)}.", "done")
    return go_to("card", id=id)


def _list(work: Work, errors: dict[str, str]) -> ResponseReturnValue:
    return render(
        work,
        "console/cards.html",
        page=work.cards.prepaid(paging()),
        brands=ISSUED_RANGES,
        errors=errors,
    )


def _detail(work: Work, card: PrepaidCard, errors: dict[str, str]) -> ResponseReturnValue:
    payments = work.payments.search(Criteria(card_id=card.id, family=None), paging())
    return render(work, "console/card.html", card=card, page=payments, errors=errors)
