"""Primary payment methods: what may be kept of one, and storing it for later."""

from datetime import date, datetime, timedelta
from hashlib import sha256

from gateway.errors import ApiError, KeyPath
from gateway.gr4vy import buyers, records, responses, simulator, webhooks
from gateway.gr4vy.records import REDIRECT_METHODS, Buyer, Source, StoredMethod
from gateway.gr4vy.requests import PaymentMethod
from gateway.gr4vy.settings import GiftCardSettings
from gateway.ledger import instruments
from gateway.ledger.instruments import brand_of
from gateway.services import orders, payments
from gateway.store.unit_of_work import UnitOfWork

_ISSUING_COUNTRY = "US"  # A card with no country gets this, since we have no table of issuers.


def source_of(work: UnitOfWork, given: PaymentMethod, country: str | None = None) -> Source:
    """Reduce a card, a redirect or a device wallet to the fields that may be stored."""
    method = given["method"]
    source = Source(method=method, external_identifier=given.get("external_identifier"))
    if method in REDIRECT_METHODS:
        return source | {"country": given["country"], "currency": given["currency"]}
    source["card_type"] = given.get("card_type", "credit")
    if method in records.DEVICE_WALLETS:
        scheme = given.get("card_scheme", "other").lower()
        return source | {"label": given.get("card_suffix"), "scheme": scheme}
    number, digest = given["number"], work.merchant.digest(given["number"])
    if number == simulator.SAMPLE_DEBIT_CARD:
        source["card_type"] = "debit"
    return source | {
        "bin": number[:6],
        "label": number[-4:],
        "scheme": records.SCHEMES.get(brand_of(number), "other"),
        "expiration_date": given["expiration_date"],
        "digest": digest,
        "fingerprint": sha256(digest.encode()).hexdigest(),
        "card_type": "prepaid" if payments.card_id_of(work, digest) else source["card_type"],
        "country": country or _ISSUING_COUNTRY,
    }


def stored_source(work: UnitOfWork, public_id: str, buyer: Buyer | None, path: KeyPath) -> Source:
    """Return the source of a stored method that can pay. Raises `ApiError`."""
    stored = buyers.require_tender(work, StoredMethod, public_id, buyer, path)
    if stored.status != records.USABLE:
        raise ApiError(400, f"This payment method is {stored.status}", path=path)
    return stored.source | {"id": stored.public_id}


def card_id_of(work: UnitOfWork, source: Source) -> int | None:
    return payments.card_id_of(work, source.get("digest", source.get("fingerprint", "")))


def has_expired(work: UnitOfWork, source: Source) -> bool:
    if "expiration_date" not in source:
        return False
    month, year = map(int, source["expiration_date"].split("/"))
    return instruments.has_expired(
        date(2000 + year, month, 1), work.merchant.local(work.now).date()
    )


def require_unexpired(work: UnitOfWork, source: Source) -> None:
    if has_expired(work, source):
        raise ApiError(400, "This card has expired", path=("expiration_date",))


def build(work: UnitOfWork, source: Source, owner: str | None) -> StoredMethod:
    reference = source.get("external_identifier")
    return StoredMethod(source=source, owner=owner, reference=reference, **work.timestamps)


def save(work: UnitOfWork, stored: StoredMethod) -> None:
    work.documents(StoredMethod).store(stored, work.now)
    work.schedule_catch_up(stored.due_at)
    webhooks.send(work, "payment-method.updated", lambda: responses.payment_method(work, stored))


def approval_deadline(work: UnitOfWork) -> datetime:
    seconds = GiftCardSettings.of(work.merchant).approval_timeout_seconds
    return work.now + timedelta(seconds=seconds)


def await_approval(work: UnitOfWork, stored: StoredMethod, redirect_url: str, pages: str) -> None:
    """Keep a new method from paying until its buyer approves it, on a page below `pages`."""
    stored.status, stored.due_at = records.AWAITS_APPROVAL, approval_deadline(work)
    stored.redirect_url, stored.approval_url = redirect_url, pages + stored.public_id


def decide_approval(work: UnitOfWork, stored: StoredMethod, *, approved: bool) -> None:
    stored.status = records.USABLE if approved else records.UNUSABLE
    stored.approval_url = stored.due_at = None
    save(work, stored)


def expire_approval(work: UnitOfWork, document_id: int) -> None:
    stored = work.documents(StoredMethod).load(document_id)
    decide_approval(work, stored, approved=False)
    orders.journal(work, None, "The buyer's approval expired", explain(stored))


def explain(stored: StoredMethod) -> str:
    source = stored.source
    name = REDIRECT_METHODS.get(source["method"]) or f"card {source.get('label')}"
    return f"the stored method ({name}) is {stored.status}"
