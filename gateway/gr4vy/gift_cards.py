"""Gift cards: looking them up, storing them for a buyer, and redeeming them."""

from collections.abc import Sized
from dataclasses import dataclass
from datetime import timedelta

from gateway.errors import ApiError, KeyPath
from gateway.gr4vy import buyers, gift_card_issuer, responses, simulator, webhooks
from gateway.gr4vy.gift_card_services import active_service
from gateway.gr4vy.records import Buyer, RedemptionDetails, StoredGiftCard, Transaction
from gateway.gr4vy.requests import GiftCardEntry, NewGiftCard
from gateway.gr4vy.settings import GiftCardSettings
from gateway.ledger.cards import GiftTerms, PrepaidCard
from gateway.ledger.payments import Payment
from gateway.services import orders, payments
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject

_LIFETIME = timedelta(days=3 * 365)


@dataclass(frozen=True, slots=True)
class GiftCard:
    """A gift card as its gift-card service sees it. With a `lookup_error` it has no balance."""

    card: PrepaidCard
    lookup_error: str | None = None
    stored: StoredGiftCard | None = None

    @property
    def terms(self) -> GiftTerms:
        assert self.card.gift is not None
        return self.card.gift

    def ensure_saved(self, work: UnitOfWork) -> int | None:
        """Return the id of the card's balance, saving a test PIN's card on its first use."""
        if self.lookup_error is None and not self.card.id:
            work.cards.add(self.card)
        return self.card.id or None

    def error_code(self, work: UnitOfWork) -> str | None:
        return self.lookup_error or ("expired_card" if self.terms.has_expired(work.now) else None)

    def summary(self, work: UnitOfWork) -> JsonObject:
        """Build the vendor's gift card summary, which has a balance or an error."""
        terms, error, is_found = self.terms, self.error_code(work), not self.lookup_error
        raw_code, raw_message = simulator.raw_gift_error(error)
        return {
            "type": "gift-card",
            "id": self.stored.public_id if self.stored else None,
            "merchant_account_id": responses.account_id(work),
            **responses.gift_digits(terms.prefix, self.card.last_four),
            **responses.usage(self.stored),
            "currency": (self.card.currency or work.merchant.settings.currency)
            if is_found
            else None,
            "expiration_date": responses.timestamp(terms.expires_at) if is_found else None,
            "balance": None if error else self.card.balance,
            "balance_error_code": error,
            "balance_raw_error_code": raw_code,
            "balance_raw_error_message": raw_message,
        }


def look_up(
    work: UnitOfWork, entry: GiftCardEntry, path: KeyPath, buyer: Buyer | None = None
) -> GiftCard:
    """Find a gift card by its stored `id`, or by its `number` and `pin`. Nothing is saved."""
    if "id" in entry:
        stored = buyers.require_tender(work, StoredGiftCard, entry["id"], buyer, (*path, "id"))
        return GiftCard(work.cards.load(stored.card_id), stored=stored)
    number, pin, expires_at = entry["number"], entry["pin"], work.now + _LIFETIME
    card = gift_card_issuer.build(work, balance=0, number=number, pin=pin, expires_at=expires_at)
    pin_digest = GiftCard(card).terms.pin_digest
    if registered := work.cards.with_digest(card.digest):
        gift = GiftCard(registered)
        return gift if gift.terms.pin_digest == pin_digest else GiftCard(card, "invalid_gift_card")
    if error := simulator.pin_error(pin):
        return GiftCard(card, error)
    # The same number with another PIN is another card, as testers of the vendor's simulator expect.
    card.digest, card.balance = pin_digest, int(pin)
    return GiftCard(work.cards.with_digest(card.digest) or card)


def check_limit(work: UnitOfWork, cards: Sized, path: KeyPath = ()) -> None:
    limit = GiftCardSettings.of(work.merchant).gift_card_limit
    if len(cards) > limit:
        message = "The buyer's gift card count has already reached the maximum limit of"
        advice = f"that makes {len(cards)} gift cards, and the gift_card_limit is {limit}"
        raise ApiError(400, f"{message} {limit} gift cards", path=path, code="limit", advice=advice)


def store(work: UnitOfWork, body: NewGiftCard) -> StoredGiftCard:
    service, buyer = active_service(work), buyers.resolve(work, body)
    gift = look_up(work, body, ())
    if error := gift.error_code(work):
        raise ApiError(400, "The gift card service refused this card", path=("number",), code=error)
    owned = buyers.tenders_of(work, StoredGiftCard, buyer) if buyer else []
    for other in owned:
        if other.reference == gift.terms.number_digest:
            raise buyers.duplicate("This gift card is already stored", other.public_id)
    check_limit(work, [*owned, gift])
    stored = StoredGiftCard(
        card_id=gift.ensure_saved(work) or 0,
        service=responses.service_summary(service),
        reference=gift.terms.number_digest,
        owner=buyer.public_id if buyer else None,
        **work.timestamps,
    )
    work.documents(StoredGiftCard).add(stored)
    return stored


def archive(work: UnitOfWork, stored: StoredGiftCard) -> None:
    work.documents(StoredGiftCard).remove(stored)
    webhooks.send(work, "gift-card.deleted", lambda: responses.gift_card(work, stored))


def list_usable(
    work: UnitOfWork, buyer: Buyer, sort_by: str | None, order_by: str
) -> list[GiftCard]:
    """List a buyer's usable cards, and archive the expired and empty ones. Nothing else does."""
    usable = []
    owned = buyers.tenders_of(work, StoredGiftCard, buyer)
    for stored in buyers.sort_tenders(owned, sort_by, order_by):
        gift = GiftCard(work.cards.load(stored.card_id), stored=stored)
        if gift.error_code(work) or not gift.card.balance:
            archive(work, stored)
        else:
            usable.append(gift)
    return usable


def redeem(work: UnitOfWork, transaction: Transaction) -> bool:
    """Redeem the gift cards, and return whether all paid. If not, the caller must roll back."""
    tenders = transaction.redemptions
    errors = [_redemption_error(work, tender) for tender in tenders]
    if any(errors) and GiftCardSettings.of(work.merchant).redemption_mode == "batch":
        for tender, error in zip(tenders, errors, strict=True):
            _record_use(work, transaction, tender)
            _decline(tender, error or "operation_canceled")
        return False
    for tender, error in zip(tenders, errors, strict=True):
        _record_use(work, transaction, tender)
        if error:
            _decline(tender, error)
            return False
        orders.authorize(work, tender)
        tender.capture_and_settle(work.now)  # A redemption is a capture, whatever the intent.
    return True


def _redemption_error(work: UnitOfWork, tender: Payment) -> str | None:
    card, error_code = work.cards.get(tender.card_id), RedemptionDetails(tender).error_code
    if card is None or error_code:
        return error_code
    if error := GiftCard(card).error_code(work):
        return error
    return simulator.decline_code(payments.decide(work, tender, allow_partial=False))


def _record_use(work: UnitOfWork, transaction: Transaction, tender: Payment) -> None:
    """Count a redemption that is being tried, on the stored cards that have its id or number."""
    details, stored = RedemptionDetails(tender), work.documents(StoredGiftCard)
    if details.stored_id:
        buyers.record_use(work, stored.find(details.stored_id), transaction)
    else:
        for each in list(stored.scan(reference=details.number_digest)):
            buyers.record_use(work, each, transaction)


def _decline(tender: Payment, error_code: str) -> None:
    tender.decline()
    RedemptionDetails(tender).error_code = error_code
