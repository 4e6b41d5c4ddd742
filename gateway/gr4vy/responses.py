"""The API's objects other than transactions, as answers and webhooks carry them."""

import string
from collections.abc import Mapping
from datetime import UTC, datetime
from uuid import UUID

from gateway.config import DEMO_LOGIN
from gateway.fields import JsonObject
from gateway.gr4vy import simulator
from gateway.gr4vy.records import (
    REDIRECT_METHODS,
    Buyer,
    GiftCardService,
    Source,
    StoredGiftCard,
    StoredMethod,
    StoredTender,
    Subscription,
)
from gateway.ledger.cards import PrepaidCard
from gateway.ledger.orders import Order
from gateway.store.documents import Document
from gateway.store.unit_of_work import UnitOfWork

DEFAULT_ACCOUNT = "default"
_BASE_62 = string.digits + string.ascii_uppercase + string.ascii_lowercase
_SOURCE_KEYS = (
    *("id", "label", "scheme", "expiration_date", "fingerprint", "country", "currency"),
    *("external_identifier", "last_replaced_at", "payment_account_reference"),
    *("approval_url", "approval_target"),
)


def account_id(work: UnitOfWork) -> str:
    return DEFAULT_ACCOUNT if work.merchant.login == DEMO_LOGIN else work.merchant.login


def time(moment: datetime | None) -> str | None:
    return moment.astimezone(UTC).isoformat(timespec="microseconds") if moment else None


def reconciliation_id(public_id: str) -> str:
    number, digits = UUID(public_id).int, ""
    while number:
        number, digit = divmod(number, 62)
        digits = _BASE_62[digit] + digits
    return digits


def resource(work: UnitOfWork, kind: str, record: Document | Order) -> JsonObject:
    return {
        "type": kind,
        "id": record.public_id,
        "merchant_account_id": account_id(work),
        "created_at": time(record.created_at),
        "updated_at": time(record.updated_at),
    }


def buyer(work: UnitOfWork, record: Buyer) -> JsonObject:
    return resource(work, "buyer", record) | {
        "reconciliation_id": reconciliation_id(record.public_id),
        "display_name": record.display_name,
        "external_identifier": record.reference,
        "account_number": record.account_number,
        "billing_details": record.billing_details,
    }


def source(kept: Source) -> JsonObject:
    method = kept["method"]
    details = {"bin": None, "card_type": kept.get("card_type"), "card_issuer_name": None}
    return {
        "type": "payment-method",
        "method": method,
        "mode": "redirect" if method in REDIRECT_METHODS else method,
        "details": None if method in REDIRECT_METHODS else details,
        **{key: kept.get(key) for key in _SOURCE_KEYS},
    }


def payment_method(work: UnitOfWork, record: StoredMethod) -> JsonObject:
    return {
        **source(record.source),
        **resource(work, "payment-method", record),
        **usage(record),
        "status": "succeeded",
        "has_replacement": False,
        "scheme_transaction_id": None,
        "scheme_transaction_id_scheme": None,
        "buyer": _owner(work, record),
    }


def gift_card(work: UnitOfWork, record: StoredGiftCard) -> JsonObject:
    card = work.cards.load(record.card_id)
    assert card.gift is not None
    return {
        **resource(work, "gift-card", record),
        **gift_digits(card.gift.prefix, card.last_four),
        **usage(record),
        "gift_card_service": record.service,
        "expiration_date": time(card.gift.expires_at),
        "buyer": _owner(work, record),
    }


def gift_card_summary(
    work: UnitOfWork,
    digits: Mapping[str, str],
    card: PrepaidCard | None,
    stored: StoredGiftCard | None,
    error: str | None,
) -> JsonObject:
    terms = card.gift if card else None
    raw_code, raw_message = simulator.raw_gift_error(error)
    return {
        "type": "gift-card",
        "id": stored.public_id if stored else None,
        "merchant_account_id": account_id(work),
        **digits,
        **usage(stored),
        "currency": (terms.currency or work.merchant.settings.currency) if terms else None,
        "expiration_date": time(terms.expires_at) if terms else None,
        "balance": card.balance if card and not error else None,
        "balance_error_code": error,
        "balance_raw_error_code": raw_code,
        "balance_raw_error_message": raw_message,
    }


def gift_digits(prefix: str, last_four: str) -> dict[str, str]:
    return {"bin": prefix[:6], "sub_bin": prefix[6:9], "last4": last_four}


def usage(record: StoredTender | None) -> JsonObject:
    return {
        "usage_count": record.usage_count if record else 0,
        "last_used_at": time(record.last_used_at) if record else None,
        "cit_usage_count": record.cit_usage_count if record else 0,
        "cit_last_used_at": time(record.cit_last_used_at) if record else None,
    }


def service_summary(record: GiftCardService) -> dict[str, str]:
    return {
        "type": "gift-card-service",
        "id": record.public_id,
        "gift_card_service_definition_id": record.definition_id,
        "display_name": record.display_name,
    }


def service(work: UnitOfWork, record: GiftCardService) -> JsonObject:
    """Every field counts as secret, so none is kept or shown."""
    whole = resource(work, "gift-card-service", record) | service_summary(record)
    return whole | {"active": record.active, "fields": []}


def subscription(work: UnitOfWork, record: Subscription) -> JsonObject:
    return resource(work, "webhook-subscription", record) | {
        "url": record.url,
        "active": record.active,
        "secret": record.secret,
        "rotating": len(record.secrets(work.now)) > 1,
    }


def _owner(work: UnitOfWork, record: StoredTender) -> JsonObject | None:
    owner = work.documents(Buyer).find(record.owner) if record.owner else None
    return buyer(work, owner) if owner else None
