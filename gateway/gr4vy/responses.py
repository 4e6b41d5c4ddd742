"""The JSON objects in the gift-card API's responses and webhooks."""

import string
from datetime import UTC, datetime
from uuid import UUID, uuid5

from gateway.config import DEMO_LOGIN
from gateway.gr4vy import records, simulator
from gateway.gr4vy.records import REDIRECT_METHODS, StoredGiftCard, StoredTender, Transaction
from gateway.ledger.instruments import Method
from gateway.ledger.orders import Order, OrderOutcome
from gateway.ledger.payments import Payment, Status
from gateway.store.documents import Document
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject

DEFAULT_ACCOUNT = "default"
_BASE_62 = string.digits + string.ascii_uppercase + string.ascii_lowercase
_SOURCE_KEYS = (
    *("id", "label", "scheme", "expiration_date", "fingerprint", "country", "currency"),
    *("external_identifier", "last_replaced_at", "payment_account_reference"),
    *("approval_url", "approval_target"),
)
# These fields of a transaction only echo what its request sent.
ECHOED = """
    country metadata payment_source merchant_initiated is_subsequent_payment checkout_session_id
    account_funding_transaction airline cart_items statement_descriptor recipient installment_count
    tax_amount duty_amount shipping_amount amount_includes_tax merchant_tax_id
    purchase_order_number customer_reference_number supplier_order_number
""".split()  # noqa: SIM905
SCHEME_REFERENCES = ("scheme_transaction_id", "scheme_transaction_id_scheme", "transaction_link_id")
INTENT_OUTCOMES = {
    OrderOutcome.PENDING: "pending",
    OrderOutcome.PAID: "succeeded",
    OrderOutcome.FAILED: "failed",
}
REDEMPTION_STATUSES = {
    Status.PENDING: "created",
    Status.SETTLED: "succeeded",
    Status.DECLINED: "failed",
    Status.SKIPPED: "skipped",
}


def account_id(work: UnitOfWork) -> str:
    return DEFAULT_ACCOUNT if work.merchant.login == DEMO_LOGIN else work.merchant.login


def timestamp(moment: datetime | None) -> str | None:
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
        "created_at": timestamp(record.created_at),
        "updated_at": timestamp(record.updated_at),
    }


def buyer(work: UnitOfWork, record: records.Buyer) -> JsonObject:
    return resource(work, "buyer", record) | {
        "reconciliation_id": reconciliation_id(record.public_id),
        "display_name": record.display_name,
        "external_identifier": record.reference,
        "account_number": record.account_number,
        "billing_details": record.billing_details,
    }


def shipping_details(record: records.ShippingDetails) -> JsonObject:
    identity = {"type": "shipping-details", "id": record.public_id, "buyer_id": record.owner}
    return {**identity, **record.content}


def scheme_transaction_id(payment: Payment) -> str:
    """Make the card network's id for an authorization. No card number starts with its 0."""
    return f"0{payment.created_at:%j}{payment.id:011d}"


def method_summary(source: records.Source) -> JsonObject:
    method = source["method"]
    details = {key: source.get(key) for key in ("bin", "card_type", "card_issuer_name")}
    return {
        "type": "payment-method",
        "method": method,
        "mode": "redirect" if method in REDIRECT_METHODS else method,
        "details": None if method in REDIRECT_METHODS else details,
        **{key: source.get(key) for key in _SOURCE_KEYS},
    }


def payment_method(work: UnitOfWork, record: records.StoredMethod) -> JsonObject:
    return {
        **method_summary(record.source),
        **resource(work, "payment-method", record),
        **usage(record),
        **dict.fromkeys(SCHEME_REFERENCES),
        **record.scheme_references,
        "status": record.status,
        "approval_url": record.approval_url,
        "approval_target": record.approval_url and "any",
        "has_replacement": False,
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
        "expiration_date": timestamp(card.gift.expires_at),
        "buyer": _owner(work, record),
    }


def gift_digits(prefix: str, last_four: str) -> dict[str, str]:
    return {"bin": prefix[:6], "sub_bin": prefix[6:9], "last4": last_four}


def usage(record: StoredTender | None) -> JsonObject:
    return {
        "usage_count": record.usage_count if record else 0,
        "last_used_at": timestamp(record.last_used_at) if record else None,
        "cit_usage_count": record.cit_usage_count if record else 0,
        "cit_last_used_at": timestamp(record.cit_last_used_at) if record else None,
    }


def service_summary(record: records.GiftCardService) -> dict[str, str]:
    return {
        "type": "gift-card-service",
        "id": record.public_id,
        "gift_card_service_definition_id": record.definition_id,
        "display_name": record.display_name,
    }


def service(work: UnitOfWork, record: records.GiftCardService) -> JsonObject:
    """Build a service's object. Its fields are all secret, so none is stored or shown."""
    whole = resource(work, "gift-card-service", record) | service_summary(record)
    return whole | {"active": record.active, "fields": []}


def subscription(work: UnitOfWork, record: records.Subscription) -> JsonObject:
    return resource(work, "webhook-subscription", record) | {
        "url": record.url,
        "active": record.active,
        "secret": record.secret,
        "rotating": len(record.secrets(work.now)) > 1,
    }


def _owner(work: UnitOfWork, record: StoredTender) -> JsonObject | None:
    owner = work.documents(records.Buyer).find(record.owner) if record.owner else None
    return buyer(work, owner) if owner else None


def transaction(work: UnitOfWork, record: Transaction) -> JsonObject:
    """Build a transaction's object. Most of its fields describe only the primary method."""
    primary = record.primary
    approved = primary if record.authorized_at else None
    voided = primary if primary and primary.status in (Status.VOIDED, Status.EXPIRED) else None
    return {
        **resource(work, "transaction", record),
        "reconciliation_id": reconciliation_id(record.public_id),
        "currency": record.currency,
        "amount": record.total,
        "status": record.status,
        "intent": record.intent,
        "intent_outcome": INTENT_OUTCOMES[record.outcome],
        "multi_tender": len(record.tenders) > 1,
        "authorized_amount": primary.authorized if primary else 0,
        "captured_amount": primary.captured if primary else 0,
        "refunded_amount": record.refunded(primary) if primary else 0,
        "settled_amount": 0,
        "settled": False,
        "disputed": False,
        "external_identifier": record.reference,
        **dict.fromkeys((*ECHOED, "shipping_details")),
        "account_funding_transaction": False,
        **record.echoed,
        "buyer": record.buyer,
        **_primary_method(work, record),
        "gift_card_service": record.gift_card_service,
        "gift_card_redemptions": [_redemption(record, each) for each in record.redemptions],
        "error_code": record.error_code,
        "raw_response_code": record.error_code and record.error_code.upper(),
        "raw_response_description": _error_description(record.error_code),
        "auth_response_code": "00" if approved else None,
        "avs_response_code": record.checks.get("avs_response_code") if approved else None,
        "cvv_response_code": record.checks.get("cvv_response_code") if approved else None,
        "pending_review": record.pending_review,
        "anti_fraud_decision": record.anti_fraud_decision,
        "scheme_transaction_id": scheme_transaction_id(approved) if approved else None,
        "payment_service_transaction_id": str(approved.id) if approved else None,
        "authorized_at": timestamp(record.authorized_at),
        "captured_at": timestamp(primary.captured_at) if primary else None,
        "voided_at": timestamp(voided.ended_at) if voided else None,
        "canceled_at": timestamp(record.canceled_at),
        "approval_expires_at": timestamp(record.approval_expires_at),
        "buyer_approval_timedout_at": timestamp(record.buyer_approval_timedout_at),
    }


def refund(record: Transaction, payment: Payment) -> JsonObject:
    target = next(tender for tender in record.tenders if tender.id == payment.original_id)
    to_gift_card = target.instrument.method is Method.GIFT_CARD
    details = records.RefundDetails(payment)
    error = details.error_code
    return {
        "type": "refund",
        "id": payment.public_id,
        "reconciliation_id": reconciliation_id(str(payment.public_id)),
        "transaction_id": record.public_id,
        "transaction_reconciliation_id": reconciliation_id(record.public_id),
        "transaction_external_identifier": record.reference,
        "status": details.status,
        "currency": payment.currency,
        "amount": payment.requested,
        "target_type": "gift-card-redemption" if to_gift_card else "payment-method",
        "target_id": target.public_id if to_gift_card else (record.source or {}).get("id"),
        "reason": details.reason,
        "external_identifier": details.external_identifier,
        "payment_service_refund_id": None if error else str(payment.id),
        "error_code": error,
        "raw_response_code": error and error.upper(),
        "raw_response_description": _error_description(error),
        "settled": False,
        "created_at": timestamp(payment.created_at),
        "updated_at": timestamp(payment.created_at),
    }


def _primary_method(work: UnitOfWork, record: Transaction) -> JsonObject:
    if record.source is None:
        return dict.fromkeys(("payment_method", "method", "instrument_type", "payment_service"))
    method, content = record.source["method"], method_summary(record.source)
    if record.awaits_approval:
        content |= {"approval_url": record.approval_url, "approval_target": "any"}
    is_token = method in REDIRECT_METHODS and not record.redirect_url
    kind = "pan" if method == "card" else "redirect_token" if is_token else content["mode"]
    return {
        "payment_method": content,
        "method": method,
        "instrument_type": kind,
        "payment_service": record.payment_service
        or {
            "type": "payment-service",
            "id": str(uuid5(UUID(work.merchant.public_id), "mock-card")),
            "payment_service_definition_id": "mock-card",
            "method": method if method in REDIRECT_METHODS else "card",
            "display_name": "Tenderbox",
        },
    }


def _redemption(record: Transaction, tender: Payment) -> JsonObject:
    details = records.RedemptionDetails(tender)
    error = details.error_code if tender.status is Status.DECLINED else None
    raw_code, raw_message = simulator.raw_gift_error(error)
    return {
        "type": "gift-card-redemption",
        "id": tender.public_id,
        "status": REDEMPTION_STATUSES[tender.status],
        "amount": tender.requested,
        "refunded_amount": record.refunded(tender),
        "gift_card_service_redemption_id": str(tender.id) if tender.is_live else None,
        "error_code": error,
        "raw_error_code": raw_code,
        "raw_error_message": raw_message,
        "gift_card": {
            "type": "gift-card",
            "id": details.stored_id,
            **gift_digits(details.prefix, tender.instrument.last_four),
        },
    }


def _error_description(code: str | None) -> str | None:
    return code and code.replace("_", " ").capitalize()
