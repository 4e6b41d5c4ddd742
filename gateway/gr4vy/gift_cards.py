"""Finding the gift card that a request presents, and storing gift cards for buyers."""

from collections.abc import Mapping, Sized
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from gateway.errors import Path, Rejected
from gateway.gr4vy import buyers, gift_card_balances, providers, responses, simulator, webhooks
from gateway.gr4vy.records import Buyer, StoredGiftCard
from gateway.ledger.cards import GiftTerms, PrepaidCard
from gateway.store.unit_of_work import Work

_LIFETIME = timedelta(days=3 * 365)


@dataclass(frozen=True, slots=True)
class Presented:
    """A gift card as its provider sees it. One with an `error` has no balance to give."""

    card: PrepaidCard
    error: str | None = None
    stored: StoredGiftCard | None = None

    @property
    def terms(self) -> GiftTerms:
        assert self.card.gift is not None
        return self.card.gift

    def open(self, work: Work) -> int | None:
        """The id of its balance, which for a test value begins at first use."""
        if self.error is None and not self.card.id:
            work.cards.add(self.card)
        return self.card.id or None

    def problem(self, work: Work) -> str | None:
        return self.error or ("expired_card" if self.terms.has_expired(work.now) else None)

    def summary(self, work: Work) -> responses.Shape:
        digits = responses.gift_digits(self.terms.prefix, self.card.last_four)
        known = None if self.error else self.card
        return responses.gift_card_summary(work, digits, known, self.stored, self.problem(work))


def present(
    work: Work, entry: Mapping[str, Any], path: Path, buyer: Buyer | None = None
) -> Presented:
    """`entry` has an `id`, or a `number` and a `pin`. Nothing is stored yet."""
    if "id" in entry:
        return _of_stored(
            work, buyers.usable(work, StoredGiftCard, entry["id"], buyer, (*path, "id"))
        )
    number, pin = entry["number"], entry["pin"]
    unknown = Presented(
        gift_card_balances.describe(
            work, balance=0, number=number, pin=pin, expires_at=work.now + _LIFETIME
        )
    )
    if registered := work.cards.with_digest(unknown.terms.number_digest):
        is_right = Presented(registered).terms.pin_digest == unknown.terms.pin_digest
        return Presented(registered) if is_right else replace(unknown, error="invalid_gift_card")
    if error := simulator.pin_error(pin):
        return replace(unknown, error=error)
    # The same number with another PIN is another card, as testers of the vendor's simulator expect.
    unknown.card.digest, unknown.card.balance = unknown.terms.pin_digest, int(pin)
    return Presented(work.cards.with_digest(unknown.card.digest) or unknown.card)


def require_within_limit(work: Work, cards: Sized, path: Path = ()) -> None:
    limit = work.merchant.settings.gift_card_limit
    if len(cards) > limit:
        message = "The buyer's gift card count has already reached the maximum limit of"
        raise Rejected(400, f"{message} {limit} gift cards", path=path, code="limit")


def store(work: Work, body: Mapping[str, Any]) -> StoredGiftCard:
    service, buyer = providers.active(work), buyers.named(work, body)
    presented = present(work, body, ())
    if problem := presented.problem(work):
        raise Rejected(
            400, "The gift card service refused this card", path=("number",), code=problem
        )
    held = buyers.tenders_of(work, StoredGiftCard, buyer) if buyer else []
    for other in held:
        if other.reference == presented.terms.number_digest:
            raise buyers.duplicate("This gift card is already stored", other.public_id)
    require_within_limit(work, [*held, presented])
    stored = StoredGiftCard(
        card_id=presented.open(work) or 0,
        service=responses.service_in_brief(service),
        reference=presented.terms.number_digest,
        owner=buyer.public_id if buyer else None,
        **work.stamps,
    )
    work.documents(StoredGiftCard).add(stored)
    return stored


def archive(work: Work, stored: StoredGiftCard) -> None:
    work.documents(StoredGiftCard).remove(stored)
    webhooks.send(work, "gift-card.deleted", responses.gift_card(work, stored))


def usable_by(work: Work, buyer: Buyer, sort_by: str | None, order_by: str) -> list[Presented]:
    """Asking archives the buyer's expired and empty cards. Nothing else does."""
    usable = []
    held = buyers.tenders_of(work, StoredGiftCard, buyer)
    for stored in buyers.in_order(held, sort_by, order_by):
        presented = _of_stored(work, stored)
        if presented.problem(work) or not presented.card.balance:
            archive(work, stored)
        else:
            usable.append(presented)
    return usable


def _of_stored(work: Work, stored: StoredGiftCard) -> Presented:
    card = work.cards.get(stored.card_id)
    assert card is not None
    return Presented(card, stored=stored)
