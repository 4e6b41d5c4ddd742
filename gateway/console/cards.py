"""The pages for prepaid cards: issuing, topping up, and each card's payments."""

from flask import Blueprint, flash, request
from flask.typing import ResponseReturnValue

from gateway.console.formats import balance
from gateway.console.forms import Errors, errors_shown_on, load_form
from gateway.console.frame import go_to, paging, render
from gateway.ledger.cards import ISSUED_RANGES
from gateway.ledger.instruments import BRAND_NAMES
from gateway.services import cards
from gateway.store.search import Criteria
from gateway.store.unit_of_work import UnitOfWork

blueprint = Blueprint("cards", __name__, url_prefix="/<login>")


@blueprint.get("/cards")
def list_cards(work: UnitOfWork, errors: Errors = None) -> ResponseReturnValue:
    page, brands = work.cards.prepaid(paging()), {each: BRAND_NAMES[each] for each in ISSUED_RANGES}
    return render(work, "console/cards.html", page=page, brands=brands, errors=errors)


@blueprint.post("/cards")
@errors_shown_on(list_cards, conflict_field="number")
def issue_card(work: UnitOfWork) -> ResponseReturnValue:
    typed = request.form.to_dict()
    if typed.get("number", "").strip():
        typed.pop("brand", None)  # The form always submits a brand, but a number has its own.
    card = cards.create(work, **load_form(cards.NewCardSchema(), typed))
    flash(f"Card {card.last_four} holds {balance(card)}.", "done")
    return go_to("cards.card", id=card.id)


@blueprint.get("/cards/<id>")
def card(work: UnitOfWork, id: str, errors: Errors = None) -> ResponseReturnValue:
    card = work.cards.fetch(id, "card")
    payments = work.payments.search(Criteria(card_id=card.id, only_batched=False), paging())
    holds = work.payments.with_issuer_hold(card.id)
    return render(work, "console/card.html", card=card, page=payments, holds=holds, errors=errors)


@blueprint.post("/cards/<id>/top-up")
@errors_shown_on(card, conflict_field="amount")
def top_up(work: UnitOfWork, id: str) -> ResponseReturnValue:
    card = work.cards.fetch(id, "card")
    cards.top_up(work, card, load_form(cards.TopUpSchema(), request.form)["amount"])
    flash(f"Card {card.last_four} now holds {balance(card)}.", "done")
    return go_to("cards.card", id=id)
