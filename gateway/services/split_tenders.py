"""Open, fill, release, capture and void split tenders."""

from gateway.ledger.payments import Payment
from gateway.ledger.refusals import Refused, Rule
from gateway.ledger.split_tenders import SplitTender
from gateway.services.balances import add_payment, changing_group
from gateway.store.unit_of_work import UnitOfWork


def find(work: UnitOfWork, split_tender_id: int, *, holding: Payment | None = None) -> SplitTender:
    """`holding` is a member that the caller has loaded already; the group uses that very object."""
    group = work.split_tenders.get(split_tender_id)
    if group is None:
        explanation = f"this merchant has no split tender {split_tender_id}"
        raise Refused(Rule.UNKNOWN_SPLIT_TENDER, explanation)
    if holding is not None:
        group.members = [holding if m.id == holding.id else m for m in group.members]
    return group


def tender(work: UnitOfWork, payment: Payment, group: SplitTender | None) -> SplitTender | None:
    """Enter a new charge. If approved it joins `group`, or opens one when it falls short."""
    if group is None and payment.is_partial:
        group = SplitTender(total=payment.requested, created_at=work.now)
        work.split_tenders.add(group)
    if group is not None and payment.is_live and not payment.is_under_review:
        admit(work, group, payment)
    add_payment(work, payment)
    return group


def admit(work: UnitOfWork, group: SplitTender, payment: Payment) -> None:
    """Saves the group and its earlier members. Saving `payment` is the caller's to do."""
    with changing_group(work, group):
        group.admit(payment)


def release(work: UnitOfWork, group: SplitTender) -> None:
    with changing_group(work, group):
        group.release(work.now)


def capture(work: UnitOfWork, group: SplitTender) -> int:
    with changing_group(work, group):
        return group.capture(work.now)


def void(work: UnitOfWork, group: SplitTender) -> None:
    with changing_group(work, group):
        group.void(work.now)
