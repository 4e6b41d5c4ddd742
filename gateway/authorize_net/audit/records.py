"""A finding, and the records that the audit reads. It reads only what is open or recent."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from gateway.authorize_net.manual_actions import BY_HAND
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.ledger.payments import Kind, Payment, Status
from gateway.ledger.split_tenders import SplitTender
from gateway.store.records import JournalEntry
from gateway.store.repository import Paging
from gateway.store.search import Criteria
from gateway.store.unit_of_work import UnitOfWork

RECENT_PAYMENTS = 1000
MOST_OF_A_KIND = Paging(100)


@dataclass(kw_only=True)
class Finding:
    code: str
    severity: Literal["error", "warning"] = "warning"
    amount: int
    at_risk: Literal["shopper", "merchant"]
    description: str
    advice: str
    payments: Sequence[Payment]
    entries: list[JournalEntry] = field(default_factory=list)

    @property
    def transaction_ids(self) -> list[int]:
        return [each.id for each in self.payments]

    @property
    def journal_entry_ids(self) -> list[int]:
        return [each.id for each in self.entries]


class Evidence:
    """One merchant's open and recent records. Each part is loaded once, when it is needed."""

    def __init__(self, work: UnitOfWork) -> None:
        self.work = work

    @cached_property
    def recent(self) -> list[Payment]:
        """The latest payments, oldest first."""
        return self.work.payments.search(Criteria(), Paging(RECENT_PAYMENTS)).items[::-1]

    @cached_property
    def charges(self) -> list[Payment]:
        """The recent charges of the shop's that stand."""
        standing = (each for each in self.recent if each.is_live and each.amount)
        return [each for each in standing if each.kind is not Kind.REFUND and is_the_shops(each)]

    @cached_property
    def unfinished_groups(self) -> list[SplitTender]:
        """The shop's split tenders that are still open, or that lapsed so."""
        members = [*self.with_status(Status.HELD), *self.with_status(Status.EXPIRED)]
        ids = sorted({each.split_tender_id for each in members if each.split_tender_id})
        groups = (self.work.split_tenders.load(each) for each in ids)
        return [each for each in groups if is_the_shops(each.members[0]) and _is_unfinished(each)]

    def with_status(self, status: Status, *, oldest: bool = False) -> list[Payment]:
        criteria = Criteria(status=status, only_issued=True, ascending=oldest)
        return self.work.payments.search(criteria, MOST_OF_A_KIND).items

    def kept(self, payment: Payment) -> int:
        """Work out what the shop keeps of a recent charge, after its refunds."""
        return payment.amount - self._refunded.get(payment.id, 0)

    @cached_property
    def _refunded(self) -> dict[int | None, int]:
        totals: dict[int | None, int] = {}
        for each in (each for each in self.recent if each.kind is Kind.REFUND and each.is_live):
            totals[each.original_id] = totals.get(each.original_id, 0) + each.amount
        return totals


def is_the_shops(payment: Payment) -> bool:
    """Tell whether the shop made a payment, and not a tester, an import or a subscription."""
    details = PaymentDetails(payment)
    return not (payment.is_imported or details.by_hand or details.subscription_id)


def is_by_hand(entry: JournalEntry) -> bool:
    return entry.reply.startswith(f"({BY_HAND.how}")


def _is_unfinished(group: SplitTender) -> bool:
    lapsed_at = {each.ended_at for each in group.members if each.status is Status.EXPIRED}
    return group.is_open or group.closed_at in lapsed_at
