"""Cards and bank accounts: how to recognise one, and the little that is kept of it."""

import re
from dataclasses import dataclass
from datetime import date
from enum import StrEnum


class Method(StrEnum):
    CARD = "card"
    BANK_ACCOUNT = "bank_account"
    GIFT_CARD = "gift_card"
    ONLINE_ACCOUNT = "online_account"  # PayPal is one.


class Brand(StrEnum):
    VISA = "visa"
    MASTERCARD = "mastercard"
    AMERICAN_EXPRESS = "american_express"
    DISCOVER = "discover"
    DINERS_CLUB = "diners_club"
    JCB = "jcb"
    ENROUTE = "enroute"


@dataclass(frozen=True, slots=True)
class Instrument:
    """The card or account that paid. The full number is never part of it."""

    method: Method
    last_four: str
    brand: Brand | None = None

    @property
    def label(self) -> str:
        """The name for explanations, such as `card 1111`. An online account has no digits."""
        return f"{self.method.replace('_', ' ')} {self.last_four}".strip()


BRAND_NAMES = {
    Brand.VISA: "Visa",
    Brand.MASTERCARD: "MasterCard",
    Brand.AMERICAN_EXPRESS: "American Express",
    Brand.DISCOVER: "Discover",
    Brand.DINERS_CLUB: "Diners Club",
    Brand.JCB: "JCB",
    Brand.ENROUTE: "EnRoute",
}
_BRAND_PATTERNS = {
    Brand.VISA: r"4\d{12,15}",
    Brand.MASTERCARD: r"(?:5[1-5]\d\d|222[1-9]|22[3-9]\d|2[3-6]\d\d|27[01]\d|2720)\d{12}",
    Brand.AMERICAN_EXPRESS: r"3[47]\d{13}",
    Brand.DISCOVER: r"(?:6011|62\d\d|64[4-9]\d|65\d\d)\d{12}",
    Brand.DINERS_CLUB: r"3(?:0[0-59]|[689]\d)\d{11}",
    Brand.JCB: r"(?:35\d\d|3088|3096|3112|3158|3337)\d{12}|(?:2131|1800)\d{11}",
    Brand.ENROUTE: r"(?:2014|2149)\d{11}",
}
_BRANDS = re.compile("|".join(f"(?P<{brand}>{p})" for brand, p in _BRAND_PATTERNS.items()))
_DOUBLED = str.maketrans("0123456789", "0246813579")
_EXPIRY_FORMS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"(?P<month>\d\d?)[/-]?(?P<year>\d\d)",
        r"(?P<month>\d\d?)[/-]?(?P<year>\d{4})",
        r"(?P<year>\d{4})[/-](?P<month>\d\d?)(?:[/-](?:0?[1-9]|[12]\d|3[01]))?",
    )
]


def brand_of(number: str) -> Brand | None:
    match = _BRANDS.fullmatch(number)
    return Brand(match.lastgroup) if match and match.lastgroup else None


def check_digit(digits: str) -> str:
    """Compute the Luhn digit that completes `digits`."""
    weighted = digits[::-2].translate(_DOUBLED) + digits[-2::-2]
    return str(-sum(map(int, weighted)) % 10)


def passes_luhn(number: str) -> bool:
    return check_digit(number[:-1]) == number[-1]


def without_separators(number: str) -> str:
    """Strip the spaces and hyphens that people type into a card or account number."""
    return "".join(number.replace("-", "").split())


def parse_card_number(text: str, longest: int = 16) -> str:
    number = without_separators(text)
    if not (number.isascii() and number.isdigit() and 13 <= len(number) <= longest):
        raise ValueError(f"must be 13 to {longest} digits")
    if not passes_luhn(number):
        raise ValueError("fails the Luhn check, so a digit is wrong")
    return number


def parse_expiry(text: str) -> date:
    """Read an expiry date as people type it, and return the first day of that month."""
    compact = "".join(text.split())
    for form in _EXPIRY_FORMS:
        if match := form.fullmatch(compact):
            month, year = int(match["month"]), int(match["year"])
            if len(match["year"]) == 2:
                year += 1900 if year >= 70 else 2000
            if 1 <= month <= 12 and year >= 1900:
                return date(year, month, 1)
    raise ValueError("is not a month such as 1235 or 12/2035")


def has_expired(month: date, today: date) -> bool:
    """Tell whether a card has expired. It is good through the last day of its month."""
    return month < today.replace(day=1)


def parse_routing_number(text: str) -> str:
    number = without_separators(text)
    if not (number.isascii() and number.isdigit() and len(number) == 9):
        raise ValueError("must be 9 digits")
    if sum(int(digit) * weight for digit, weight in zip(number, (3, 7, 1) * 3, strict=True)) % 10:
        raise ValueError("fails the routing number checksum; 121042882 is one that passes")
    return number
