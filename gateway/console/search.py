"""The search box, which finds settings and the records of every API."""

from collections.abc import Iterator

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from gateway.console import formats, settings
from gateway.console.frame import render, section_of, sections
from gateway.console.hits import FEW, Hit, Wanted, hit
from gateway.ledger.payments import Payment
from gateway.store.search import Criteria
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import folded, is_storable, readable
from gateway.web.context import current_gateway

blueprint = Blueprint("search", __name__, url_prefix="/<login>")

_LONGEST_TEXT = 255
_SHORTEST_WORD = 3
_SHORTEST_ID = 15


@blueprint.get("/search")
def search_everything(work: UnitOfWork) -> ResponseReturnValue:
    wanted = Wanted.of(request.args.get("q", "")[:_LONGEST_TEXT])
    groups: dict[str, dict[str, Hit]] = {}
    entries = []
    if wanted.text and is_storable(wanted.text):
        for found in _hits(work, wanted):
            groups.setdefault(found.group, {}).setdefault(found.url, found)
        is_an_id = len(wanted.text) >= _SHORTEST_ID  # Some ids are stored only in a reply.
        entries = work.journal.search(FEW, text=wanted.text, in_replies=is_an_id).items
    return render(work, "console/search.html", wanted=wanted.text, groups=groups, entries=entries)


def _hits(work: UnitOfWork, wanted: Wanted) -> Iterator[Hit]:
    for payment in filter(None, _payments(work, wanted)):
        facts = (
            f"{formats.signed_amount(payment)} {payment.currency}",
            formats.instrument_name(payment.instrument),
            section_of(payment).status_label(payment),
            readable(str(payment.details.get("invoice_num", ""))),
        )
        detail = ", ".join(filter(None, facts))
        yield hit("Transactions", str(payment.id), detail, "payments.transaction", id=payment.id)
    for section in sections():
        yield from section.search(work, wanted) if section.search else ()
    for card in work.cards.page(FEW, last_four=wanted.last_four).items if wanted.last_four else ():
        yield hit("Cards", formats.card_name(card), formats.balance(card), "cards.card", id=card.id)
    yield from _settings(wanted)


def _payments(work: UnitOfWork, wanted: Wanted) -> Iterator[Payment | None]:
    payments, text = work.payments, wanted.text
    yield payments.get(wanted.number)
    yield payments.with_public_id(text)
    for criteria in (
        Criteria(invoice_num=text),
        Criteria(cust_id=text),
        Criteria(last_name=text),
        *([Criteria(last_four=wanted.last_four, only_batched=False)] if wanted.last_four else []),
    ):
        yield from payments.search(criteria, FEW).items
    if wanted.amounts:
        for each in payments.recent_with_amount(wanted.amounts, FEW):
            own_amounts = {each.requested, each.authorized, each.captured}
            if own_amounts & wanted.amounts_with(each.decimals):
                yield each
    if len(text) >= _SHORTEST_WORD:
        yield from payments.recent_with_text(text, FEW)


def _settings(wanted: Wanted) -> Iterator[Hit]:
    words = folded(wanted.text).removeprefix("x_").replace("_", " ").split()

    def matches(*texts: str) -> bool:
        whole = folded(" ".join(texts)).replace("_", " ")
        return len(wanted.text) >= _SHORTEST_WORD and all(word in whole for word in words)

    for name, declared in current_gateway().hooks.settings.declarations().items():
        if matches(name, declared.label):
            yield Hit("Settings", declared.label, name, settings.url_of(name))
    for page in settings.all_pages():
        if matches(page.title):
            yield hit(
                "Settings", page.title, page.summary, "settings.settings_page", slug=page.slug
            )
