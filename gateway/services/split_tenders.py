"""Use cases for split tenders: open, add a payment, release, capture and void."""

from gateway.ledger.details import Detail, Details
from gateway.ledger.payments import Payment
from gateway.ledger.rules import Rule, RuleViolation
from gateway.ledger.split_tenders import SplitTender
from gateway.services.balances import add_payment, changing_group
from gateway.store.unit_of_work import UnitOfWork


class GroupDetails(Details):
    joins_split_tender = Detail[int | None](None)  # It joins if its fraud review approves it.


def find(work: UnitOfWork, split_tender_id: int, *, member: Payment | None = None) -> SplitTender:
    """Load a split tender. `member` is a payment already loaded, which the group then shares."""
    group = work.split_tenders.get(split_tender_id)
    if group is None:
        explanation = f"this merchant has no split tender {split_tender_id}"
        raise RuleViolation(Rule.UNKNOWN_SPLIT_TENDER, explanation)
    if member is not None:
        group.members = [member if each.id == member.id else each for each in group.members]
    held = work.payments.under_review()
    group.awaiting_review = [p for p in held if GroupDetails(p).joins_split_tender == group.id]
    return group


def add_charge(work: UnitOfWork, payment: Payment, group: SplitTender | None) -> SplitTender | None:
    """Store a new charge. If approved it joins `group`, or opens one when it is partial."""
    if group is None and payment.is_partial:
        group = SplitTender(total=payment.requested, created_at=work.now)
        work.split_tenders.add(group)
    if group is not None and payment.is_under_review:
        GroupDetails(payment).joins_split_tender = group.id
    elif group is not None and payment.is_live:
        admit(work, group, payment)
    add_payment(work, payment)
    return group


def admit(work: UnitOfWork, group: SplitTender, payment: Payment) -> None:
    """Add a payment to the group, and save the group. The caller must save `payment`."""
    with changing_group(work, group):
        group.admit(payment, work.now)


def overpaid(work: UnitOfWork, group: SplitTender) -> int:
    """Work out how much more than its total a group has taken, and has not given back."""
    if not group.overpaid(refunded=0):  # This saves nearly every group the queries.
        return 0
    return group.overpaid(sum(work.payments.refunded(member.id) for member in group.members))


def release(work: UnitOfWork, group: SplitTender) -> None:
    with changing_group(work, group):
        group.release(work.now)


def capture(work: UnitOfWork, group: SplitTender) -> int:
    with changing_group(work, group):
        return group.capture(work.now)


def void(work: UnitOfWork, group: SplitTender) -> None:
    with changing_group(work, group):
        group.void(work.now)
