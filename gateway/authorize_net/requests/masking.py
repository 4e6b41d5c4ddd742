"""The copy of a request that may be stored: no card or account numbers, card codes or keys.

Secrets also turn up where they were not meant to: in a misspelt field, in a description, or inside
a body that was not a form at all.
"""

import re

from gateway.authorize_net.requests import field_names
from gateway.authorize_net.requests.field_names import KNOWN_FIELDS, SECRETS, canonical_name
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.request import Pair
from gateway.ledger.instruments import without_separators
from gateway.values.masking import (
    HIDDEN,
    SHORTEST_TRACEABLE_SECRET,
    is_card_code,
    mask_card_data,
    mask_card_numbers,
    masked_number,
    may_hold_card_data,
)

# Narrow on purpose: a shop's own `account_number` or `secret` must reach its Silent Post intact.
_SECRET_WORDS = (
    r"(?:card|cc|acct|x_account)[-_ ]?(?:num|no\b)|x_bank_acc(?:t|ount)\b"
    r"|(?:card|security)[-_ ]?code|cv[vc]|ccv"
    r"|(?:tran|trans|transaction|signature)[-_ ]?key|x_passw|track[-_ ]?(?:[12]|data)"
)
_SECRET_NAME = re.compile(_SECRET_WORDS, re.IGNORECASE)
_SECRET_ASSIGNMENT = re.compile(
    rf"((?:{_SECRET_WORDS})\w{{0,20}}[\"']?\s{{0,5}}(?:[=:>]|%3D)\s{{0,5}}[\"']?)[^&;,<\"'\s]+",
    re.IGNORECASE,
)
_MAY_HOLD_AN_ASSIGNMENT = re.compile(r"[=:>%]")
_FIELD_NAME = re.compile(r"[^\"'{}<>\r\n]{0,200}")


def masked(form: Form) -> Form:
    """Mask secrets that are outside their own fields. Returns the form itself if there are none."""
    if form.masked is None:
        secrets = traceable_secrets(form)
        pairs = form.pairs
        if not _looks_clean(form, secrets):
            typos = field_names.misspellings(form.custom)
            hidden = {name for name, meant in typos.items() if meant in SECRETS}
            pairs = [
                (name, value and HIDDEN) if name in hidden else _mask_stray(name, value, secrets)
                for name, value in pairs
            ]
        form.masked = pairs != form.pairs and Form(pairs)
    return form.masked or form


def masked_pairs(form: Form) -> list[Pair]:
    return [_mask_own(name, value) for name, value in masked(form).pairs]


def traceable_secrets(form: Form) -> list[str]:
    """List the request's secrets that are long enough to be recognised elsewhere in it."""
    values = form.values
    found = [without_separators(values[name]) for name in SECRETS if name in values]
    return [secret for secret in found if len(secret) >= SHORTEST_TRACEABLE_SECRET]


def _looks_clean(form: Form, secrets: list[str]) -> bool:
    if form.custom:
        return False
    text = ",".join([value for name, value in form.pairs if name not in SECRETS])
    is_suspect = _MAY_HOLD_AN_ASSIGNMENT.search(text) or may_hold_card_data(text)
    return not is_suspect and not any(secret in text for secret in secrets)


def _mask_own(name: str, value: str) -> Pair:
    canonical = name if name in KNOWN_FIELDS else canonical_name(name)
    if canonical not in SECRETS or not value:
        return name, value
    return name, masked_number(value) if canonical in field_names.SECRET_NUMBERS else HIDDEN


def _mask_stray(name: str, value: str, secrets: list[str]) -> Pair:
    canonical = canonical_name(name)
    if canonical in SECRETS:
        return name, value
    if canonical in field_names.MARKUP:  # A style sheet may well say `#x_card_num:focus`.
        return name, mask_card_numbers(value)
    if canonical in KNOWN_FIELDS:
        return name, mask_text(value, secrets)
    if not _FIELD_NAME.fullmatch(name):
        return "(not a form field)", HIDDEN
    masked_name = mask_text(name, secrets)
    if value and (_SECRET_NAME.search(name) or is_card_code(name, value)):
        return masked_name, HIDDEN
    return masked_name, mask_text(value, secrets)


def mask_text(text: str, secrets: list[str]) -> str:
    return mask_secrets(_SECRET_ASSIGNMENT.sub(rf"\1{HIDDEN}", mask_card_data(text)), secrets)


def mask_secrets(text: str, secrets: list[str]) -> str:
    for secret in secrets:
        text = text.replace(secret, HIDDEN)
    return text
