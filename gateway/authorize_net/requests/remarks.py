"""Journal remarks on things that the gateway lets pass, but a tester would want to know."""

import re
from collections.abc import Iterator

from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.field_names import FLAGS, misspellings
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.schemas import MAX_LINE_ITEMS
from gateway.authorize_net.vocabulary import FALSE_WORDS, TRUE_WORDS
from gateway.ledger.money import format_amount
from gateway.text import quote

_ALTERED_AMOUNT = re.compile(r",\d\d?$|\.\d\d0*[1-9]")
_LINE_ITEM_NUMBER = re.compile(r"[0-9]+(\.[0-9]{0,2})?|\.[0-9]{1,2}")
_FLAG_WORDS = TRUE_WORDS | FALSE_WORDS


def remarks_on(form: Form) -> Iterator[str]:
    """List the remarks on a form. Pass the masked copy, because they quote it."""
    for name, meant in misspellings(form.custom).items():
        yield (
            f"{quote(name)} is not a gateway field, so it is only echoed as merchant-defined. "
            f"Did you mean {meant}?"
        )
    for name, length in form.shortened.items():
        yield f"{name} was cut to {length} bytes: {quote(form.get(name))}."
    for name in FLAGS.intersection(form.values):
        if form.get(name).upper() not in _FLAG_WORDS:
            yield f"{name} is {quote(form.get(name))}, which counts as false."
    yield from _on_numbers(form)
    yield from _on_line_items(form)
    if "x_show_form" in form and "x_tran_key" in form:
        yield "The transaction key passed through a browser. Sign the form with a fingerprint."
    if form.track:
        yield f"The card's number and expiry date were read from {form.track}."
    if form.track and not form.get(form.track)[0].isalnum():
        yield f"{form.track} still has its sentinels. They passed, but the guide asks for none."


def _on_numbers(form: Form) -> Iterator[str]:
    amount = form.get("x_amount")
    altered = _ALTERED_AMOUNT.search(amount[:100])
    if altered and (cents := parsers.or_none(parsers.signed_amount, amount)) is not None:
        yield f"x_amount {quote(amount)} was read as {format_amount(cents)}."
    window = form.get("x_duplicate_window")
    if window and parsers.seconds(window) is None:
        yield f"x_duplicate_window {quote(window)} is not a number, so the default applies."


def _on_line_items(form: Form) -> Iterator[str]:
    for number, text in enumerate(form.lists.get("x_line_item", ())[:MAX_LINE_ITEMS], start=1):
        try:
            item = parsers.line_item(text)
        except ValueError:
            continue  # That is a refusal, with its own explanation.
        passed = f"Line item {number} passed, but its"
        for label, value in (("quantity", item["quantity"]), ("price", item["unit_price"])):
            if not _LINE_ITEM_NUMBER.fullmatch(value):
                yield f"{passed} {label} {quote(value)} is not a number with at most two decimals."
        if item["taxable"] and item["taxable"].upper() not in _FLAG_WORDS:
            yield f"{passed} taxable flag {quote(item['taxable'])} is neither true nor false."
