"""Issuing and registering gift cards. Their balances are stored as prepaid cards."""

import secrets
from datetime import datetime

from marshmallow import ValidationError
from marshmallow.validate import Length

from gateway.ledger.cards import GiftTerms, PrepaidCard, new_card_number
from gateway.ledger.instruments import without_separators
from gateway.services import cards
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import CLOCK_RANGE, Balance, Currency, Loaded, Moment, StrictSchema, Text
from gateway.values.masking import AsTyped


class GiftCardNumber(Text):
    def parse(self, text: str) -> str:
        number = without_separators(text)
        if not (number.isascii() and number.isdigit() and 16 <= len(number) <= 19):
            raise ValidationError("A gift card number is 16 to 19 digits.")
        return AsTyped(number)


def pin_field(*, required: bool = False) -> Text:
    return Text(as_typed=True, required=required, validate=Length(min=1, error="Give the PIN."))


class NewGiftCardSchema(StrictSchema):
    balance = Balance(required=True)
    number = GiftCardNumber()
    pin = pin_field()
    currency = Currency()
    expires_at = Moment(validate=CLOCK_RANGE)


class ConfiguredGiftCardSchema(NewGiftCardSchema):
    number = GiftCardNumber(required=True)
    pin = pin_field(required=True)


def create(work: UnitOfWork, entry: Loaded) -> PrepaidCard:
    """Store the gift card that `NewGiftCardSchema` has loaded."""
    return cards.add(work, build(work, **entry))


def build(
    work: UnitOfWork,
    *,
    balance: int,
    number: str | None = None,
    pin: str | None = None,
    currency: str | None = None,
    expires_at: datetime | None = None,
) -> PrepaidCard:
    """Build an unsaved gift card. A number or PIN that the caller gave is kept only as a digest."""
    issued_number = None if number else new_card_number(None)
    issued_pin = None if pin else str(1000 + secrets.randbelow(9000))
    number, pin = number or str(issued_number), pin or str(issued_pin)
    return PrepaidCard(
        brand=None,
        last_four=number[-4:],
        digest=_digest(work, number),
        number=issued_number,
        balance=balance,
        currency=currency,
        created_at=work.now,
        gift=GiftTerms(
            prefix=number[:9],
            number_digest=_digest(work, number),
            pin_digest=_digest(work, number, pin),
            pin=issued_pin,
            expires_at=expires_at,
        ),
    )


def _digest(work: UnitOfWork, number: str, *pin: str) -> str:
    """Digest a gift card differently from a payment card, so that no other API can spend it."""
    return work.merchant.digest(" ".join(["gift", number, *pin]))
