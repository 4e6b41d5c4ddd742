"""Creating a transaction from a valid request, before any of its tenders is tried."""

from typing import cast

from gateway.errors import ApiError
from gateway.gr4vy import (
    buyers,
    checkout_sessions,
    gift_cards,
    payment_methods,
    payment_services,
    records,
    responses,
    simulator,
)
from gateway.gr4vy.checkout_sessions import CheckoutSession
from gateway.gr4vy.gift_card_services import active_service
from gateway.gr4vy.gift_cards import GiftCard
from gateway.gr4vy.records import REDIRECT_METHODS, Buyer, Source, Transaction
from gateway.gr4vy.requests import GiftCardEntry, NewTransaction, PaymentMethod
from gateway.gr4vy.settings import GiftCardSettings
from gateway.ledger.instruments import Instrument, Method
from gateway.services import orders
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject

_METHOD_ID = ("payment_method", "id")


def create_transaction(work: UnitOfWork, body: NewTransaction, approval_pages: str) -> Transaction:
    """Save a new transaction, or raise `ApiError`. `approval_pages` is the approval URL's base."""
    if session := _session(work, body):
        body = _with_session(work, body, session)
    buyer = _buyer(work, body)
    gifts = _look_up_gift_cards(work, body["gift_cards"], buyer)
    primary_share = _primary_share(body)
    source = _source(work, body, buyer, session) if "payment_method" in body else None
    if buyer is None and "buyer" not in body:
        buyer = _owner_of(work, source)
    billing = buyer.billing_details if buyer else body.get("buyer", {}).get("billing_details")
    echoed: JsonObject = {name: body.get(name) for name in responses.ECHOED if name in body}
    transaction = Transaction(
        currency=body["currency"],
        total=body["amount"],
        reference=body.get("external_identifier"),
        owner=buyer.public_id if buyer else None,
        intent=body["intent"],
        source=source,
        stores_source=body["store"],
        buyer=responses.buyer(work, buyer) if buyer else _guest(body.get("buyer")),
        gift_card_service=responses.service_summary(active_service(work)) if gifts else None,
        echoed=echoed | {"shipping_details": _shipping_details(work, body, buyer)},
        anti_fraud_decision=simulator.fraud_decision(billing),
        approval_expires_at=body.get("approval_expires_at"),
        **work.timestamps,
    )
    if source:
        method = body["payment_method"]
        _route(work, transaction, body)
        if method["method"] in REDIRECT_METHODS:
            _await_approval(work, transaction, method, approval_pages)
        elif source["method"] == "card":
            cvv = session.cvv_result if session and _is_session(method) else None
            cvv = cvv or simulator.cvv_result(method.get("security_code", ""))
            avs = simulator.avs_result(billing)
            transaction.checks = {"avs_response_code": avs, "cvv_response_code": cvv}
        card_id = payment_methods.card_id_of(work, source)
        transaction.add_tender(primary_share, records.instrument_of(source), card_id)
        if session and _is_session(method):
            checkout_sessions.use_up(work, session)
    for entry, gift in zip(body["gift_cards"], gifts, strict=True):
        _add_redemption(work, transaction, entry["amount"], gift)
    orders.save(work, transaction)
    return transaction


def _is_session(method: PaymentMethod) -> bool:
    return method.get("method") == "checkout-session"


def _session(work: UnitOfWork, body: NewTransaction) -> CheckoutSession | None:
    """Find the checkout session that pays, or else the one that the token names."""
    if _is_session(method := body.get("payment_method", {})):
        return checkout_sessions.named_at(work, method["id"], _METHOD_ID)
    if "checkout_session_id" in body:
        path = ("checkout_session_id",)
        return checkout_sessions.named_at(work, body["checkout_session_id"], path)
    return None


def _with_session(
    work: UnitOfWork, body: NewTransaction, session: CheckoutSession
) -> NewTransaction:
    """Fill in from a checkout session what the request leaves out."""
    order = dict(session.order)
    if any(key in body or key in body.get("payment_method", {}) for key in buyers.BUYER_KEYS):
        order.pop("buyer", None)
    for name in ("amount", "currency"):
        if name in order and order[name] != body.get(name):
            work.remarks.append(f"The checkout session's {name} is {order[name]}. It is not used.")
    return cast(NewTransaction, {**order, **body, "checkout_session_id": session.public_id})


def _buyer(work: UnitOfWork, body: NewTransaction) -> Buyer | None:
    """Find the stored buyer whom the transaction or its payment method names."""
    named = buyers.resolve(work, body)
    of_method = buyers.resolve(work, body.get("payment_method", {}), ("payment_method",))
    if of_method and ("buyer" in body or (named and named.id != of_method.id)):
        raise ApiError(400, "This names a different buyer", path=("payment_method",))
    return named or of_method


def _owner_of(work: UnitOfWork, source: Source | None) -> Buyer | None:
    if source is None or "id" not in source:
        return None
    stored = work.documents(records.StoredMethod).find(source["id"])
    return work.documents(Buyer).find(stored.owner) if stored and stored.owner else None


def _look_up_gift_cards(
    work: UnitOfWork, entries: list[GiftCardEntry], buyer: Buyer | None
) -> list[GiftCard]:
    gift_cards.check_limit(work, entries, ("gift_cards",))
    by_number: dict[str, GiftCard] = {}
    for index, entry in enumerate(entries):
        path = ("gift_cards", index)
        gift = gift_cards.look_up(work, entry, path, buyer)
        if gift.terms.number_digest in by_number:
            raise ApiError(400, "This gift card is in the transaction twice", path=path)
        by_number[gift.terms.number_digest] = gift
    return list(by_number.values())


def _primary_share(body: NewTransaction) -> int:
    share = body["amount"] - sum(entry["amount"] for entry in body["gift_cards"])
    if "payment_method" in body:
        if body["gift_cards"] and share <= 0:
            message = "The gift cards leave nothing for the payment method to pay"
            raise ApiError(400, message, path=("amount",))
    elif not body["gift_cards"]:
        raise ApiError(400, "Give a payment method, gift cards, or both", path=("payment_method",))
    elif share:
        message = "Without a payment method, the gift cards must add up to the amount"
        raise ApiError(400, message, path=("amount",))
    return share


def _source(
    work: UnitOfWork, body: NewTransaction, buyer: Buyer | None, session: CheckoutSession | None
) -> Source:
    given = body["payment_method"]
    if session and _is_session(given):
        source = checkout_sessions.source_in(session, _METHOD_ID)
        if "id" not in source:
            return source | {"external_identifier": given.get("external_identifier")}
        given = {"method": "id", "id": source["id"]}
    if given["method"] == "id":
        if body["store"]:
            raise ApiError(400, "This payment method is already stored", path=("store",))
        return payment_methods.stored_source(work, given["id"], buyer, _METHOD_ID)
    if given["method"] in REDIRECT_METHODS and given["currency"] != body["currency"]:
        message = "This must be the transaction's currency"
        raise ApiError(400, message, path=("payment_method", "currency"))
    return payment_methods.source_of(work, given, body.get("country"))


def _guest(given: records.BuyerFields | None) -> JsonObject | None:
    if given is None:
        return None
    known = ("id", "display_name", "external_identifier", "account_number", "billing_details")
    return {"type": "buyer", **{name: given.get(name) for name in known}}


def _shipping_details(
    work: UnitOfWork, body: NewTransaction, buyer: Buyer | None
) -> JsonObject | None:
    if "shipping_details_id" in body:
        stored = work.documents(records.ShippingDetails).find(body["shipping_details_id"])
        if not (stored and buyer and stored.owner == buyer.public_id):
            message = "The transaction's buyer has no such shipping details"
            raise ApiError(400, message, path=("shipping_details_id",))
        return responses.shipping_details(stored)
    of_guest = body.get("buyer", {}).get("shipping_details")
    return of_guest and {"type": "shipping-details", "id": None, "buyer_id": None, **of_guest}


def _route(work: UnitOfWork, transaction: Transaction, body: NewTransaction) -> None:
    """Choose the payment service that takes the primary method."""
    transaction.captures_first = not GiftCardSettings.of(work.merchant).delayed_capture
    if transaction.captures_first and transaction.intent == "authorize":
        message = "The payment service supports no delayed capture"
        advice = "the delayed_capture setting is off, so intent must be capture"
        raise ApiError(400, message, path=("intent",), advice=advice)
    country = body.get("country", body["payment_method"].get("country"))
    service = payment_services.choose(
        work, transaction.method, transaction.currency, country, body.get("payment_service_id")
    )
    transaction.payment_service = service.summary if service else None


def _await_approval(
    work: UnitOfWork, transaction: Transaction, method: PaymentMethod, pages: str
) -> None:
    expires_at = transaction.approval_expires_at or payment_methods.approval_deadline(work)
    if expires_at <= work.now:
        message = f"This must be later than {responses.timestamp(work.now)}"
        raise ApiError(400, message, path=("approval_expires_at",))
    transaction.redirect_url = method["redirect_url"]
    transaction.approval_url = pages + transaction.public_id
    transaction.due_at = transaction.approval_expires_at = expires_at


def _add_redemption(
    work: UnitOfWork, transaction: Transaction, amount: int, gift: GiftCard
) -> None:
    instrument = Instrument(Method.GIFT_CARD, gift.card.last_four)
    tender = transaction.add_tender(amount, instrument, gift.ensure_saved(work))
    details = records.RedemptionDetails(tender)
    details.prefix, details.number_digest = gift.terms.prefix, gift.terms.number_digest
    details.stored_id = gift.stored.public_id if gift.stored else None
    details.error_code = gift.lookup_error  # Note it now, because the PIN is not stored.
