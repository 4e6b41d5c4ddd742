"""The simulated processor and banks: what each does with one allocation."""

from datetime import timedelta

from gateway.ccg import wallets
from gateway.ccg.records import Allocation, Error, State, WalletPayment
from gateway.ccg.settings import WalletSettings
from gateway.ccg.wallets import Behaviour, WalletMethod
from gateway.merchants.faults import ForcedFailure
from gateway.services import orders
from gateway.store.unit_of_work import UnitOfWork

_MESSAGES = {
    "card_declined": "Your card was declined.",
    "debit_not_authorized": "The bank refused the debit.",
    "insufficient_funds": "There is not enough money in the account.",
    "account_closed": "The account is closed.",
    "currency_not_supported": "The card does not support this currency.",
    "processing_error": "The processor could not carry out the request.",
    "charge_disputed": "The charge is disputed, and cannot be refunded.",
    "charge_already_canceled": "The charge was cancelled at the processor.",
    "charge_already_refunded": "The charge was refunded at the processor.",
    "payment_failed": "The payment failed, and was undone, while the refund waited.",
}
_RETURNS: dict[str, str] = {
    Behaviour.ACH_RETURN: "insufficient_funds",
    Behaviour.ACH_CLOSED: "account_closed",
}
_EARLY_WARNING = "The Early Warning check was not run, because the account is a stored one."


def error(code: str) -> Error:
    return {"code": code, "message": _MESSAGES[code]}


def attempt(work: UnitOfWork, payment: WalletPayment, allocation: Allocation) -> None:
    """Authorize a card or send a debit. After a transient error the allocation stays PENDING."""
    method, tender = method_of(work, allocation), allocation.tender
    behaviour = method.behaviour if method else Behaviour.APPROVE
    allocation.error = None
    if method and behaviour == Behaviour.TRANSIENT and method.count:
        wallets.change(work, method, {"count": method.count - 1})
        payment.transient_errors += 1
        allocation.error = error("processing_error")
    elif payment.forced_failure or behaviour == Behaviour.DECLINE:
        declined = "debit_not_authorized" if allocation.is_debit else "card_declined"
        is_error = payment.forced_failure == ForcedFailure.FAILED
        tender.decline()
        allocation.fail(error("processing_error" if is_error else declined))
    elif allocation.is_debit:
        if behaviour == Behaviour.EARLY_WARNING_FAILS:
            work.remarks.append(_EARLY_WARNING)
        days = method.settlement_days if method else None
        default_days = WalletSettings.of(work.merchant).ach_settlement_days
        wait = timedelta(days=default_days if days is None else days)
        tender.submit()
        allocation.status, allocation.resolves_on = State.ACCEPTED, (work.now + wait).isoformat()
    else:
        allow_partial = payment.echoed.get("partialAuthorization", False) and not payment.is_split
        decision = orders.authorize(work, tender, allow_partial=allow_partial)
        if tender.is_live:
            allocation.status = State.AUTHORIZED
        elif decision.is_other_currency:
            allocation.fail(error("currency_not_supported"))
        else:
            allocation.fail(error("insufficient_funds"))


def resolve_debit(work: UnitOfWork, allocation: Allocation) -> None:
    """Settle or return a debit that has reached its settlement day."""
    method = method_of(work, allocation)
    if method and method.behaviour in _RETURNS and not allocation.changed_outside:
        return_debit(work, allocation, _RETURNS[method.behaviour])
    else:
        settle_debit(work, allocation)


def settle_debit(work: UnitOfWork, allocation: Allocation) -> None:
    """Settle a debit, or return it for insufficient funds. Only now is the balance checked."""
    allocation.resolves_on = None
    if allocation.changed_outside:
        allocation.fail(error(allocation.changed_outside))
    elif orders.authorize(work, allocation.tender).approved is None:
        return_debit(work, allocation, "insufficient_funds")
    else:
        allocation.tender.capture_and_settle(work.now)
        allocation.status, allocation.error = State.COMPLETED, None


def return_debit(work: UnitOfWork, allocation: Allocation, code: str) -> None:
    allocation.resolves_on = None
    allocation.tender.mark_returned(work.now)
    allocation.fail(error(code))
    if code == "account_closed" and (method := method_of(work, allocation)):
        wallets.change(work, method, {"status": wallets.INVALIDATED})
        allocation.method["paymentMethodDetails"]["status"] = wallets.INVALIDATED


def capture(
    work: UnitOfWork, payment: WalletPayment, allocation: Allocation, amount: int | None = None
) -> None:
    """Capture a card's authorization. If that fails, release it, because there is no retry."""
    if refused := refusal(work, allocation, Behaviour.CAPTURE_FAILS, payment.forced_failure):
        payment.undo(allocation.tender, work.now)
        allocation.fail(refused)
    else:
        allocation.tender.capture_and_settle(work.now, amount)
        allocation.status = State.COMPLETED


def cancel(work: UnitOfWork, payment: WalletPayment, allocation: Allocation) -> None:
    refused = refusal(work, allocation, Behaviour.CANCEL_FAILS, payment.forced_failure)
    if refused and allocation.status != State.PENDING:  # A pending one was never sent.
        allocation.status, allocation.error = State.CANCEL_FAILED, refused
    else:
        payment.undo(allocation.tender, work.now)
        allocation.status, allocation.resolves_on = State.CANCELLED, None


def refusal(
    work: UnitOfWork, allocation: Allocation, failing: Behaviour, forced_failure: str | None = None
) -> Error | None:
    """Return the error, if any, for the operation that the behaviour `failing` would break."""
    if allocation.changed_outside:
        return error(allocation.changed_outside)
    if failing is Behaviour.REFUND_FAILS and allocation.is_disputed:
        return error("charge_disputed")
    return method_refusal(method_of(work, allocation), failing, forced_failure)


def method_refusal(
    method: WalletMethod | None, failing: Behaviour, forced_failure: str | None
) -> Error | None:
    fails = forced_failure or (method and method.behaviour == failing)
    return error("processing_error") if fails else None


def method_of(work: UnitOfWork, allocation: Allocation) -> WalletMethod | None:
    """Find the allocation's method. If it was removed from the wallet, operations succeed."""
    return work.documents(WalletMethod).find(allocation.method.get("id", ""))
