"""Prepaid cards: the only instruments whose balance is known."""

import secrets
from dataclasses import dataclass
from datetime import datetime

from gateway.ledger.instruments import Brand, check_digit

# The opening digits and length of the numbers that the emulator issues.
ISSUED_RANGES = {
    Brand.VISA: ("400000", 16),
    Brand.MASTERCARD: ("510000", 16),
    Brand.AMERICAN_EXPRESS: ("340000", 15),
    Brand.DISCOVER: ("601100", 16),
    Brand.DINERS_CLUB: ("360000", 14),
    Brand.JCB: ("352800", 16),
}


@dataclass(slots=True, kw_only=True)
class PrepaidCard:
    id: int = 0
    brand: Brand | None
    last_four: str
    digest: str
    number: str | None  # Kept only when the emulator issued it.
    balance: int
    created_at: datetime

    @property
    def allows_partial_approval(self) -> bool:
        return self.brand is not Brand.AMERICAN_EXPRESS

    def draw(self, amount: int) -> None:
        """Take money off the card, or put it back when `amount` is negative."""
        assert amount <= self.balance, "the issuer never approves more than the balance"
        self.balance -= amount


def new_card_number(brand: Brand) -> str:
    prefix, length = ISSUED_RANGES[brand]
    width = length - len(prefix) - 1
    digits = f"{prefix}{secrets.randbelow(10**width):0{width}d}"
    return digits + check_digit(digits)
