"""Prepaid cards, gift cards among them: the only instruments whose balance is known."""

import secrets
from dataclasses import dataclass
from datetime import datetime

from gateway.ledger.instruments import Brand, Method, check_digit
from gateway.ledger.money import decimals_of, format_amount

# The emulator issues numbers with these opening digits and lengths.
ISSUED_RANGES = {
    Brand.VISA: ("400000", 16),
    Brand.MASTERCARD: ("510000", 16),
    Brand.AMERICAN_EXPRESS: ("340000", 15),
    Brand.DISCOVER: ("601100", 16),
    Brand.DINERS_CLUB: ("360000", 14),
    Brand.JCB: ("352800", 16),
}
_ISSUED_GIFT_RANGE = ("603500100", 19)


@dataclass(frozen=True, slots=True, kw_only=True)
class GiftTerms:
    """A gift card's number, PIN and expiry. No card network accepts one."""

    prefix: str  # This is the first nine digits of its number.
    number_digest: str
    pin_digest: str
    pin: str | None = None  # It is kept only if the emulator issued it.
    expires_at: datetime | None = None

    def has_expired(self, now: datetime) -> bool:
        return self.expires_at is not None and self.expires_at <= now


@dataclass(slots=True, kw_only=True)
class PrepaidCard:
    id: int = 0
    brand: Brand | None
    last_four: str
    digest: str
    number: str | None  # It is kept only if the emulator issued it.
    balance: int
    currency: str | None = None  # If none is given, the first payment decides it.
    created_at: datetime
    gift: GiftTerms | None = None
    is_bank_account: bool = False  # A tester can give a bank account a balance too.

    @property
    def method(self) -> Method:
        if self.gift:
            return Method.GIFT_CARD
        return Method.BANK_ACCOUNT if self.is_bank_account else Method.CARD

    @property
    def decimals(self) -> int:
        return decimals_of(self.currency)

    @property
    def balance_text(self) -> str:
        return format_amount(self.balance, self.decimals)

    def takes(self, currency: str, decimals: int, *, account_currency: str) -> bool:
        """Tell whether the balance can pay in this currency, counted with this many decimals."""
        if self.gift and not self.currency:
            # A test PIN gives the balance as a bare number, which suits any currency's minor unit.
            has_test_pin = self.digest == self.gift.pin_digest
            return has_test_pin or decimals == self.decimals
        return (currency, decimals) == (self.currency or account_currency, self.decimals)

    @property
    def allows_partial_approval(self) -> bool:
        return self.brand is not Brand.AMERICAN_EXPRESS

    def draw(self, amount: int) -> None:
        """Take money off the card, or put it back when `amount` is negative."""
        assert amount <= self.balance, "the issuer never approves more than the balance"
        self.balance -= amount


def new_card_number(brand: Brand | None) -> str:
    """Generate a valid card number of this brand, or a gift card number if there is none."""
    prefix, length = ISSUED_RANGES[brand] if brand else _ISSUED_GIFT_RANGE
    width = length - len(prefix) - 1
    digits = f"{prefix}{secrets.randbelow(10**width):0{width}d}"
    return digits + check_digit(digits)
