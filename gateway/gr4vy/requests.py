"""Typed requests, as the schemas in `api` load them."""

from datetime import datetime
from typing import TypedDict

from gateway.gr4vy.records import BuyerFields


class BuyerReference(TypedDict, total=False):
    buyer_id: str
    buyer_external_identifier: str


class GiftCardEntry(TypedDict, total=False):
    """A stored card's `id`, or any card's `number` and `pin`."""

    id: str
    number: str
    pin: str
    amount: int


class PaymentMethod(BuyerReference, total=False):
    """A card, a redirect, a device wallet, or an id of one. `method` says which keys it has."""

    method: str
    id: str
    number: str
    expiration_date: str
    security_code: str
    external_identifier: str
    country: str
    currency: str
    redirect_url: str
    card_suffix: str
    card_scheme: str
    card_type: str


class NewGiftCard(BuyerReference, GiftCardEntry):
    pass


class NewTransaction(BuyerReference, total=False):
    """A new transaction. Fields that are only echoed, such as `metadata`, are not listed."""

    amount: int
    currency: str
    intent: str
    payment_method: PaymentMethod
    gift_cards: list[GiftCardEntry]
    store: bool
    buyer: BuyerFields
    external_identifier: str
    country: str
    approval_expires_at: datetime
    payment_service_id: str
    shipping_details_id: str
    checkout_session_id: str


class NewRefund(TypedDict, total=False):
    amount: int
    target_type: str
    target_id: str
    reason: str
    external_identifier: str
