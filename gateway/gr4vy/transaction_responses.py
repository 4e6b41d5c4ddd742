"""A transaction and its refunds, as answers and webhooks carry them."""

from uuid import UUID, uuid5

from gateway.fields import JsonObject
from gateway.gr4vy import responses, simulator
from gateway.gr4vy.records import REDIRECT_METHODS, RedemptionDetails, RefundDetails, Transaction
from gateway.gr4vy.responses import reconciliation_id, time
from gateway.ledger.instruments import Method
from gateway.ledger.orders import Outcome
from gateway.ledger.payments import Payment, Status
from gateway.store.unit_of_work import UnitOfWork

INTENT_OUTCOMES = {Outcome.PENDING: "pending", Outcome.PAID: "succeeded", Outcome.FAILED: "failed"}
REDEMPTION_STATUSES = {
    Status.PENDING: "created",
    Status.SETTLED: "succeeded",
    Status.DECLINED: "failed",
    Status.SKIPPED: "skipped",
}


def transaction(work: UnitOfWork, record: Transaction) -> JsonObject:
    """All but a few fields describe the primary alone."""
    primary = record.primary
    approved = primary if record.authorized_at else None
    voided = primary if primary and primary.status is Status.VOIDED else None
    return {
        **responses.resource(work, "transaction", record),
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
        "account_funding_transaction": False,
        "external_identifier": record.reference,
        **record.echoed,
        "buyer": record.buyer,
        **_primary_method(work, record),
        "gift_card_service": record.gift_card_service,
        "gift_card_redemptions": [_redemption(record, each) for each in record.redemptions],
        "error_code": record.error_code,
        "raw_response_code": record.error_code and record.error_code.upper(),
        "raw_response_description": _in_words(record.error_code),
        "auth_response_code": "00" if approved else None,
        "avs_response_code": record.checks.get("avs_response_code") if approved else None,
        "cvv_response_code": record.checks.get("cvv_response_code") if approved else None,
        "pending_review": record.pending_review,
        "anti_fraud_decision": record.anti_fraud_decision,
        "scheme_transaction_id": approved.authorization_code if approved else None,
        "payment_service_transaction_id": str(approved.id) if approved else None,
        "authorized_at": time(record.authorized_at),
        "captured_at": time(primary.captured_at) if primary else None,
        "voided_at": time(voided.ended_at) if voided else None,
        "canceled_at": time(record.canceled_at),
        "approval_expires_at": time(record.approval_expires_at),
        "buyer_approval_timedout_at": time(record.buyer_approval_timedout_at),
    }


def refund(record: Transaction, payment: Payment) -> JsonObject:
    target = next(tender for tender in record.tenders if tender.id == payment.original_id)
    to_gift_card = target.instrument.method is Method.GIFT_CARD
    details = RefundDetails(payment)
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
        "raw_response_description": _in_words(error),
        "settled": False,
        "created_at": time(payment.created_at),
        "updated_at": time(payment.created_at),
    }


def _primary_method(work: UnitOfWork, record: Transaction) -> JsonObject:
    if record.source is None:
        return dict.fromkeys(("payment_method", "method", "instrument_type", "payment_service"))
    method, content = record.source["method"], responses.source(record.source)
    if record.awaits_approval:
        content |= {"approval_url": record.approval_url, "approval_target": "any"}
    return {
        "payment_method": content,
        "method": method,
        "instrument_type": "pan" if method == "card" else content["mode"],
        "payment_service": {
            "type": "payment-service",
            "id": str(uuid5(UUID(work.merchant.public_id), "mock-card")),
            "payment_service_definition_id": "mock-card",
            "method": method if method in REDIRECT_METHODS else "card",
            "display_name": "Tenderbox",
        },
    }


def _redemption(record: Transaction, tender: Payment) -> JsonObject:
    details = RedemptionDetails(tender)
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
            **responses.gift_digits(details.prefix, tender.instrument.last_four),
        },
    }


def _in_words(code: str | None) -> str | None:
    return code and code.replace("_", " ").capitalize()
