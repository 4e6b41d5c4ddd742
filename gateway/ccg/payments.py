"""Processing a payment until it is fully paid or fully rolled back."""

from datetime import timedelta

from gateway.ccg import processor
from gateway.ccg.create_payment import processing_delay, usable_by
from gateway.ccg.records import Allocation, Error, State, WalletPayment
from gateway.ccg.settings import BANK_ACCOUNT, WalletSettings
from gateway.ccg.wallets import ACTIVE, Behaviour, WalletMethod
from gateway.ledger.payments import Status
from gateway.store.unit_of_work import UnitOfWork

METHOD_ERROR, PAYMENT_ERROR = "PAYMENT_METHOD_ERROR", "PAYMENT_ERROR"
MAX_RETRIES = 5
HOLD_LIFETIME = timedelta(days=7)

_NOT_ALLOWED, _NOT_ENABLED = "payment_type_not_allowed", "payment_method_not_enabled"
_ALL_FAILED = (
    "Payment processing failed for all records. Check individual records for error details"
)
_CANCELLATION = {"type": "CANCELLATION", "message": "The hold was released."}
_REFUND = {"type": "REFUND", "message": "The amount was refunded."}


def process(work: UnitOfWork, payment: WalletPayment) -> None:
    """Try the pending allocations: first the cards and then, if none has failed, the debits."""
    if payment.status == State.PENDING and not _passes_checks(work, payment):
        return
    payment.status = State.PROCESSING
    if payment.is_abandoned:  # Only the first share is tried. The session's expiry undoes it.
        processor.attempt(work, payment, min(payment.allocations, key=lambda each: each.is_debit))
        return
    for debits in (False, True):
        for allocation in payment.with_status(State.PENDING):
            if allocation.is_debit == debits:
                processor.attempt(work, payment, allocation)
        if payment.with_status(State.FAILED):
            break
        if any(each.is_debit == debits for each in payment.with_status(State.PENDING)):
            _retry_or_give_up(work, payment)
            return
    conclude(work, payment)


def conclude(work: UnitOfWork, payment: WalletPayment) -> None:
    """Set the payment's status from its allocations, capturing or rolling back as needed."""
    if payment.open_debits:
        payment.status = State.ACCEPTED
        return
    if not (payment.is_pre_auth or payment.with_status(State.FAILED)):
        for card in payment.with_status(State.AUTHORIZED):
            processor.capture(work, payment, card)
    if payment.with_status(State.FAILED):
        fail(work, payment)
        return
    payment.succeed()
    if payment.is_pre_auth:
        payment.status, payment.lapses_at = State.AUTHORIZED, work.now + HOLD_LIFETIME
    else:
        payment.status, payment.paid_at = State.COMPLETED, work.now


def fail(
    work: UnitOfWork, payment: WalletPayment, why: str = "", title: str = PAYMENT_ERROR
) -> None:
    """Fail the payment, and roll back each allocation that did not itself fail."""
    not_reversed = [
        allocation.tender
        for allocation in payment.allocations
        if allocation.status != State.FAILED and not _try_roll_back(work, allocation)
    ]
    payment.fail(work.now, keeping=not_reversed)
    payment.status, payment.act_at, payment.paid_at = State.FAILED, None, None
    payment.error = {"code": title, "message": why or _why_failed(payment, bool(not_reversed))}
    if any(tender.status is Status.AUTHORIZED for tender in not_reversed):
        payment.lapses_at = payment.lapses_at or work.now + HOLD_LIFETIME


def expire_holds(work: UnitOfWork, payment: WalletPayment) -> None:
    """Release expired card authorizations, even those that the processor could not cancel."""
    for card in payment.allocations:
        if not card.is_debit and card.status in (State.AUTHORIZED, State.CANCEL_FAILED):
            payment.undo(card.tender, work.now)
            card.status = State.CANCELLED
    payment.lapses_at = None
    if payment.status in (State.AUTHORIZED, State.CANCEL_FAILED):
        payment.fail(work.now)
        payment.status = State.CANCELLED


def _passes_checks(work: UnitOfWork, payment: WalletPayment) -> bool:
    """Check each method before any money moves, and fail the payment if one is unusable."""
    for allocation in payment.allocations:
        if error := _method_error(work, payment, allocation):
            allocation.fail(error)
    errors = [each.error for each in payment.allocations if each.error]
    if errors:
        fail(work, payment, errors[0]["message"], METHOD_ERROR)
    return not errors


def _retry_or_give_up(work: UnitOfWork, payment: WalletPayment) -> None:
    if payment.transient_errors <= MAX_RETRIES:
        payment.act_at = work.now + processing_delay(work)
        return
    fail(work, payment, "The processor kept failing, and the payment was given up.")
    if all(each.status in (State.CANCELLED, State.ROLLED_BACK) for each in payment.allocations):
        payment.status = State.CANCELLED
        for allocation in payment.allocations:
            allocation.status, allocation.remediation = State.CANCELLED, None


def _try_roll_back(work: UnitOfWork, allocation: Allocation) -> bool:
    """Ask the processor to reverse an allocation. The caller then moves the money."""
    if allocation.status in (State.PENDING, State.CANCELLED):
        allocation.status = State.CANCELLED
        return True
    is_taken = allocation.status == State.COMPLETED
    failing = Behaviour.REFUND_FAILS if is_taken else Behaviour.CANCEL_FAILS
    allocation.error = processor.refusal(work, allocation, failing)
    if allocation.error is None:
        allocation.status, allocation.resolves_on = State.ROLLED_BACK, None
        allocation.remediation = _REFUND if is_taken else _CANCELLATION
    return allocation.error is None


def _why_failed(payment: WalletPayment, rollback_failed: bool) -> str:
    if rollback_failed:
        return "One allocation failed and the other could not be rolled back."
    if payment.with_status(State.ROLLED_BACK):
        return "One allocation failed and the other was rolled back."
    if payment.with_status(State.CANCELLED):
        return "One allocation failed and the other was cancelled."
    return _ALL_FAILED


def _method_error(work: UnitOfWork, payment: WalletPayment, allocation: Allocation) -> Error | None:
    is_known = "paymentMethodDetails" in allocation.method
    method = usable_by(payment, processor.method_of(work, allocation)) if is_known else None
    if method is None:
        return Error(code="payment_method_not_found", message="payment method not found")
    if unusable := why_unusable(work, method):
        return unusable
    if payment.mixes_payment_types:
        return Error(code=_NOT_ALLOWED, message="SALE and PRE_AUTH cannot be mixed")
    if payment.is_pre_auth and method.type == BANK_ACCOUNT:
        return Error(code=_NOT_ALLOWED, message="a bank account cannot be pre-authorized")
    return None


def why_unusable(work: UnitOfWork, method: WalletMethod) -> Error | None:
    """Return the error that a method would get. If a setting causes it, the journal says which."""
    settings = WalletSettings.of(work.merchant)
    if (status := method.status_at(work.now)) != ACTIVE:
        return Error(code="payment_method_invalid", message=f"payment method is {status}")
    if method.type not in settings.enabled_method_types:
        work.remarks.append(f"enabled_method_types does not list {method.type}.")
        return Error(code=_NOT_ENABLED, message=f"{method.type} is not enabled for merchant")
    if method.manufacturer_card and not settings.manufacturer_cards_enabled:
        work.remarks.append("The manufacturer_cards_enabled setting is off.")
        return Error(code=_NOT_ENABLED, message="manufacturer cards are not enabled")
    return None
