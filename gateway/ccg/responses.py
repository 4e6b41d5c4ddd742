"""The JSON objects in the wallet API's responses and webhooks."""

from datetime import datetime
from typing import cast

from gateway.ccg import records
from gateway.ccg.records import Allocation, Refund, State, WalletPayment
from gateway.ccg.settings import CARD
from gateway.ccg.wallets import WalletMethod
from gateway.ledger.instruments import Brand
from gateway.ledger.payments import Status
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject, moment_text

_BRANDS = {Brand.AMERICAN_EXPRESS.value: "AMEX", Brand.DINERS_CLUB.value: "DINERS"}


def method(stored: WalletMethod, now: datetime) -> records.MethodSnapshot:
    details: JsonObject = {"type": stored.type, "last4": stored.last_four}
    if stored.type == CARD:
        brand = stored.brand or "unknown"
        details |= {
            "cardBrand": _BRANDS.get(brand, brand.upper()),
            "expiryMonth": stored.expiry_month,
            "expiryYear": stored.expiry_year,
            "nameOnCard": stored.name or None,
            "zipCode": stored.zip_code or None,
            "manufacturerCard": stored.manufacturer_card,
            "cardCategories": [],
        }
    else:
        details |= {"nameOnAccount": stored.name or None, "accountType": stored.account_type}
    return {
        "id": stored.public_id,
        "nickname": stored.nickname or None,
        "default": stored.is_default,
        "isDefault": stored.is_default,
        "paymentMethodDetails": details | {"status": stored.status_at(now)},
    }


def payment(work: UnitOfWork, record: WalletPayment) -> JsonObject:
    return {
        **_payment_summary(record),
        "currencyCode": record.currency,
        "status": record.status,
        "authorizeCard": record.is_pre_auth,
        "partialAuthorization": False,
        "metadata": {},
        "consent": None,
        "agent": None,
        **record.echoed,
        "merchant": {"id": work.merchant.public_id},
        "customer": {"id": record.owner} if record.owner else None,
        "error": record.error,
        "paymentAllocations": [_allocation(each) for each in record.allocations],
    }


def as_initiated(content: JsonObject, parts: str) -> JsonObject:
    """Show a new payment or refund as INITIATED, as only its creation response does."""
    new: JsonObject = {"status": State.INITIATED}
    return content | new | {parts: [part | new for part in cast(list[JsonObject], content[parts])]}


def refund(work: UnitOfWork, record: Refund, paid: WalletPayment | None) -> JsonObject:
    return {
        "id": record.public_id,
        "status": record.status,
        "merchantTransactionId": record.reference,
        "reason": None,
        "metadata": {},
        "agent": None,
        **record.echoed,
        "merchant": {"id": work.merchant.public_id},
        "payment": _payment_summary(paid) if paid else None,
        "refundAllocations": [_refund_share(share) for share in record.shares],
    }


def session(work: UnitOfWork, record: records.Session, hosted_url: str) -> JsonObject:
    paid = work.orders(WalletPayment).get(record.order_id)
    return {
        "checkoutSessionId": record.public_id,
        "sessionId": record.public_id,
        "hostedUrl": hosted_url,
        "status": "CANCELED" if record.status == State.CANCELLED else record.status,
        "mode": record.mode,
        "expiresAt": moment_text(record.expires_at),
        "merchant": {"id": work.merchant.public_id},
        "customer": {"id": record.owner} if record.owner else None,
        "payment": {"id": paid.public_id} if paid else None,
    }


def _payment_summary(record: WalletPayment) -> JsonObject:
    return {
        "id": record.public_id,
        "merchantTransactionId": record.reference,
        "amount": record.total,
        "authorizedAmount": sum(each.authorized_amount for each in record.allocations),
        "capturedAmount": sum(each.captured_amount for each in record.allocations),
        "description": record.echoed.get("description"),
        "paymentDateUtc": moment_text(record.paid_at) if record.paid_at else None,
    }


def _allocation(record: Allocation) -> JsonObject:
    was_sent = record.tender.status not in (Status.PENDING, Status.SKIPPED)
    optional = {
        "error": record.error,
        "remediation": record.remediation,
        "paymentCancellationReason": record.cancellation_reason,
    }
    return {
        "id": record.id,
        "amount": record.tender.requested,
        "authorizedAmount": record.authorized_amount,
        "capturedAmount": record.captured_amount,
        "status": record.status,
        "vendorPaymentId": str(record.tender.id) if was_sent else None,
        "paymentMethod": record.method,
    } | {name: value for name, value in optional.items() if value}


def _refund_share(share: records.RefundShare) -> JsonObject:
    content: JsonObject = {
        "id": share["id"],
        "amount": share["amount"],
        "status": share["status"],
        "paymentAllocation": {"id": share["allocation_id"], "paymentMethod": share["method"]},
    }
    if error := share["error"]:
        content["error"] = {
            "title": "REFUND_ERROR",
            "detail": error["message"],
            "errorDetails": [error],
        }
    return content
