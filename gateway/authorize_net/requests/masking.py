"""The copy of a form that may be stored: no card or account numbers, card codes or keys.

Secrets also turn up where they were not meant to: in a misspelt field, in a description, or inside
a body that was not a form at all.
"""

import re

from gateway.authorize_net.requests import field_names, parsers
from gateway.authorize_net.requests.field_names import (
    KNOWN_FIELDS,
    SECRETS,
    canonical_name,
    x_names,
)
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.request import Pair
from gateway.authorize_net.vocabulary import LIST_SEPARATOR
from gateway.merchants.merchant import Merchant
from gateway.services.journal import MAX_VALUE_LENGTH, request_fields
from gateway.values.masking import HIDDEN, Masker, is_card_code, masked_number

# These are looked up later, so they keep any digits that the request's account number has too.
_IDENTIFIERS = x_names("invoice_num cust_id po_num trans_id split_tender_id bank_aba_code")
# These must work as they were typed, as must a URL. The journal masks its own copy of them.
_AS_TYPED = {*SECRETS, "x_login"}
_URLS = {name for name in KNOWN_FIELDS if name.endswith("_url")}
# These parts of each field are amounts, counting back from its last part.
_AMOUNTS = {**dict.fromkeys(x_names("amount tax freight duty"), (-1,)), "x_line_item": (-3, -2)}
_MOST_PARTS = 6

# This is narrow, since a shop's own `account_number` or `secret` must reach its Silent Post intact.
_SECRET_WORDS = (
    r"(?:card|cc|acct|x_account)[-_ ]?(?:num|no\b)|x_bank_acc(?:t|ount)\b"
    r"|(?:tran|trans|transaction|signature)[-_ ]?key|x_passw|track[-_ ]?(?:[12]|data)"
)
_SECRET_NAME = re.compile(_SECRET_WORDS, re.IGNORECASE)
_SECRET_ASSIGNMENT = re.compile(
    rf"((?:{_SECRET_WORDS}|card[-_ ]?code)\w{{0,20}}[\"']?\s{{0,5}}(?:[=:>]|%3D)\s{{0,5}}[\"']?)"
    r"[^&;,<\"'\s]+",
    re.IGNORECASE,
)
_MAY_HOLD_AN_ASSIGNMENT = re.compile(r"[=:>%]")
_FIELD_NAME = re.compile(r"[^\"'{}<>\r\n]{0,200}")


def masker_of(form: Form, merchant: Merchant | None) -> Masker:
    secrets = [form.get(name) for name in SECRETS if name in form]
    return Masker(merchant.digest if merchant else None, secrets)


def masked(form: Form, masker: Masker) -> Form:
    """Mask secrets that are outside their own fields. Returns the form itself if there are none."""
    typos = field_names.misspellings(form.custom)
    hidden = {name for name, meant in typos.items() if meant in SECRETS}
    pairs = [
        (name, value and HIDDEN) if name in hidden else _mask_field(name, value, masker)
        for name, value in form.pairs
    ]
    return form if pairs == form.pairs else Form(pairs, is_decoded=form.is_decoded)


def masked_form(form: Form, merchant: Merchant | None) -> Form:
    return masked(form, masker_of(form, merchant))


def journal_fields(masked: Form) -> list[Pair]:
    """List a masked form's fields for the journal, hiding the secrets in their own fields too."""
    return request_fields(masked.pairs, _for_journal)


def hide_assignments(text: str) -> str:
    """Hide the secrets of a whole form that came as one value, for want of the right separator."""
    if not _MAY_HOLD_AN_ASSIGNMENT.search(text := text[: 2 * MAX_VALUE_LENGTH]):
        return text
    return _SECRET_ASSIGNMENT.sub(rf"\1{HIDDEN}", text)


def _for_journal(field: Pair) -> Pair:
    name, value = field
    canonical = name if name in KNOWN_FIELDS else canonical_name(name)
    if canonical not in SECRETS or not value:
        return name, hide_assignments(value)
    return name, masked_number(value) if canonical in field_names.SECRET_NUMBERS else HIDDEN


def _mask_field(name: str, value: str, masker: Masker) -> Pair:
    canonical = name if name in KNOWN_FIELDS else canonical_name(name)
    if canonical in _AS_TYPED or (canonical in _URLS and "://" in value):
        return name, value
    if canonical in _IDENTIFIERS:
        return name, masker.identifier(value)
    if canonical in _AMOUNTS:
        return name, _mask_around_amounts(value, _AMOUNTS[canonical], masker)
    if canonical in KNOWN_FIELDS:
        return name, masker.text(value)
    if not _FIELD_NAME.fullmatch(name):
        return "(not a form field)", HIDDEN
    is_secret = value and (_SECRET_NAME.search(name) or is_card_code(name, value))
    return masker.text(name), HIDDEN if is_secret else masker.text(value)


def _mask_around_amounts(value: str, amounts: tuple[int, ...], masker: Masker) -> str:
    parts = value.split(LIST_SEPARATOR, _MOST_PARTS)
    return LIST_SEPARATOR.join(
        part if index in amounts and _is_amount(part) else masker.text(part)
        for index, part in enumerate(parts, start=-len(parts))
    )


def _is_amount(text: str) -> bool:
    return parsers.or_none(parsers.amount, text) is not None
