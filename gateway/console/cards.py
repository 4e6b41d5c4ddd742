"""Prepaid cards: issuing, topping up, and what drew on each."""

from flask import flash, request
from flask.typing import ResponseReturnValue

from gateway.console.formats import money
from gateway.console.frame import Pages, go_to, load, paging, render
from gateway.errors import Conflict
from gateway.ledger.cards import ISSUED_RANGES, PrepaidCard
from gateway.ledger.instruments import BRAND_NAMES
from gateway.services import cards
from gateway.store.search import Criteria
from gateway.store.unit_of_work import UnitOfWork

pages = Pages()


@pages.get("/cards")
def list_cards(work: UnitOfWork) -> ResponseReturnValue:
    return _list(work, {})


@pages.post("/cards")
def issue_card(work: UnitOfWork) -> ResponseReturnValue:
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


@pages.get("/cards/<id>")
def card(work: UnitOfWork, id: str) -> ResponseReturnValue:
    return _detail(work, work.cards.fetch(id, "card"), {})


@pages.post("/cards/<id>/top-up")
def top_up(work: UnitOfWork, id: str) -> ResponseReturnValue:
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


def _list(work: UnitOfWork, errors: dict[str, str]) -> ResponseReturnValue:
    found, brands = (
        work.cards.prepaid(paging()),
        {each: BRAND_NAMES[each] for each in ISSUED_RANGES},
    )
    return render(work, "console/cards.html", page=found, brands=brands, errors=errors)


def _detail(work: UnitOfWork, card: PrepaidCard, errors: dict[str, str]) -> ResponseReturnValue:
    payments = work.payments.search(Criteria(card_id=card.id, family=None), paging())
    return render(work, "console/card.html", card=card, page=payments, errors=errors)
