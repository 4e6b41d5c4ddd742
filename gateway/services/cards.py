"""Putting prepaid cards, and money on them, into the world."""

from typing import Any

from marshmallow import ValidationError, validates_schema

from gateway.errors import Conflict
from gateway.fields import Amount, Choice, StrictSchema, Text
from gateway.ledger.cards import ISSUED_RANGES, PrepaidCard, new_card_number
from gateway.ledger.instruments import Brand, brand_of, parse_card_number
from gateway.ledger.money import MAX_CENTS, format_amount
from gateway.store.unit_of_work import Work


class CardNumber(Text):
    def __init__(self, *, longest: int = 16, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.longest = longest

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> str:
        try:
            text = super()._deserialize(value, attr, data, **kwargs)
            return parse_card_number(text, self.longest)
        except ValueError as error:
            raise ValidationError(f"A card number {error}.") from None


class NewCardSchema(StrictSchema):
    balance = Amount(required=True)
    number = CardNumber()
    brand = Choice(brand.value for brand in ISSUED_RANGES)

    @validates_schema
    def _number_or_brand(self, data: dict[str, Any], **_: Any) -> None:
        if "number" in data and "brand" in data:
            raise ValidationError("A number has its own brand; give one or the other.", "brand")


class TopUpSchema(StrictSchema):
    amount = Amount(required=True)


def create(work: Work, balance: int, number: str = "", brand: str = Brand.VISA) -> PrepaidCard:
    """Takes what `NewCardSchema` loads."""
    return register(work, number, balance) if number else issue(work, balance, Brand(brand))


def issue(work: Work, balance: int, brand: Brand = Brand.VISA) -> PrepaidCard:
    number = new_card_number(brand)
    while work.cards.with_digest(work.merchant.digest(number)):
        number = new_card_number(brand)
    return register(work, number, balance, keep_number=True)


def register(work: Work, number: str, balance: int, *, keep_number: bool = False) -> PrepaidCard:
    """Give a card number a balance."""
    return add(work, describe(work, number, balance, keep_number=keep_number))


def add(work: Work, card: PrepaidCard) -> PrepaidCard:
    if existing := work.cards.with_digest(card.digest):
        raise Conflict(f"That number is card {existing.id} already; top it up.", field="number")
    work.cards.add(card)
    return card


def describe(work: Work, number: str, balance: int, *, keep_number: bool = False) -> PrepaidCard:
    """All that may be stored of a card. A number that a caller supplied is not kept."""
    return PrepaidCard(
        digest=work.merchant.digest(number),
        brand=brand_of(number),
        last_four=number[-4:],
        number=number if keep_number else None,
        balance=balance,
        created_at=work.now,
    )


def top_up(work: Work, card: PrepaidCard, amount: int) -> None:
    if card.balance + amount > MAX_CENTS:
        raise Conflict(f"A card holds at most {format_amount(MAX_CENTS)}.", field="amount")
    card.draw(-amount)
    work.cards.save(card)
