"""Issuing prepaid cards, topping them up, and loading them from the config file."""

from collections.abc import Callable, Sequence

from marshmallow import ValidationError, validates_schema

from gateway.errors import Conflict
from gateway.ledger.cards import ISSUED_RANGES, PrepaidCard, new_card_number
from gateway.ledger.instruments import Brand, brand_of
from gateway.ledger.money import MAX_CENTS, format_amount, parse_amount
from gateway.services.baselines import ConfigTable
from gateway.store.columns import gift_as_json, gift_from_json
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import (
    AmountText,
    Balance,
    CardNumber,
    Choice,
    Currency,
    Loaded,
    StrictSchema,
)
from gateway.values.masking import AsTyped

DEMO_CARDS = {
    "4000000000063000": 30_00,
    "5100000000070100": 100_00,
    "6011000000052500": 25_00,
    "340000000085000": 50_00,
}


class NewCardSchema(StrictSchema):
    balance = Balance(required=True)
    currency = Currency()
    number = CardNumber()
    brand = Choice(ISSUED_RANGES)

    @validates_schema
    def _number_or_brand(self, data: Loaded, **_: object) -> None:
        if "number" in data and "brand" in data:
            raise ValidationError("A number has its own brand; give one or the other.", "brand")


class ConfiguredCardSchema(StrictSchema):
    number = CardNumber(required=True)
    balance = Balance(required=True)
    currency = Currency()


class TopUpSchema(StrictSchema):
    amount = AmountText(required=True)


def create(
    work: UnitOfWork,
    balance: int,
    number: str = "",
    brand: str = Brand.VISA,
    currency: str | None = None,
) -> PrepaidCard:
    """Give a card number a balance, or issue a new card if there is no number."""
    if number:
        return add(work, build(work, number, balance, currency))
    number = new_card_number(Brand(brand))
    while work.cards.with_digest(work.merchant.digest(number)):
        number = new_card_number(Brand(brand))
    return add(work, build(work, number, balance, currency, keep_number=True))


def add(work: UnitOfWork, card: PrepaidCard) -> PrepaidCard:
    if existing := work.cards.with_digest(card.digest):
        raise Conflict(f"That number is card {existing.id} already; top it up.", field="number")
    work.cards.add(card)
    return card


def build(
    work: UnitOfWork,
    number: str,
    balance: int,
    currency: str | None = None,
    *,
    keep_number: bool = False,
) -> PrepaidCard:
    """Build an unsaved card. The full number is kept only if the emulator issued it."""
    return PrepaidCard(
        digest=work.merchant.digest(number),
        brand=brand_of(number),
        last_four=number[-4:],
        number=number if keep_number else None,
        balance=balance,
        currency=currency,
        created_at=work.now,
    )


def top_up(work: UnitOfWork, card: PrepaidCard, typed: str) -> None:
    """Add an amount in the card's own currency. Raises `ValidationError` or `Conflict`."""
    try:
        amount = parse_amount(typed, card.decimals)
    except ValueError as error:
        raise ValidationError({"amount": [str(error)]}) from None
    if card.balance + amount > MAX_CENTS:
        most = format_amount(MAX_CENTS, card.decimals)
        raise Conflict(f"A card holds at most {most}.", field="amount")
    card.draw(-amount)
    work.cards.save(card)


def config_table(
    name: str,
    schema: type[StrictSchema],
    build_card: Callable[..., PrepaidCard],
    demo_entries: Sequence[Loaded] = (),
) -> ConfigTable:
    """Declare a config-file table of cards. `build_card` takes the work and an entry's fields."""
    return ConfigTable(
        name=name,
        schema=schema,
        identify=lambda entry: (entry["number"], f"The card ending {entry['number'][-4:]}"),
        to_baseline=lambda work, entry: _as_json(build_card(work, **entry)),
        restore=_restore,
        demo_entries=demo_entries,
    )


def _as_json(card: PrepaidCard) -> Loaded:
    kept = {
        key: getattr(card, key) for key in ("digest", "brand", "last_four", "number", "balance")
    }
    if card.currency:
        kept["currency"] = card.currency
    if card.gift:
        kept["gift"] = gift_as_json(card.gift)
    return kept


def _restore(work: UnitOfWork, new: list[Loaded], old: list[Loaded]) -> None:
    """Store the new baseline's cards. A card keeps its balance unless the baseline changes it."""
    old_balances = {kept["digest"]: kept["balance"] for kept in old}
    for kept in (each for each in new if each not in old):
        card = work.cards.with_digest(kept["digest"]) or PrepaidCard(
            digest=kept["digest"],
            brand=Brand(kept["brand"]) if kept["brand"] else None,
            last_four=kept["last_four"],
            number=kept["number"],
            balance=kept["balance"],
            created_at=work.now,
        )
        card.gift = gift_from_json(kept["gift"]) if "gift" in kept else None
        card.currency = kept.get("currency", card.currency)
        if old_balances.get(card.digest) != kept["balance"]:
            card.balance = kept["balance"]
        work.cards.put(card)


_DEMO_ENTRIES = [
    {"number": AsTyped(number), "balance": balance, "keep_number": True}
    for number, balance in DEMO_CARDS.items()
]
PREPAID_CARDS = config_table("cards", ConfiguredCardSchema, build, _DEMO_ENTRIES)
