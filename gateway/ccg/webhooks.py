"""Saving a payment or refund, and the one webhook for each final status that it reaches."""

from gateway.ccg import responses
from gateway.ccg.records import Refund, State, WalletPayment
from gateway.merchants.faults import Subject
from gateway.services import deliveries, orders, webhooks
from gateway.store.records import Delivery, DeliveryKind
from gateway.store.unit_of_work import Work
from relay.exchange import Post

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


def save_and_announce(work: Work, payment: WalletPayment) -> None:
    name = (_FOR_PAYMENTS if payment.is_split else _FOR_SINGLE_PAYMENTS).get(payment.status)
    is_news = name and payment.status != payment.announced_status
    if is_news:
        payment.announced_status = payment.status
    _schedule(work, payment)
    orders.save(work, payment)
    if name and is_news:
        _send(work, name, payment.source, responses.payment(work, payment), subject_of(payment))


def announce_refund(work: Work, refund: Refund, paid: WalletPayment | None) -> None:
    last_four = refund.shares[0]["method"]["paymentMethodDetails"]["last4"]
    subject = Subject("CREDIT", refund.amount, refund.reference or "", last_four)
    shape = responses.refund(work, refund, paid)
    _send(work, _FOR_REFUNDS[refund.status], refund.source, shape, subject)


def subject_of(payment: WalletPayment, kind: str = "") -> Subject:
    """For faults, which name a call by Authorize.Net's type of the same meaning."""
    return Subject(
        kind or ("AUTH_ONLY" if payment.is_pre_auth else "AUTH_CAPTURE"),
        payment.total,
        payment.reference or "",
        payment.tenders[0].instrument.last_four,
    )


def _schedule(work: Work, payment: WalletPayment) -> None:
    """While a call is in flight, the banks and the holds wait for it."""
    awaited = [payment.lapses_at, *(debit.resolves_at for debit in payment.open_debits)]
    moments = list(filter(None, [payment.act_at] if payment.is_in_flight else awaited))
    payment.due_at = max(min(moments), work.now) if moments else None


def _send(
    work: Work, name: str, source: str | None, shape: responses.Shape, subject: Subject
) -> None:
    if url := work.merchant.settings.wallet_webhook_url:
        payload = shape | {"merchantId": work.merchant.public_id}
        event = {"name": name, "source": source, "payload": payload}
        webhooks.prepare(work, DeliveryKind.WALLET_WEBHOOK, url, event, subject, event=name)


def _authorized_post(work: Work, delivery: Delivery) -> Post:
    token = work.merchant.settings.wallet_webhook_token
    return webhooks.post(delivery, {"Authorization": f"Bearer {token}"} if token else {})


deliveries.CHANNELS[DeliveryKind.WALLET_WEBHOOK] = deliveries.Channel(
    _authorized_post, webhooks.RETRY_DELAYS
)
