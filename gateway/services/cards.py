"""Putting prepaid cards, and money on them, into the world."""

from gateway.errors import Conflict
from gateway.ledger.cards import PrepaidCard, new_card_number
from gateway.ledger.instruments import Brand, brand_of
from gateway.ledger.money import MAX_CENTS, format_amount
from gateway.store.work import Work


def issue(work: Work, balance: int, brand: Brand = Brand.VISA) -> PrepaidCard:
    number = new_card_number(brand)
    while work.cards.with_digest(work.merchant.digest(number)):
        number = new_card_number(brand)
    return register(work, number, balance, keep_number=True)


def register(work: Work, number: str, balance: int, *, keep_number: bool = False) -> PrepaidCard:
    """Give a card number a balance. A number that a caller supplied is not kept."""
    digest = work.merchant.digest(number)
    if existing := work.cards.with_digest(digest):
        raise Conflict(f"That number is card {existing.id} already; top it up.", field="number")
    card = PrepaidCard(
        brand=brand_of(number),
        last_four=number[-4:],
        digest=digest,
        number=number if keep_number else None,
        balance=balance,
        created_at=work.now,
    )
    work.cards.add(card)
    return card


def top_up(work: Work, card: PrepaidCard, amount: int) -> None:
    if card.balance + amount > MAX_CENTS:
        raise Conflict(f"A card holds at most {format_amount(MAX_CENTS)}.", field="amount")
    card.draw(-amount)
    work.cards.save(card)
