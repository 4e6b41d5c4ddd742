"""Buyers, and what their stored payment methods and gift cards have in common."""

from typing import TypeVar

from gateway.errors import ApiError, KeyPath
from gateway.gr4vy import records, responses, webhooks
from gateway.gr4vy.records import Buyer, StoredMethod
from gateway.gr4vy.requests import BuyerReference
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote

Stored = TypeVar("Stored", bound=records.StoredTender)

BUYER_KEYS = ("buyer_id", "buyer_external_identifier")
SORT_KEYS = ("usage_count", "last_used_at", "cit_usage_count", "cit_last_used_at")


def save(work: UnitOfWork, buyer: Buyer, changes: records.BuyerFields) -> None:
    """Add or change a buyer. What `changes` leaves out stays, and null clears."""
    buyers, is_new = work.documents(Buyer), not buyer.id
    reference = changes.get("external_identifier", buyer.reference)
    other = reference and buyers.with_reference(reference, exactly=True)
    if other and other.id != buyer.id:
        raise duplicate("A buyer with this external identifier exists", other.public_id)
    buyer.reference = reference
    for name in ("display_name", "account_number", "billing_details"):
        setattr(buyer, name, changes.get(name, getattr(buyer, name)))
    buyers.store(buyer, work.now)
    event = "buyer.created" if is_new else "buyer.updated"
    webhooks.send(work, event, lambda: responses.buyer(work, buyer))


def delete(work: UnitOfWork, buyer: Buyer) -> None:
    """Delete a buyer. Their stored payment methods and gift cards stay, without an owner."""
    for kind in (StoredMethod, records.StoredGiftCard):
        for tender in tenders_of(work, kind, buyer):
            tender.owner = None
            work.documents(kind).store(tender, work.now)
    for details in list(work.documents(records.ShippingDetails).scan(owner=buyer.public_id)):
        work.documents(records.ShippingDetails).remove(details)
    work.documents(Buyer).remove(buyer)
    webhooks.send(work, "buyer.deleted", lambda: responses.buyer(work, buyer))


def duplicate(message: str, public_id: str) -> ApiError:
    return ApiError(409, message, extra={"resource_id": public_id})


def find(work: UnitOfWork, reference: BuyerReference) -> Buyer | None:
    buyers = work.documents(Buyer)
    if "buyer_id" in reference:
        return buyers.find(reference["buyer_id"])
    if "buyer_external_identifier" in reference:
        return buyers.with_reference(reference["buyer_external_identifier"])
    return None


def resolve(work: UnitOfWork, body: BuyerReference, path: KeyPath = ()) -> Buyer | None:
    """Return the buyer that a request body names, if any. An unknown buyer is a 400."""
    buyer = find(work, body)
    for key in BUYER_KEYS:
        if key in body and buyer is None:
            sent = body.get("buyer_id") or body["buyer_external_identifier"]
            advice = f"no buyer has the {key} {quote(sent)}{work.documents(Buyer).what_it_is(sent)}"
            raise ApiError(400, "The buyer could not be found", path=(*path, key), advice=advice)
    return buyer


def tenders_of(work: UnitOfWork, kind: type[Stored], buyer: Buyer) -> list[Stored]:
    return list(work.documents(kind).scan(owner=buyer.public_id))


def sort_tenders(tenders: list[Stored], sort_by: str | None, order_by: str) -> list[Stored]:
    """Sort a newest-first list, keeping that order for ties and putting nulls last."""
    if sort_by is None:
        return tenders
    valued = [tender for tender in tenders if getattr(tender, sort_by) is not None]
    valued.sort(key=lambda tender: getattr(tender, sort_by), reverse=order_by == "desc")
    return valued + [tender for tender in tenders if getattr(tender, sort_by) is None]


def require_tender(
    work: UnitOfWork, kind: type[Stored], public_id: str, buyer: Buyer | None, path: KeyPath
) -> Stored:
    tender = work.documents(kind).find(public_id)
    if tender is None:
        instead = work.documents(kind).what_it_is(public_id)
        advice = f"{'.'.join(map(str, path))}: nothing of its kind is stored under it{instead}"
        raise ApiError(400, "Nothing is stored under this id", path=path, advice=advice)
    if buyer and tender.owner not in (None, buyer.public_id):
        raise ApiError(400, "This is stored for a different buyer", path=path)
    return tender


def record_use(work: UnitOfWork, tender: Stored | None, transaction: records.Transaction) -> None:
    if tender:
        tender.record_use(transaction, work.now)
        work.documents(type(tender)).save(tender)
