"""A transaction's events, actions and captures. Nearly all are read from its tenders."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID, uuid5

from gateway.gr4vy import responses, simulator
from gateway.gr4vy.records import Event, RedemptionDetails, Transaction
from gateway.ledger.instruments import Method
from gateway.ledger.payments import Status
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject

CONNECTOR = "payment-connector-response-transaction-"  # A processor's event names start so.

_Happening = tuple[datetime, str, JsonObject]  # These are an event's time, name and context.


@dataclass
class Item:
    """An event or a capture, numbered so that it can be paged."""

    id: int
    content: JsonObject


def note(work: UnitOfWork, transaction: Transaction, name: str, **context: object) -> None:
    """Keep an event that changes no tender. The caller saves the transaction."""
    transaction.events.append(Event(name=name, created_at=work.now.isoformat(), context=context))


def events(transaction: Transaction) -> list[Item]:
    """List the events, newest first."""
    noted = (
        (datetime.fromisoformat(each["created_at"]), each["name"], each["context"])
        for each in transaction.events
    )
    happenings = [*_start(transaction), *_redemptions(transaction), *_ending(transaction), *noted]
    happenings.sort(key=lambda happening: happening[0])
    items = []
    for number, (when, name, context) in enumerate(happenings, 1):
        event = _object(transaction, "transaction-event", number, when)
        items.append(Item(number, event | {"name": name, "context": context}))
    return items[::-1]


def actions(transaction: Transaction) -> list[JsonObject]:
    """List what the vendor's Flow rules would have done: an early decline, or routing."""
    outcome: JsonObject
    if transaction.error_code == "flow_decline":
        name, outcome = "decline-early", {"type": "boolean", "result": True}
    elif transaction.payment_service:
        result = [{"payment_service_id": transaction.payment_service["id"]}]
        name, outcome = "route-transaction", {"type": "card-routing", "result": result}
    else:
        return []
    action = _object(transaction, "action", 0, transaction.created_at)
    flow = "redirect-transaction" if transaction.redirect_url else "card-transaction"
    return [action | {"id": name, "flow": flow, "rule_id": action["id"], "outcome": outcome}]


def captures(work: UnitOfWork, transaction: Transaction) -> list[Item]:
    """List the primary method's capture, if it has had one."""
    primary = transaction.primary
    if primary is None or primary.captured_at is None:
        return []
    capture = _object(transaction, "capture", 0, primary.captured_at)
    capture |= dict.fromkeys(("external_identifier", "cart_items", "tracking", "error_code")) | {
        "merchant_account_id": responses.account_id(work),
        "transaction_id": transaction.public_id,
        "transaction_external_identifier": transaction.reference,
        "currency": transaction.currency,
        "amount": primary.captured,
        "status": "succeeded",
        "final": True,
        "captured_at": capture["created_at"],
        "updated_at": capture["created_at"],
        **transaction.capture,
    }
    return [Item(1, capture)]


def _object(transaction: Transaction, kind: str, number: int, when: datetime) -> JsonObject:
    public_id = uuid5(UUID(transaction.public_id), f"{kind} {number}")
    return {"type": kind, "id": str(public_id), "created_at": responses.timestamp(when)}


def _start(transaction: Transaction) -> Iterator[_Happening]:
    created_at, decision = transaction.created_at, transaction.anti_fraud_decision
    yield created_at, "transaction-api-request", {"method": "POST", "path": "/transactions"}
    suffix = {"skipped": "-skipped", "error": "-error", "exception": "-error"}.get(decision, "")
    yield created_at, f"anti-fraud-decision{suffix}", {"decision": decision}
    if transaction.authorized_at:
        yield transaction.authorized_at, f"{CONNECTOR}authorization-succeeded", {}
    elif transaction.canceled_at:
        yield transaction.canceled_at, f"{CONNECTOR}cancel-succeeded", {}
    elif transaction.refusal:
        name = "declined" if transaction.refusal == simulator.DECLINED else "authorization-failed"
        when = transaction.buyer_approval_timedout_at or created_at
        yield when, CONNECTOR + name, {"error_code": transaction.error_code}


def _redemptions(transaction: Transaction) -> Iterator[_Happening]:
    when = transaction.authorized_at or transaction.created_at
    for tender in transaction.redemptions:
        context: JsonObject = {"gift_card_redemption_id": tender.public_id}
        if tender.status is Status.SETTLED:
            yield when, "gift-card-redemption-succeeded", context
        elif tender.status is Status.DECLINED:
            context["error_code"] = RedemptionDetails(tender).error_code
            yield when, "gift-card-redemption-failed", context


def _ending(transaction: Transaction) -> Iterator[_Happening]:
    if (primary := transaction.primary) and primary.ended_at:
        if primary.status is Status.SETTLED:
            yield primary.ended_at, f"{CONNECTOR}capture-succeeded", {"amount": primary.captured}
        elif primary.status is Status.VOIDED:
            yield primary.ended_at, f"{CONNECTOR}void-succeeded", {}
        elif primary.status is Status.EXPIRED:
            yield primary.ended_at, "transaction-updated-status", {"status": transaction.status}
    for refund in transaction.refunds:
        if refund.instrument.method is Method.GIFT_CARD:
            name = f"gift-card-refund-{'succeeded' if refund.is_live else 'failed'}"
            yield refund.created_at, name, {"refund_id": refund.public_id}
