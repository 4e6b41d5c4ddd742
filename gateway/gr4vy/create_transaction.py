"""Creating a transaction from a valid request, before any of its tenders is tried."""

from datetime import timedelta

from gateway.errors import Rejected
from gateway.fields import JsonObject
from gateway.gr4vy import buyers, gift_cards, records, responses, simulator
from gateway.gr4vy.gift_card_services import active_service
from gateway.gr4vy.gift_cards import GiftCard
from gateway.gr4vy.records import REDIRECT_METHODS, Buyer, Source, Transaction
from gateway.gr4vy.requests import GiftCardEntry, NewTransaction
from gateway.gr4vy.settings import GiftCardSettings
from gateway.ledger.instruments import Instrument, Method
from gateway.services import orders, payments
from gateway.store.unit_of_work import UnitOfWork

_ECHOED = ("country", "metadata", "payment_source", "merchant_initiated", "is_subsequent_payment")


def create_transaction(work: UnitOfWork, body: NewTransaction, approval_pages: str) -> Transaction:
    """Save a new transaction, or raise `Rejected`. `approval_pages` is the approval URL's base."""
    buyer, method = buyers.resolve(work, body), body.get("payment_method")
    gifts = _look_up_gift_cards(work, body["gift_cards"], buyer)
    primary_share = _primary_share(body)
    source = _source(work, body, buyer) if method else None
    captures_first = bool(method) and not GiftCardSettings.of(work.merchant).delayed_capture
    if captures_first and body["intent"] == "authorize":
        raise Rejected(400, "The payment service supports no delayed capture", path=("intent",))
    billing = buyer.billing_details if buyer else body.get("buyer", {}).get("billing_details")
    transaction = Transaction(
        currency=body["currency"],
        total=body["amount"],
        reference=body.get("external_identifier"),
        owner=buyer.public_id if buyer else None,
        intent=body["intent"],
        captures_first=captures_first,
        source=source,
        stores_source=body["store"],
        buyer=responses.buyer(work, buyer) if buyer else _guest(body.get("buyer")),
        gift_card_service=responses.service_summary(active_service(work)) if gifts else None,
        echoed={name: body.get(name) for name in _ECHOED},
        anti_fraud_decision=simulator.fraud_decision(billing),
        **work.timestamps,
    )
    if method and source:
        if method["method"] in REDIRECT_METHODS:
            _await_approval(work, transaction, body, approval_pages)
        elif source["method"] == "card":
            transaction.checks = simulator.card_checks(billing, method.get("security_code", ""))
        card_id = payments.card_id_of(work, source.get("fingerprint", ""))
        transaction.add_tender(primary_share, records.instrument_of(source), card_id)
    for entry, gift in zip(body["gift_cards"], gifts, strict=True):
        instrument = Instrument(Method.GIFT_CARD, gift.card.last_four)
        tender = transaction.add_tender(entry["amount"], instrument, gift.ensure_saved(work))
        details = records.RedemptionDetails(tender)
        details.prefix = gift.terms.prefix
        details.stored_id = gift.stored.public_id if gift.stored else None
        details.error_code = gift.lookup_error  # Noted now, because the PIN is not stored.
    orders.save(work, transaction)
    return transaction


def _look_up_gift_cards(
    work: UnitOfWork, entries: list[GiftCardEntry], buyer: Buyer | None
) -> list[GiftCard]:
    gift_cards.check_limit(work, entries, ("gift_cards",))
    by_number: dict[str, GiftCard] = {}
    for index, entry in enumerate(entries):
        path = ("gift_cards", index)
        gift = gift_cards.look_up(work, entry, path, buyer)
        if gift.terms.number_digest in by_number:
            raise Rejected(400, "This gift card is in the transaction twice", path=path)
        by_number[gift.terms.number_digest] = gift
    return list(by_number.values())


def _primary_share(body: NewTransaction) -> int:
    share = body["amount"] - sum(entry["amount"] for entry in body["gift_cards"])
    if "payment_method" in body:
        if body["gift_cards"] and share <= 0:
            message = "The gift cards leave nothing for the payment method to pay"
            raise Rejected(400, message, path=("amount",))
    elif not body["gift_cards"]:
        raise Rejected(400, "Give a payment method, gift cards, or both", path=("payment_method",))
    elif share:
        message = "Without a payment method, the gift cards must add up to the amount"
        raise Rejected(400, message, path=("amount",))
    return share


def _source(work: UnitOfWork, body: NewTransaction, buyer: Buyer | None) -> Source:
    given = body["payment_method"]
    method = given["method"]
    if method == "card":
        return buyers.card_source(work, given)
    if method in records.DEVICE_WALLETS:
        scheme = given.get("card_scheme", "other").lower()
        return {"method": method, "label": given.get("card_suffix"), "scheme": scheme}
    if method in REDIRECT_METHODS:
        if given["currency"] != body["currency"]:
            message = "This must be the transaction's currency"
            raise Rejected(400, message, path=("payment_method", "currency"))
        return {"method": method, "country": given["country"], "currency": given["currency"]}
    if body["store"]:
        raise Rejected(400, "This payment method is already stored", path=("store",))
    stored = buyers.require_tender(
        work, records.StoredMethod, given["id"], buyer, ("payment_method", "id")
    )
    return stored.source | {"id": stored.public_id}


def _guest(given: records.BuyerFields | None) -> JsonObject | None:
    if given is None:
        return None
    known = ("id", "display_name", "external_identifier", "account_number", "billing_details")
    return {"type": "buyer", **dict.fromkeys(known), **given}


def _await_approval(
    work: UnitOfWork, transaction: Transaction, body: NewTransaction, pages: str
) -> None:
    allowed = timedelta(seconds=GiftCardSettings.of(work.merchant).approval_timeout_seconds)
    expires_at = body.get("approval_expires_at", work.now + allowed)
    if expires_at <= work.now:
        message = f"This must be later than {responses.timestamp(work.now)}"
        raise Rejected(400, message, path=("approval_expires_at",))
    transaction.redirect_url = body["payment_method"]["redirect_url"]
    transaction.approval_url = pages + transaction.public_id
    transaction.due_at = transaction.approval_expires_at = expires_at
