"""What a vendor adds to the shared use cases, which import no vendor."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta

from gateway.errors import Conflict
from gateway.ledger.payments import Payment
from gateway.merchants.faults import ForcedFailure
from gateway.merchants.settings import SharedSettings, combine_settings
from gateway.services.baselines import ConfigTable
from gateway.services.callers import Caller
from gateway.services.cards import PREPAID_CARDS
from gateway.services.clock import DueActions, MoveCheck, SetBackAction
from gateway.services.deliveries import Channel
from gateway.services.settlement import BatchAction
from gateway.store.unit_of_work import UnitOfWork

# This approves (True) or declines a payment on a fraud hold. It returns an explanation and whether
# the outcome is the one that was asked for, or raises `Conflict`.
EndReview = Callable[[UnitOfWork, Caller, Payment, bool], tuple[str, bool]]


@dataclass(frozen=True, kw_only=True)
class VendorHooks:
    settings: type[SharedSettings]
    hosts: tuple[str, ...] = ()  # A local caller may use these names of the real service.
    when_due: DueActions = field(default_factory=dict)
    # By kind, how long a document that expires is kept after its last use.
    kept_for: Mapping[str, timedelta] = field(default_factory=dict)
    when_set_back: tuple[SetBackAction, ...] = ()
    when_batch_closes: tuple[BatchAction, ...] = ()
    move_checks: tuple[MoveCheck, ...] = ()
    channels: Mapping[str, Channel] = field(default_factory=dict)  # The keys are kinds of delivery.
    config_tables: tuple[ConfigTable, ...] = ()
    reviews: Mapping[str, EndReview] = field(default_factory=dict)  # The keys are payment families.
    # A fault can give these reason codes. Each maps to its meaning on an API that has none.
    reason_codes: Mapping[int, ForcedFailure | None] = field(default_factory=dict)
    api_calls: tuple[str, ...] = ()  # A fault can match one of these names.

    def end_review(
        self, work: UnitOfWork, caller: Caller, payment: Payment, *, approve: bool
    ) -> tuple[str, bool]:
        """End a fraud hold, whichever API the payment came through. Raises `Conflict`."""
        if payment.family not in self.reviews:
            raise not_under_review(payment)
        return self.reviews[payment.family](work, caller, payment, approve)


def not_under_review(payment: Payment) -> Conflict:
    return Conflict(f"Transaction {payment.id} is not waiting for a fraud review.")


def combine(vendors: Sequence[VendorHooks]) -> VendorHooks:
    return VendorHooks(
        settings=combine_settings(*(each.settings for each in vendors)),
        hosts=tuple(host for each in vendors for host in each.hosts),
        when_due={kind: act for each in vendors for kind, act in each.when_due.items()},
        kept_for={kind: span for each in vendors for kind, span in each.kept_for.items()},
        when_set_back=tuple(act for each in vendors for act in each.when_set_back),
        when_batch_closes=tuple(act for each in vendors for act in each.when_batch_closes),
        move_checks=tuple(check for each in vendors for check in each.move_checks),
        channels={kind: how for each in vendors for kind, how in each.channels.items()},
        config_tables=(PREPAID_CARDS, *(table for each in vendors for table in each.config_tables)),
        reviews={family: end for each in vendors for family, end in each.reviews.items()},
        api_calls=tuple(name for each in vendors for name in each.api_calls),
        reason_codes={code: how for each in vendors for code, how in each.reason_codes.items()},
    )
