"""Saving a payment, and sending one webhook for each final status of a payment or refund."""

from collections.abc import Callable
from functools import partial

from gateway.ccg import responses
from gateway.ccg.records import Refund, State, WalletPayment
from gateway.ccg.settings import WalletSettings
from gateway.merchants.faults import RequestFacts
from gateway.services import orders
from gateway.services.deliveries import signature_to_send
from gateway.services.webhooks import prepare_webhook, webhook_post
from gateway.store.records import Delivery
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject
from relay.exchange import Post

DELIVERY_KIND = "wallet_webhook"
TOKEN_ADVICE = "If the endpoint wants a bearer token, save that as wallet_webhook_token."

_FOR_PAYMENTS: dict[str, str] = {
    State.COMPLETED: "PAYMENT_SUCCEEDED",
    State.FAILED: "PAYMENT_FAILED",
    State.AUTHORIZED: "PAYMENT_AUTHORIZED",
    State.CANCELLED: "PAYMENT_CANCELLED",
    State.PARTIAL_SUCCESS: "PAYMENT_PARTIAL_SUCCESS",
}
_FOR_SINGLE_PAYMENTS = _FOR_PAYMENTS | {State.ACCEPTED: "PAYMENT_ACCEPTED"}
_FOR_REFUNDS: dict[str, str] = {
    State.COMPLETED: "REFUND_SUCCESS",
    State.PARTIAL_SUCCESS: "REFUND_PARTIAL_SUCCESS",
    State.FAILED: "REFUND_FAILED",
}


def save_and_notify(work: UnitOfWork, payment: WalletPayment) -> None:
    name = (_FOR_PAYMENTS if payment.is_split else _FOR_SINGLE_PAYMENTS).get(payment.status)
    is_new_status = name and payment.status != payment.notified_status
    if is_new_status:
        payment.notified_status = payment.status
    _schedule(work, payment)
    orders.save(work, payment)
    if name and is_new_status:
        content = partial(responses.payment, work, payment)
        kind = "AUTH_ONLY" if payment.is_pre_auth else "AUTH_CAPTURE"
        _send(work, name, payment.source, content, orders.fault_facts(payment, kind))


def notify_refund(work: UnitOfWork, refund: Refund, paid: WalletPayment | None) -> None:
    last_four = str(refund.shares[0]["method"]["paymentMethodDetails"]["last4"])
    facts = RequestFacts("CREDIT", refund.amount, refund.reference or "", last_four)
    content = partial(responses.refund, work, refund, paid)
    _send(work, _FOR_REFUNDS[refund.status], refund.source, content, facts)


def _schedule(work: UnitOfWork, payment: WalletPayment) -> None:
    """Set when the payment is next due. An operation in flight goes before debits and expiry."""
    awaited = [payment.lapses_at, *(debit.resolves_at for debit in payment.open_debits)]
    moments = list(filter(None, [payment.act_at] if payment.is_in_flight else awaited))
    payment.due_at = max(min(moments), work.now) if moments else None


def _send(
    work: UnitOfWork,
    name: str,
    source: str | None,
    content: Callable[[], JsonObject],
    facts: RequestFacts,
) -> None:
    if url := WalletSettings.of(work.merchant).wallet_webhook_url:
        payload = content() | {"merchantId": work.merchant.public_id}
        event = {"name": name, "source": source, "payload": payload}
        prepare_webhook(work, DELIVERY_KIND, url, event, facts, event=name)


def authorized_post(work: UnitOfWork, delivery: Delivery) -> Post:
    token = signature_to_send(delivery, WalletSettings.of(work.merchant).wallet_webhook_token)
    return webhook_post(delivery, {"Authorization": f"Bearer {token}"} if token else {})


def refresh(work: UnitOfWork, delivery: Delivery) -> None:
    delivery.url = WalletSettings.of(work.merchant).wallet_webhook_url or delivery.url
