"""Captures and cancels. Unlike a payment, each can succeed for just one of two allocations."""

from gateway.ccg import create_payment, payments, processor
from gateway.ccg.records import Echoed, State, WalletPayment
from gateway.ccg.requests import NewCapture, Share
from gateway.errors import ApiError
from gateway.store.unit_of_work import UnitOfWork

_UNCAPTURED_REASON = "CCG_AUTOMATED_CANCEL"


def request_capture(
    work: UnitOfWork, payment: WalletPayment, body: NewCapture, forced_failure: str | None
) -> None:
    if not payment.is_pre_auth:
        raise ApiError(422, "Only a pre-authorized payment can be captured")
    if payment.status != State.AUTHORIZED:
        raise ApiError(422, f"Payment cannot be captured in {payment.status} state")
    payment.to_capture = _amounts_to_capture(payment, body)
    payment.forced_failure = forced_failure
    if "metadata" in body:
        payment.echoed["metadata"] = payment.echoed.get("metadata", {}) | body["metadata"]
    create_payment.start(work, payment, State.CAPTURE_INITIALIZED)


def capture(work: UnitOfWork, payment: WalletPayment) -> None:
    for card in payment.allocations:
        if card.id in payment.to_capture:
            processor.capture(work, payment, card, payment.to_capture[card.id])
        else:
            processor.cancel(work, payment, card)
            card.cancellation_reason = _UNCAPTURED_REASON
    if not payment.with_status(State.CANCEL_FAILED):
        payment.lapses_at = None
    if payment.with_status(State.COMPLETED):
        is_whole = not any(card.error for card in payment.allocations)
        payment.status = State.COMPLETED if is_whole else State.PARTIAL_SUCCESS
        payment.paid_at = work.now
    else:
        payments.fail(work, payment)


def request_cancel(
    work: UnitOfWork, payment: WalletPayment, body: Echoed, forced_failure: str | None
) -> None:
    cancellable = (
        State.AUTHORIZED,
        State.ACCEPTED,
        *(() if payment.is_split else (State.PENDING,)),
    )
    if payment.status not in cancellable:
        raise ApiError(422, f"Payment cannot be cancelled in {payment.status} state")
    has_card = not all(each.is_debit for each in payment.allocations)
    if payment.is_split and has_card and not payment.is_pre_auth:
        raise ApiError(422, "A split tender sale that includes a card cannot be cancelled")
    if any(each.status != payment.status for each in payment.allocations):
        raise ApiError(422, f"Payment can be cancelled only while both are {payment.status}")
    payment.echoed |= body
    payment.forced_failure = forced_failure
    create_payment.start(work, payment, State.CANCEL_INITIALIZED)


def cancel(work: UnitOfWork, payment: WalletPayment) -> None:
    for allocation in payment.allocations:
        processor.cancel(work, payment, allocation)
    if not payment.with_status(State.CANCEL_FAILED):
        payment.fail(work.now)
        payment.status, payment.lapses_at = State.CANCELLED, None
    elif payment.with_status(State.CANCELLED):
        payment.status = State.PARTIAL_SUCCESS
    else:
        payment.status = State.CANCEL_FAILED


def _amounts_to_capture(payment: WalletPayment, body: NewCapture) -> dict[str, int]:
    if "amount" in body and payment.is_split:
        raise ApiError(400, "amount cannot be given for a split tender; use paymentAllocations")
    amounts: dict[str, int] = {}
    everything: list[Share] = [{"id": each.id} for each in payment.allocations]
    for index, share in enumerate(body.get("paymentAllocations") or everything):
        card, name = payment.allocation(share["id"]), f"paymentAllocations[{index}]"
        if card is None or card.id in amounts:
            raise create_payment.unknown_allocation(payment, f"{name}.id")
        amounts[card.id] = share.get("amount", body.get("amount", card.authorized_amount))
        if amounts[card.id] > card.authorized_amount:
            raise ApiError(400, f"{name}.amount cannot exceed the authorized amount")
    return amounts
