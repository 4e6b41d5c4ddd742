"""From a valid request to a transaction whose tenders are all still to be tried."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from gateway.errors import Rejected
from gateway.gr4vy import buyers, gift_cards, providers, responses, simulator
from gateway.gr4vy.gift_cards import Presented
from gateway.gr4vy.records import (
    DEVICE_WALLETS,
    REDIRECT_METHODS,
    Buyer,
    Source,
    StoredMethod,
    Transaction,
    instrument_of,
)
from gateway.ledger.instruments import Instrument, Method
from gateway.services import orders, payments
from gateway.store.unit_of_work import Work

Body = Mapping[str, Any]

_ECHOED = ("country", "metadata", "payment_source", "merchant_initiated", "is_subsequent_payment")


def open_transaction(work: Work, body: Body, approval_pages: str) -> Transaction:
    """Raises `Rejected` before anything is stored. `approval_pages` is the start of their URLs."""
    buyer, method = buyers.named(work, body), body.get("payment_method")
    presented = _present_gift_cards(work, body["gift_cards"], buyer)
    primary_share = _primary_share(body)
    source = _source(work, body, buyer) if method else None
    captures_first = bool(method) and not work.merchant.settings.delayed_capture
    if captures_first and body["intent"] == "authorize":
        raise Rejected(400, "The payment service supports no delayed capture", path=("intent",))
    shown_buyer = responses.buyer(work, buyer) if buyer else _guest(body.get("buyer"))
    transaction = Transaction(
        currency=body["currency"],
        total=body["amount"],
        reference=body.get("external_identifier"),
        owner=buyer.public_id if buyer else None,
        intent=body["intent"],
        captures_first=captures_first,
        source=source,
        stores_source=body["store"],
        buyer=shown_buyer,
        gift_card_service=responses.service_in_brief(providers.active(work)) if presented else None,
        echoed={name: body.get(name) for name in _ECHOED},
        anti_fraud_decision=simulator.fraud_decision(shown_buyer),
        **work.stamps,
    )
    if method and source:
        if method["method"] in REDIRECT_METHODS:
            _await_approval(work, transaction, body, approval_pages)
        elif source["method"] == "card":
            transaction.checks = simulator.card_checks(shown_buyer, method.get("security_code", ""))
        card_id = payments.card_id_of(work, source.get("fingerprint", ""))
        transaction.add_tender(primary_share, instrument_of(source), card_id)
    for entry, each in zip(body["gift_cards"], presented, strict=True):
        transaction.add_tender(
            entry["amount"],
            Instrument(Method.GIFT_CARD, each.card.last_four),
            each.open(work),
            prefix=each.terms.prefix,
            stored_id=each.stored.public_id if each.stored else None,
            error_code=each.error,  # The PIN is not kept, so what it means is noted now.
        )
    orders.save(work, transaction)
    return transaction


def _present_gift_cards(work: Work, entries: list[Body], buyer: Buyer | None) -> list[Presented]:
    gift_cards.require_within_limit(work, entries, ("gift_cards",))
    by_number: dict[str, Presented] = {}
    for index, entry in enumerate(entries):
        path = ("gift_cards", index)
        presented = gift_cards.present(work, entry, path, buyer)
        if presented.terms.number_digest in by_number:
            raise Rejected(400, "This gift card is in the transaction twice", path=path)
        by_number[presented.terms.number_digest] = presented
    return list(by_number.values())


def _primary_share(body: Body) -> int:
    share: int = body["amount"] - sum(entry["amount"] for entry in body["gift_cards"])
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


def _source(work: Work, body: Body, buyer: Buyer | None) -> Source:
    given = body["payment_method"]
    method = given["method"]
    if method == "card":
        return buyers.card_source(work, given)
    if method in DEVICE_WALLETS:
        scheme = given.get("card_scheme", "other").lower()
        return {"method": method, "label": given.get("card_suffix"), "scheme": scheme}
    if method in REDIRECT_METHODS:
        if given["currency"] != body["currency"]:
            message = "This must be the transaction's currency"
            raise Rejected(400, message, path=("payment_method", "currency"))
        return {"method": method, "country": given["country"], "currency": given["currency"]}
    if body["store"]:
        raise Rejected(400, "This payment method is already stored", path=("store",))
    stored = buyers.usable(work, StoredMethod, given["id"], buyer, ("payment_method", "id"))
    return stored.source | {"id": stored.public_id}


def _guest(given: Body | None) -> responses.Shape | None:
    if given is None:
        return None
    known = ("id", "display_name", "external_identifier", "account_number", "billing_details")
    return {"type": "buyer", **dict.fromkeys(known), **given}


def _await_approval(work: Work, transaction: Transaction, body: Body, pages: str) -> None:
    allowed = timedelta(seconds=work.merchant.settings.approval_timeout_seconds)
    expires_at = body.get("approval_expires_at", work.now + allowed)
    if expires_at <= work.now:
        message = f"This must be later than {responses.time(work.now)}"
        raise Rejected(400, message, path=("approval_expires_at",))
    transaction.redirect_url = body["payment_method"]["redirect_url"]
    transaction.approval_url = pages + transaction.public_id
    transaction.due_at = transaction.approval_expires_at = expires_at
