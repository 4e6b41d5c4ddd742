"""The result of a request, from which every reply, post and e-mail is made."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from gateway.authorize_net import reasons
from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests.request import OrderInfo, Request
from gateway.authorize_net.transactions.details import NO_AVS_CHECK
from gateway.ledger.instruments import Instrument
from gateway.ledger.payments import Payment, PaymentChange
from gateway.ledger.split_tenders import SplitTender

TEST_MODE_PREFIX = "(TESTMODE) "
TEST_AUTHORIZATION_CODE = "000000"
_NOTHING_TO_DO = (Reason.ALREADY_VOIDED, Reason.ALREADY_CAPTURED)


class ActedOn(NamedTuple):
    """The payment behind a capture or a void, of which a relay tells more than a reply does."""

    payment: Payment  # For a whole split tender, this is its last card's.
    balance: int | None
    group: SplitTender | None


@dataclass(slots=True, kw_only=True)
class Result:
    request: Request
    reason: int
    explanation: str  # Only the journal shows this.
    slot: str = ""
    own_text: str = ""  # This replaces the vendor's text for the reason.
    remarks: list[str] = field(default_factory=list)
    refusal: ReasonCodeError | None = None
    test: bool = False
    is_withheld: bool = False  # A fault sends an HTTP error in its place.

    payment: Payment | None = None  # This is set even when the reply does not name it.
    transaction_id: int = 0
    amount: int | None = None  # None repeats the amount that was sent.
    authorization_code: str = ""
    avs: str = NO_AVS_CHECK
    card_code_result: str = ""
    cavv_result: str = ""
    card_was_checked: bool = False

    instrument: Instrument | None = None
    shows_number: bool = True
    echoes_order: bool = True
    original_order: OrderInfo | None = None  # A capture or a void repeats parts of this.
    acted_on: ActedOn | None = None

    group: SplitTender | None = None
    voided_members: Sequence[Payment] = ()  # A void of the whole group ended these.
    requested: int | None = None
    balance: int | None = None
    changes: Sequence[PaymentChange] = ()  # These are recorded only if the merchant has webhooks.

    @classmethod
    def refused(cls, request: Request, refusal: ReasonCodeError) -> "Result":
        early = refusal.reason in reasons.EARLY
        return cls(
            request=request,
            reason=refusal.reason,
            explanation=str(refusal),
            slot=refusal.slot,
            remarks=refusal.remarks + [f"Also {each.reason:d}: {each}." for each in refusal.others],
            refusal=refusal,
            instrument=None if early else request.tender.instrument,
            echoes_order=not early,
        )

    @property
    def as_sent(self) -> "Result":
        """The result as its caller's own reply gives it. None of its text may be stored."""
        return replace(self, request=self.request.unmasked) if self.request.unmasked else self

    @property
    def is_early_error(self) -> bool:
        return self.refusal is not None and self.reason in reasons.EARLY

    @property
    def errors_by_field(self) -> dict[str, str]:
        """The text of each field's first error, in order of precedence."""
        texts: dict[str, str] = {}
        for refusal in (self.refusal, *self.refusal.others) if self.refusal else ():
            texts.setdefault(refusal.field, refusal.text)
        return texts

    @property
    def succeeded(self) -> bool:
        """Whether it was approved or held, rather than declined or in error."""
        return self.response_code in (1, 4)

    @property
    def had_effect(self) -> bool:
        """Whether it was approved, declined or held, and not merely found to be done already."""
        return not self.refusal and self.response_code != 3 and self.reason not in _NOTHING_TO_DO

    @property
    def approved_amount(self) -> int:
        return (self.amount or 0) if self.succeeded else 0

    @property
    def response_code(self) -> int:
        return reasons.TABLE[self.reason].response_code

    @property
    def text(self) -> str:
        return TEST_MODE_PREFIX + self.plain_text if self.test else self.plain_text

    @property
    def plain_text(self) -> str:
        return self.own_text or reasons.wire_text(self.reason, self.slot)

    @property
    def errors(self) -> list[tuple[int, str]]:
        """The code and text of every error, for the replies that list them all."""
        others = [(int(f.reason), f.text) for f in self.refusal.others] if self.refusal else []
        return list(dict.fromkeys([(int(self.reason), self.plain_text), *others]))
