"""Gift cards in a request: finding them, storing them for a buyer, and redeeming them."""

from collections.abc import Sized
from dataclasses import dataclass, replace
from datetime import timedelta

from gateway.errors import KeyPath, Rejected
from gateway.fields import JsonObject
from gateway.gr4vy import (
    buyers,
    gift_card_issuer,
    gift_card_services,
    responses,
    simulator,
    webhooks,
)
from gateway.gr4vy.records import Buyer, RedemptionDetails, StoredGiftCard, Transaction
from gateway.gr4vy.requests import GiftCardEntry, NewGiftCard
from gateway.gr4vy.settings import GiftCardSettings
from gateway.ledger import issuer
from gateway.ledger.cards import GiftTerms, PrepaidCard
from gateway.ledger.payments import Payment
from gateway.services import orders
from gateway.store.unit_of_work import UnitOfWork

_LIFETIME = timedelta(days=3 * 365)


@dataclass(frozen=True, slots=True)
class PresentedCard:
    """A gift card as its provider sees it. One with an `error` has no balance to give."""

    card: PrepaidCard
    error: str | None = None
    stored: StoredGiftCard | None = None

    @property
    def terms(self) -> GiftTerms:
        assert self.card.gift is not None
        return self.card.gift

    def open(self, work: UnitOfWork) -> int | None:
        """The id of its balance, which for a test value begins at first use."""
        if self.error is None and not self.card.id:
            work.cards.add(self.card)
        return self.card.id or None

    def problem(self, work: UnitOfWork) -> str | None:
        return self.error or ("expired_card" if self.terms.has_expired(work.now) else None)

    def summary(self, work: UnitOfWork) -> JsonObject:
        digits = responses.gift_digits(self.terms.prefix, self.card.last_four)
        known = None if self.error else self.card
        return responses.gift_card_summary(work, digits, known, self.stored, self.problem(work))


def present(
    work: UnitOfWork, entry: GiftCardEntry, path: KeyPath, buyer: Buyer | None = None
) -> PresentedCard:
    """`entry` has an `id`, or a `number` and a `pin`. Nothing is stored yet."""
    if "id" in entry:
        return _of_stored(
            work, buyers.usable(work, StoredGiftCard, entry["id"], buyer, (*path, "id"))
        )
    number, pin = entry["number"], entry["pin"]
    unknown = PresentedCard(
        gift_card_issuer.build(
            work, balance=0, number=number, pin=pin, expires_at=work.now + _LIFETIME
        )
    )
    if registered := work.cards.with_digest(unknown.terms.number_digest):
        is_right = PresentedCard(registered).terms.pin_digest == unknown.terms.pin_digest
        return (
            PresentedCard(registered) if is_right else replace(unknown, error="invalid_gift_card")
        )
    if error := simulator.pin_error(pin):
        return replace(unknown, error=error)
    # The same number with another PIN is another card, as testers of the vendor's simulator expect.
    unknown.card.digest, unknown.card.balance = unknown.terms.pin_digest, int(pin)
    return PresentedCard(work.cards.with_digest(unknown.card.digest) or unknown.card)


def require_within_limit(work: UnitOfWork, cards: Sized, path: KeyPath = ()) -> None:
    limit = GiftCardSettings.of(work.merchant).gift_card_limit
    if len(cards) > limit:
        message = "The buyer's gift card count has already reached the maximum limit of"
        raise Rejected(400, f"{message} {limit} gift cards", path=path, code="limit")


def store(work: UnitOfWork, body: NewGiftCard) -> StoredGiftCard:
    service, buyer = gift_card_services.active(work), buyers.named(work, body)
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
        service=responses.service_summary(service),
        reference=presented.terms.number_digest,
        owner=buyer.public_id if buyer else None,
        **work.timestamps,
    )
    work.documents(StoredGiftCard).add(stored)
    return stored


def archive(work: UnitOfWork, stored: StoredGiftCard) -> None:
    work.documents(StoredGiftCard).remove(stored)
    webhooks.send(work, "gift-card.deleted", responses.gift_card(work, stored))


def usable_by(
    work: UnitOfWork, buyer: Buyer, sort_by: str | None, order_by: str
) -> list[PresentedCard]:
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


def _of_stored(work: UnitOfWork, stored: StoredGiftCard) -> PresentedCard:
    return PresentedCard(work.cards.load(stored.card_id), stored=stored)


def redeem(work: UnitOfWork, transaction: Transaction) -> bool:
    """Whether every card paid. If not, undoing the rest is the caller's to do."""
    tenders = transaction.redemptions
    problems = [_problem(work, tender) for tender in tenders]
    if any(problems) and GiftCardSettings.of(work.merchant).redemption_mode == "batch":
        for tender, problem in zip(tenders, problems, strict=True):
            _decline(tender, problem or "operation_canceled")
        return False
    for tender, problem in zip(tenders, problems, strict=True):
        if problem:
            _decline(tender, problem)
            return False
        orders.authorize(work, transaction, tender)
        tender.take(work.now)  # A redemption is a capture, whatever the intent.
        buyers.record_use(work, StoredGiftCard, RedemptionDetails(tender).stored_id, transaction)
    return True


def _problem(work: UnitOfWork, tender: Payment) -> str | None:
    card, error_code = work.cards.get(tender.card_id), RedemptionDetails(tender).error_code
    if card is None or error_code:
        return error_code
    presented = PresentedCard(card)
    if problem := presented.problem(work):
        return problem
    if presented.terms.currency not in (None, tender.currency):
        return "incorrect_currency"
    decision = issuer.decide(tender.requested, card, allow_partial=False)
    return "insufficient_funds" if decision.approved is None else None


def _decline(tender: Payment, error_code: str) -> None:
    tender.decline()
    RedemptionDetails(tender).error_code = error_code
