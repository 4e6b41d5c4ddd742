"""Journal remarks on things that the gateway lets pass, but a tester would want to know."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.field_names import FLAGS, canonical_name, misspellings
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.schemas import MAX_LINE_ITEMS
from gateway.authorize_net.vocabulary import (
    FALSE_WORDS,
    KINDS,
    LIST_SEPARATOR,
    TRUE_WORDS,
    TransactionType,
)
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.values.text import one_line, quote, shorten

# Such an amount needs no remark: reading it drops only a `$` and commas between thousands.
_PLAIN_AMOUNT = re.compile(r"[+-]?\$?(\d*|[1-9]\d{0,2}(,\d{3})+(?=\.))(\.\d{0,2}0*)?", re.ASCII)
_MAX_NAMES_LISTED = 12
_LINE_ITEM_NUMBER = re.compile(r"[0-9]+(\.[0-9]{0,2})?|\.[0-9]{1,2}")
_MANGLED_ID = re.compile(r"-[0-9]+|[0-9]+\.[0-9]+([Ee]\+?[0-9]+)?")
_PAPERLESS = ("WEB", "PPD", "CCD")
_FLAG_WORDS = TRUE_WORDS | FALSE_WORDS


def remarks_on(form: Form) -> Iterator[str]:
    """List the remarks on a form. Pass the masked copy, because they quote it."""
    if not form.is_decoded:  # XML has rules of its own for these.
        yield from on_misspellings(form)
        yield from _on_line_items(form)
        yield from _on_repeats(form)
    for name, length in form.shortened.items():
        unit = "characters" if form.is_decoded else "bytes"
        yield f"{name} was cut to {length} {unit}: {quote(form.get(name))}."
    for name in FLAGS.intersection(form.values):
        if form.get(name).upper() not in _FLAG_WORDS:
            yield f"{name} is {quote(form.get(name))}, which counts as false."
    yield from _on_numbers(form)
    yield from _on_unused_fields(form)
    yield from _on_character_set(form)
    if "x_show_form" in form and "x_tran_key" in form:
        yield "The transaction key passed through a browser. Sign the form with a fingerprint."
    if form.track and "x_show_form" not in form:
        if form.as_sent("x_card_num"):
            yield from ignored(["x_card_num"], f"the card was read from {form.track}")
        if not form.get(form.track)[0].isalnum():
            yield f"{form.track} still has its sentinels. They passed, but the guide asks for none."


def on_misspellings(form: Form) -> Iterator[str]:
    for name, meant in misspellings(form.custom).items():
        yield (
            f"{quote(name)} is not a gateway field, so it is only echoed as merchant-defined. "
            f"Did you mean {meant}?"
        )


def ignored(names: Iterable[str], why: str) -> list[str]:
    """Make the remark that these fields had no effect, or none if there are no names."""
    names = list(names)
    verb = "was" if len(names) == 1 else "were"
    return [f"{_listed(names)} {verb} ignored: {why}."] if names else []


def _listed(names: list[str]) -> str:
    rest = len(names) - _MAX_NAMES_LISTED
    return ", ".join(names[:_MAX_NAMES_LISTED]) + (f" and {rest} more" if rest > 0 else "")


def _on_unused_fields(form: Form) -> Iterator[str]:
    """Remark on fields that a new payment of this type and method has no use for."""

    def unused(why: str, *names: str) -> list[str]:
        return ignored((name for name in names if name in form), why)

    if form.type not in KINDS:
        return
    if form.method is Method.CARD:
        yield from unused("x_method is not ECHECK", "x_bank_aba_code", "x_bank_acct_num")
    else:
        yield from unused("x_method is ECHECK", "x_card_num", "x_card_code")
        if "x_bank_check_number" in form and form.get("x_echeck_type").upper() in _PAPERLESS:
            yield "x_bank_check_number is for paper checks. The real gateway may answer reason 246."
    if form.type is not TransactionType.CAPTURE_ONLY:
        yield from unused("only CAPTURE_ONLY takes one", "x_auth_code")
    if form.type is TransactionType.CREDIT and not form.transaction_id:
        yield from unused("refund each payment of a split tender by itself", "x_split_tender_id")
    if form.type is not TransactionType.CREDIT and form.transaction_id:
        yield from unused(f"{form.type} makes a new transaction", "x_trans_id")


def _on_repeats(form: Form) -> Iterator[str]:
    if len(dict(form.pairs)) == len(form.pairs):  # This is quick, and nearly always true.
        return
    sent: dict[str, set[str]] = defaultdict(set)
    for name, value in form.pairs:
        sent[canonical_name(name)].add(value.strip())
    if names := [name for name in form.values if len(sent[name] - {""}) > 1]:
        yield f"{_listed(names)} came more than once, with different values. The last one counts."


def _on_character_set(form: Form) -> Iterator[str]:
    names = dict.fromkeys(shorten(name, 40) for name, value in form.pairs if not value.isascii())
    if names:
        yield (
            f"There is text outside ASCII in {one_line(_listed(list(names)))}. The real gateway "
            "works in ISO-8859-1, and hashes that encoding's bytes: a shop that hashes UTF-8 may "
            "fail to verify the x_SHA2_Hash of a relay or Silent Post. It may also refuse a line "
            "item with such text (reason 270). Here the bytes are kept and hashed as they came."
        )


def _on_numbers(form: Form) -> Iterator[str]:
    for name in ("x_amount", "x_tax", "x_freight", "x_duty"):
        text = form.get(name).rpartition(LIST_SEPARATOR)[2].strip()
        if _PLAIN_AMOUNT.fullmatch(text[:100]):
            continue
        if (cents := parsers.or_none(parsers.signed_amount, text)) is not None:
            yield f"{name} {quote(text)} was read as {format_amount(cents)}."
        elif name != "x_amount" and not any(map(str.isdigit, text)):
            yield f"{name} {quote(text)} has no digits, so it was read as absent."
    if "x_trans_id" in form and _MANGLED_ID.fullmatch(form.get("x_trans_id")[:100]):
        yield "x_trans_id has been through a float or a 32-bit integer. Keep an ID as text."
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
