"""The vendor's reason codes and texts, and which one a request with several errors gets."""

from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path

from gateway.ledger.rules import Rule, RuleViolation


class Reason(IntEnum):
    """The reasons that the emulator gives by itself. `reasons.tsv` has them all."""

    APPROVED = 1
    DECLINED = 2
    BAD_AMOUNT = 5
    BAD_CARD_NUMBER = 6
    BAD_EXPIRY = 7
    CARD_EXPIRED = 8
    BAD_ROUTING_NUMBER = 9
    BAD_ACCOUNT_NUMBER = 10
    DUPLICATE = 11
    NO_AUTHORIZATION_CODE = 12
    BAD_LOGIN = 13
    BAD_URL = 14
    BAD_TRANSACTION_ID = 15
    NOT_FOUND = 16
    BRAND_NOT_ACCEPTED = 17
    ECHECK_NOT_ACCEPTED = 18
    INTERNAL_ERROR = 19
    AVS_REJECTED = 27
    REQUIRED = 33
    BAD_CURRENCY = 39
    AVS_AND_CARD_CODE_REJECTED = 45
    SESSION_EXPIRED = 46
    CAPTURE_TOO_LARGE = 47
    AMOUNT_TOO_LARGE = 49
    TYPE_NOT_FOR_ECHECK = 53
    NOT_REFUNDABLE = 54
    REFUND_TOO_LARGE = 55
    CARD_CODE_REJECTED = 65
    UNACCEPTABLE = 66
    BAD_VERSION = 68
    BAD_TYPE = 69
    BAD_METHOD = 70
    BAD_ACCOUNT_TYPE = 71
    BAD_AUTHORIZATION_CODE = 72
    BAD_DUTY = 74
    BAD_FREIGHT = 75
    BAD_TAX = 76
    BAD_CARD_CODE = 78
    BAD_FORM_TYPE = 81
    BAD_DEVICE_TYPE = 84
    BAD_MARKET_TYPE = 85
    BAD_RESPONSE_FORMAT = 86
    BAD_TRACK_1 = 88
    BAD_TRACK_2 = 89
    RETIRED_VERSION = 91
    RETIRED_INTEGRATION = 92
    FINGERPRINT_OUT_OF_TIME = 97
    FINGERPRINT_SPENT = 98
    FINGERPRINT_MISMATCH = 99
    BAD_ECHECK_TYPE = 100
    BAD_KEY = 103
    BAD_AUTHENTICATION_INDICATOR = 116
    BAD_AUTHENTICATION_VALUE = 117
    BAD_AUTHENTICATION_PAIR = 118
    AUTHENTICATED_YET_RECURRING = 119
    ECHECK_TYPE_CANNOT_RECUR = 243
    ECHECK_TYPE_NOT_FOR_ACCOUNT = 244
    ECHECK_TYPE_NOT_FOR_CREDIT = 247
    BAD_CHECK_NUMBER = 248
    IP_BLOCKED = 250
    FRAUD_DECLINED = 251
    HELD_UNAUTHORIZED = 252
    HELD_AUTHORIZED = 253
    DECLINED_AFTER_REVIEW = 254
    BAD_LINE_ITEM = 270
    TOO_MANY_LINE_ITEMS = 271
    ZERO_AMOUNT_UNSUPPORTED = 289
    ZERO_AMOUNT_NEEDS_ADDRESS = 290
    PARTIALLY_APPROVED = 295
    BAD_SPLIT_TENDER_ID = 296
    BOTH_IDS = 297
    SPLIT_TENDER_CLOSED = 298
    ALREADY_VOIDED = 310
    ALREADY_CAPTURED = 311


ENVELOPE = (68, 91, 39, 69, 70, 85, 84, 86)

# When several fields are invalid, the reply gives the reason that comes first here.
PRECEDENCE = (
    *ENVELOPE,
    *(88, 89, 297, 33, 12, 5, 49),
    *(6, 7, 8, 78, 17, 72, 116, 117, 118, 119, 289, 290),  # These are a card's.
    *(18, 53, 9, 10, 71, 100, 244, 243, 248, 247),  # These are a bank account's.
    *(74, 75, 76, 271, 270, 15),
)

# The gateway gives these before it has read the order, so the reply echoes none of it.
EARLY = frozenset({13, 14, 19, 39, 46, 66, 68, 69, 70, 81, 91, 92, 97, 98, 99, 103})

FOR_RULE = {
    Rule.UNKNOWN_PAYMENT: Reason.NOT_FOUND,
    Rule.NOT_CAPTURABLE: Reason.NOT_FOUND,
    Rule.NOT_VOIDABLE: Reason.NOT_FOUND,
    Rule.NOT_UNDER_REVIEW: Reason.NOT_FOUND,
    Rule.ALREADY_CAPTURED: Reason.ALREADY_CAPTURED,
    Rule.ALREADY_VOIDED: Reason.ALREADY_VOIDED,
    Rule.CAPTURE_EXCEEDS_AUTHORIZATION: Reason.CAPTURE_TOO_LARGE,
    Rule.NOT_REFUNDABLE: Reason.NOT_REFUNDABLE,
    Rule.TOO_OLD_TO_REFUND: Reason.NOT_REFUNDABLE,
    Rule.REFUNDS_EXCEED_CHARGE: Reason.REFUND_TOO_LARGE,
    Rule.UNKNOWN_SPLIT_TENDER: Reason.BAD_SPLIT_TENDER_ID,
    Rule.SPLIT_TENDER_CLOSED: Reason.SPLIT_TENDER_CLOSED,
    Rule.OTHER_CURRENCY: Reason.BAD_CURRENCY,
}

_SUBCODES = {13: 2, 16: 2, 27: 2, 33: 2, 47: 2, 54: 2, 123: 3, 35: 4}


@dataclass(frozen=True, slots=True)
class ReasonRow:
    response_code: int
    subcode: int
    text: str  # `%s` marks a slot.


def _read_table() -> dict[int, ReasonRow]:
    _header, *lines = Path(__file__).with_name("reasons.tsv").read_text("ascii").splitlines()
    rows = (line.split("\t") for line in lines)
    return {
        int(reason): ReasonRow(int(response), _SUBCODES.get(int(reason), 1), text)
        for response, reason, text in rows
    }


TABLE = _read_table()


def wire_text(reason: int, slot: str = "") -> str:
    return TABLE[reason].text.replace("%s", slot)


def placeholder_for(reason: int) -> str:
    """Fill the slot in a reason's text, when a tester ordered that reason."""
    return "FIELD" if reason == Reason.REQUIRED else "1"


class ReasonCodeError(Exception):
    """A request that is turned down: its reason code, and an explanation for the journal."""

    def __init__(self, reason: int, explanation: str, *, field: str = "", slot: str = "") -> None:
        super().__init__(explanation)
        self.reason = reason
        self.field = field
        self.slot = slot
        self.others: list[ReasonCodeError] = []  # The same request has these errors too.
        self.remarks: list[str] = []

    @classmethod
    def of(cls, refused: RuleViolation) -> "ReasonCodeError":
        return cls(FOR_RULE[refused.rule], str(refused))

    def explained(self, explanation: str) -> "ReasonCodeError":
        """Return the same refusal with another explanation."""
        return ReasonCodeError(self.reason, explanation, field=self.field, slot=self.slot)

    @property
    def text(self) -> str:
        return wire_text(self.reason, self.slot)


def raise_first(refusals: list[ReasonCodeError]) -> None:
    if refusals:
        first, *others = sorted(refusals, key=lambda refusal: PRECEDENCE.index(refusal.reason))
        first.others = others
        raise first
