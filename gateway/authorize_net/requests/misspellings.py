"""Which gateway field an unknown name was probably meant to be."""

from difflib import get_close_matches
from functools import lru_cache

from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.vocabulary import KNOWN_FIELDS

_MOST_NAMES_CHECKED = 20
_LONGEST_NAME_CHECKED = 40
# Slips that are too far from the real name for spelling alone to find.
_OTHER_NAMES = {
    "x_cvv": "x_card_code",
    "x_cvv2": "x_card_code",
    "x_cvc": "x_card_code",
    "x_customer_id": "x_cust_id",
    "x_transaction_id": "x_trans_id",
    "x_key": "x_tran_key",
    "x_api_key": "x_tran_key",
    "x_transaction_key": "x_tran_key",
    "x_postal_code": "x_zip",
    "x_zip_code": "x_zip",
}


def misspellings(form: Form) -> dict[str, str]:
    """For each merchant-defined name that looks like a slip, the field that was meant."""
    names = (name for name, _ in form.custom[:_MOST_NAMES_CHECKED])
    guesses = {name: _likely_meant(name) for name in names if len(name) <= _LONGEST_NAME_CHECKED}
    return {name: meant for name, meant in guesses.items() if meant}


@lru_cache(maxsize=1024)
def _likely_meant(name: str) -> str | None:
    lowered = name.strip().lower().removeprefix("amp;")
    if f"x_{lowered}" in KNOWN_FIELDS:
        return f"x_{lowered}"
    if not lowered.startswith(("x_", "x-")):
        return None
    nearest = get_close_matches(lowered, KNOWN_FIELDS, n=1, cutoff=0.8)
    return _OTHER_NAMES.get(lowered) or (nearest[0] if nearest else None)
