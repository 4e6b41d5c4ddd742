"""A card or bank account that can be charged later, though its number is not kept.

It is known by a keyed digest of the number, which is also how a prepaid card is found. Whatever
else a charge needs to know of the number is worked out before that is dropped.
"""

import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from datetime import date
from typing import Any

from gateway.authorize_net.messages import CallError
from gateway.ledger.instruments import (
    Brand,
    Instrument,
    Method,
    brand_of,
    parse_expiry,
    passes_luhn,
    without_separators,
)
from gateway.merchants.merchant import Merchant

MASKED_EXPIRY = "XXXX"
BANK_DETAILS = ("name_on_account", "account_type", "echeck_type", "bank_name")
_MASK = re.compile(r"XXXX(.{1,4})", re.IGNORECASE)
ROUTING_DIGITS = 9
_LABELS = {
    "card_number": "Card Number",
    "expiry": "Expiration Date",
    "routing_number": "Bank Routing Number",
    "account_number": "Bank Account Number",
    "license_number": "Drivers License Number",
    "date_of_birth": "Date of Birth",
    "tax_id": "Tax ID",
}


@dataclass(frozen=True, kw_only=True)
class StoredInstrument:
    method: Method
    digest: str
    last_four: str

    brand: Brand | None = None
    first_six: str = ""
    expiry: date | None = None  # Transactions of earlier versions did not keep this.
    fails_luhn_check: bool = False

    routing_number: str = ""  # Transactions of earlier versions kept only its last four digits.
    name_on_account: str = ""
    account_type: str | None = None
    echeck_type: str | None = None
    bank_name: str | None = None

    @property
    def instrument(self) -> Instrument:
        return Instrument(self.method, self.last_four, self.brand)

    def as_json(self) -> dict[str, object]:
        values = asdict(self) | {"expiry": self.expiry and self.expiry.isoformat()}
        return {name: value for name, value in values.items() if value is not None}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "StoredInstrument":
        typed: dict[str, Any] = {
            "method": Method(stored["method"]),
            "brand": Brand(stored["brand"]) if "brand" in stored else None,
            "expiry": date.fromisoformat(stored["expiry"]) if "expiry" in stored else None,
        }
        return cls(**stored | typed)


def read(
    merchant: Merchant, given: Mapping[str, Any], current: StoredInstrument | None = None
) -> StoredInstrument:
    """Read a `card_number` and `expiry`, or else a bank account's numbers and `BANK_DETAILS`.

    A masked value keeps that of `current`. Raises `CallError`.
    """
    if "card_number" in given:
        return _read_card(merchant, given["card_number"], given["expiry"], current)
    numbers = given["routing_number"], given["account_number"]
    details = {name: given[name] for name in BANK_DETAILS if name in given}
    return replace(_read_bank_account(merchant, *numbers, current), **details)


def _read_card(
    merchant: Merchant, number: str, expiry: str, current: StoredInstrument | None
) -> StoredInstrument:
    """Read a card. Like the vendor, this checks neither its Luhn digit nor that it is valid."""
    current = current if current and current.method is Method.CARD else None
    if is_mask_of(number, current.last_four if current else None, "card_number"):
        assert current is not None
        card = current
    else:
        digits = _digits(number, "card_number", 13, 16)
        card = StoredInstrument(
            method=Method.CARD,
            digest=merchant.digest(digits),
            last_four=digits[-4:],
            brand=brand_of(digits),
            first_six=digits[:6],
            fails_luhn_check=not passes_luhn(digits),
        )
    if current and expiry.upper() == MASKED_EXPIRY:
        return replace(card, expiry=current.expiry)
    try:
        return replace(card, expiry=parse_expiry(expiry))
    except ValueError as error:
        raise invalid("expiry", str(error)) from None


def _read_bank_account(
    merchant: Merchant,
    routing_number: str,
    account_number: str,
    current: StoredInstrument | None,
) -> StoredInstrument:
    current = current if current and current.method is Method.BANK_ACCOUNT else None
    if is_mask_of(
        routing_number, current.routing_number[-4:] if current else None, "routing_number"
    ):
        assert current is not None
        routing_number = current.routing_number
    else:
        routing_number = _digits(routing_number, "routing_number", ROUTING_DIGITS, ROUTING_DIGITS)
    if is_mask_of(account_number, current.last_four if current else None, "account_number"):
        assert current is not None
        digest, last_four = current.digest, current.last_four
    else:
        digits = _digits(account_number, "account_number", 1, 17)
        digest, last_four = merchant.digest(digits), digits[-4:]
    return StoredInstrument(
        method=Method.BANK_ACCOUNT,
        digest=digest,
        last_four=last_four,
        routing_number=routing_number,
    )


def is_mask_of(text: str, last_four: str | None, field: str) -> bool:
    """Tell whether a value is the mask of the stored one. Raises `CallError` for another mask."""
    if not (mask := _MASK.fullmatch(text)):
        return False
    if not last_four:
        raise invalid(field, "is masked, which only an update of a stored one allows")
    if mask[1].zfill(4) != last_four.zfill(4):
        raise invalid(field, f"is masked, but the stored one ends in {last_four}")
    return True


def invalid(field: str, predicate: str) -> CallError:
    label = _LABELS[field]
    return CallError(
        "E00013", f"the {label.lower()} {predicate}", f"{label} is invalid.", field=field
    )


def _digits(text: str, field: str, fewest: int, most: int) -> str:
    digits, label = without_separators(text), _LABELS[field]
    if digits and not (digits.isascii() and digits.isdigit()):
        raise invalid(field, "must be digits")
    if not fewest <= len(digits) <= most:
        count = most if fewest == most else f"{fewest} to {most}"
        why = f"the {label.lower()} must have {count} digits, or be a mask such as XXXX1111"
        raise CallError("E00015", why, f"The field length is invalid for {label}.", field=field)
    return digits
