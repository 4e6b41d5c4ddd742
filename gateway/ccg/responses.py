"""The resources as they go on the wire."""

from datetime import datetime
from typing import cast

from gateway.ccg.records import (
    Allocation,
    MethodSnapshot,
    Refund,
    RefundShare,
    Session,
    State,
    WalletPayment,
)
from gateway.ccg.settings import CARD
from gateway.ccg.wallets import WalletMethod
from gateway.fields import JsonObject, moment_text
from gateway.ledger.instruments import Brand
from gateway.ledger.payments import Status
from gateway.store.unit_of_work import UnitOfWork

_BRANDS = {Brand.AMERICAN_EXPRESS.value: "AMEX", Brand.DINERS_CLUB.value: "DINERS"}


def method(stored: WalletMethod, now: datetime) -> MethodSnapshot:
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


def payment(work: UnitOfWork, shown: WalletPayment) -> JsonObject:
    return {
        **_payment_summary(shown),
        "currencyCode": shown.currency,
        "status": shown.status,
        "authorizeCard": shown.is_pre_auth,
        "partialAuthorization": False,
        "metadata": {},
        "consent": None,
        "agent": None,
        **shown.echoed,
        "merchant": {"id": work.merchant.public_id},
        "customer": {"id": shown.owner} if shown.owner else None,
        "error": shown.error,
        "paymentAllocations": [_allocation(each) for each in shown.allocations],
    }


def as_initiated(content: JsonObject, parts: str) -> JsonObject:
    """Mark a new payment or refund INITIATED, as only the answer to its own request does."""
    new: JsonObject = {"status": State.INITIATED}
    return content | new | {parts: [part | new for part in cast(list[JsonObject], content[parts])]}


def refund(work: UnitOfWork, shown: Refund, paid: WalletPayment | None) -> JsonObject:
    return {
        "id": shown.public_id,
        "status": shown.status,
        "merchantTransactionId": shown.reference,
        "reason": None,
        "metadata": {},
        "agent": None,
        **shown.echoed,
        "merchant": {"id": work.merchant.public_id},
        "payment": _payment_summary(paid) if paid else None,
        "refundAllocations": [_refund_share(share) for share in shown.shares],
    }


def session(work: UnitOfWork, shown: Session, hosted_url: str) -> JsonObject:
    paid = work.orders(WalletPayment).get(shown.order_id)
    return {
        "checkoutSessionId": shown.public_id,
        "sessionId": shown.public_id,
        "hostedUrl": hosted_url,
        "status": "CANCELED" if shown.status == State.CANCELLED else shown.status,
        "mode": shown.mode,
        "expiresAt": moment_text(shown.expires_at),
        "merchant": {"id": work.merchant.public_id},
        "customer": {"id": shown.owner} if shown.owner else None,
        "payment": {"id": paid.public_id} if paid else None,
    }


def _payment_summary(shown: WalletPayment) -> JsonObject:
    return {
        "id": shown.public_id,
        "merchantTransactionId": shown.reference,
        "amount": shown.total,
        "authorizedAmount": sum(each.authorized_amount for each in shown.allocations),
        "capturedAmount": sum(each.captured_amount for each in shown.allocations),
        "description": shown.echoed.get("description"),
        "paymentDateUtc": moment_text(shown.paid_at) if shown.paid_at else None,
    }


def _allocation(shown: Allocation) -> JsonObject:
    was_sent = shown.tender.status not in (Status.PENDING, Status.SKIPPED)
    occasional = {
        "error": shown.error,
        "remediation": shown.remediation,
        "paymentCancellationReason": shown.cancellation_reason,
    }
    return {
        "id": shown.id,
        "amount": shown.tender.requested,
        "authorizedAmount": shown.authorized_amount,
        "capturedAmount": shown.captured_amount,
        "status": shown.status,
        "vendorPaymentId": str(shown.tender.id) if was_sent else None,
        "paymentMethod": shown.method,
    } | {name: value for name, value in occasional.items() if value}


def _refund_share(share: RefundShare) -> JsonObject:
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
