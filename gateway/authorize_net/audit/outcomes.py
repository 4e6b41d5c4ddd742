"""Which outcomes a shop has met. An audit without findings means little if it has met few."""

from collections.abc import Callable
from typing import NamedTuple

from gateway.authorize_net.audit.records import Evidence
from gateway.authorize_net.manual_actions import BY_HAND
from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.store.unit_of_work import UnitOfWork


class Outcomes(NamedTuple):
    met: list[str]
    never_met: list[str]


# Each takes a reply's response code and reason code.
_REPLIES: dict[str, Callable[[int, int], bool]] = {
    "approved": lambda _, reason: reason == Reason.APPROVED,
    "declined": lambda response, _: response == 2,
    "partially-approved": lambda _, reason: reason == Reason.PARTIALLY_APPROVED,
    "held-for-review": lambda response, reason: (
        response == 4 and reason != Reason.PARTIALLY_APPROVED
    ),
    "duplicate": lambda _, reason: reason == Reason.DUPLICATE,
    "gateway-error": lambda _, reason: reason == Reason.INTERNAL_ERROR,
    "refund-refused": lambda _, reason: reason == Reason.NOT_REFUNDABLE,
}


def outcomes_of(work: UnitOfWork) -> Outcomes:
    codes = work.journal.codes(without_replies_like=f"({BY_HAND.how}")
    has_met = {name: any(is_it(*each) for each in codes) for name, is_it in _REPLIES.items()}
    has_met["reply-lost"] = any(PaymentDetails(each).reply_failed for each in Evidence(work).recent)
    return Outcomes(
        [name for name in has_met if has_met[name]], [name for name in has_met if not has_met[name]]
    )
