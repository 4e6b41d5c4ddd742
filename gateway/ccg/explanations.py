"""Journal sentences and verdicts for wallet payments and refunds."""

from gateway.ccg.records import Allocation, Refund, State, WalletPayment
from gateway.ledger.money import format_amount
from gateway.store.records import Verdict

_VERDICTS: dict[str, Verdict] = {
    State.AUTHORIZED: Verdict.APPROVED,
    State.COMPLETED: Verdict.APPROVED,
    State.FAILED: Verdict.DECLINED,
    State.CANCELLED: Verdict.DONE,
    State.CANCEL_FAILED: Verdict.ERROR,
    State.PARTIAL_SUCCESS: Verdict.ERROR,
}


def verdict(status: str) -> Verdict:
    return _VERDICTS.get(status, Verdict.HELD)


def explain(payment: WalletPayment) -> str:
    shares = "; ".join(map(_explain_allocation, payment.allocations))
    text = f"the payment of {payment.amount_text} is {payment.status}: {shares}"
    if payment.status in (State.FAILED, State.CANCELLED) and payment.taken:
        return f"{text}; {format_amount(payment.taken)} could not be given back"
    if payment.status != State.FAILED and payment.total_refunded:
        return f"{text}; {format_amount(payment.total_refunded)} was refunded"
    if payment.error and not payment.with_status(State.FAILED):
        return f"{text}; {payment.error['message'].lower().removesuffix('.')}"
    return text


def explain_refund(refund: Refund) -> str:
    failures = "".join(
        f"; {format_amount(share['amount'])} got {share['error']['code']}"
        for share in refund.shares
        if share["error"]
    )
    return f"the refund of {format_amount(refund.amount)} is {refund.status}{failures}"


def name_of(allocation: Allocation) -> str:
    instrument = allocation.tender.instrument
    return instrument.label if instrument.last_four else "a method outside this customer's wallet"


def _explain_allocation(allocation: Allocation) -> str:
    cause = f" ({allocation.error['code']})" if allocation.error else ""
    amount = format_amount(allocation.tender.requested)
    return f"{amount} on {name_of(allocation)} is {allocation.status}{cause}"
