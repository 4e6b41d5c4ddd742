"""The search box, which finds settings and the records of every API."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from flask import Blueprint, g, request, url_for
from flask.typing import ResponseReturnValue

from gateway.console import formats, settings
from gateway.console.frame import paging, render, section_of, sections
from gateway.console.hits import (
    OTHER_TEXT,
    SHORTEST_WORD,
    Hit,
    Lookup,
    Wanted,
    hit,
    with_place,
)
from gateway.ledger.cards import PrepaidCard
from gateway.ledger.payments import Payment
from gateway.store.repository import RECENT_ROWS, Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import folded, is_storable, readable
from gateway.web.context import current_gateway

blueprint = Blueprint("search", __name__, url_prefix="/<login>")

_FEW = Paging(10)
_LONGEST_TEXT = 255
_PAYMENTS = "Transactions"
_LAST_FOUR = "last four digits"


@dataclass(frozen=True, slots=True)
class Results:
    """A page of one lookup's hits."""

    title: str
    hits: list[Hit]
    next_before: int | None
    all_url: str


@blueprint.get("/search")
def search_everything(work: UnitOfWork) -> ResponseReturnValue:
    """Show the first few hits of every lookup, or page through the one that `only` names."""
    wanted = Wanted.of(request.args.get("q", "")[:_LONGEST_TEXT], g.masker)
    only = request.args.get("only")
    context: dict[str, object] = {"wanted": wanted.shown, "only": only, "recent": RECENT_ROWS}
    if wanted.text and is_storable(wanted.text):
        chosen = (each for each in _lookups(work, wanted) if only in (None, each.title))
        lists = (_results(each, wanted, paging() if only else _FEW) for each in chosen)
        context["lists"] = [each for each in lists if each.hits]
        context |= {} if only else _journal_matches(work, wanted)
    return render(work, "console/search.html", **context)


def _results(lookup: Lookup, wanted: Wanted, size: Paging) -> Results:
    hits, next_before = lookup.find(size)
    text = wanted.last_four if lookup.field == _LAST_FOUR else wanted.text
    all_url = url_for(".search_everything", q=text, only=lookup.title)
    return Results(lookup.title, hits, next_before, all_url)


def _journal_matches(work: UnitOfWork, wanted: Wanted) -> dict[str, object]:
    for text in dict.fromkeys([wanted.bare, wanted.shown]):
        if (page := work.journal.search(_FEW, text=text)).items:
            return {"entries": page, "journal_text": text}
    return {}


def _lookups(work: UnitOfWork, wanted: Wanted) -> Iterator[Lookup]:
    yield from _payment_lookups(work, wanted)
    for section in sections():
        yield from section.search(work, wanted) if section.search else ()
    if wanted.last_four:
        find = partial(work.cards.page, last_four=wanted.last_four)
        yield Lookup.paged("Cards", _LAST_FOUR, find, _card_hit)
    yield Lookup.of("Settings", "name", list(_settings(wanted)))


def _payment_lookups(work: UnitOfWork, wanted: Wanted) -> Iterator[Lookup]:
    payments, text = work.payments, wanted.text
    if payment := payments.get(wanted.number) or payments.with_public_id(wanted.bare):
        yield Lookup.of(_PAYMENTS, "ID", [_payment_hit(payment)])
    for field, key, texts in (
        ("invoice number", "invoice_num", wanted.spellings),
        ("customer ID", "cust_id", wanted.spellings),
        ("last name", "last_name", [text]),
        ("first name", "first_name", [text]),
        ("e-mail address", "email", [text] if "@" in text else []),
        (_LAST_FOUR, "last_four", [wanted.last_four] if wanted.last_four else []),
    ):
        if texts:
            yield Lookup.paged(
                _PAYMENTS, field, partial(payments.with_key, key, texts), _payment_hit
            )
    if amount := wanted.amount:
        yield Lookup.paged(_PAYMENTS, "amount", partial(payments.with_amount, amount), _payment_hit)
    if len(text) >= SHORTEST_WORD:
        yield Lookup.paged(
            _PAYMENTS,
            OTHER_TEXT,
            partial(payments.recent_with_other_text, text),
            lambda payment: with_place(_payment_hit(payment), text, payment.details),
        )


def _payment_hit(payment: Payment) -> Hit:
    invoice = readable(str(payment.details.get("invoice_num", "")))
    earlier = {payment.authorized: "authorized", payment.requested: "requested"}
    facts = (
        f"{formats.signed_amount(payment)} {payment.currency}",
        *(
            f"{formats.money(amount, payment.decimals)} {word}"
            for amount, word in earlier.items()
            if amount not in (0, payment.amount)
        ),
        formats.instrument_name(payment.instrument),
        section_of(payment).status_label(payment),
        invoice and f"invoice {invoice}",
    )
    return hit(payment.id, ", ".join(filter(None, facts)), "payments.transaction", id=payment.id)


def _card_hit(card: PrepaidCard) -> Hit:
    return hit(formats.card_name(card), formats.balance(card), "cards.card", id=card.id)


def _settings(wanted: Wanted) -> Iterator[Hit]:
    words = folded(wanted.text).removeprefix("x_").replace("_", " ").split()

    def matches(*texts: str) -> bool:
        whole = folded(" ".join(texts)).replace("_", " ")
        return len(wanted.text) >= SHORTEST_WORD and all(word in whole for word in words)

    for name, declared in current_gateway().hooks.settings.declarations().items():
        if matches(name, declared.label):
            yield Hit(declared.label, name, settings.url_of(name))
    for page in settings.all_pages():
        if matches(page.title):
            yield hit(page.title, page.summary, "settings.settings_page", slug=page.slug)
