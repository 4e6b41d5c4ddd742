"""The rules by which the ledger refuses a change. Each API maps a rule to its own code."""

from enum import Enum, auto


class Rule(Enum):
    UNKNOWN_PAYMENT = auto()
    ALREADY_CAPTURED = auto()
    ALREADY_VOIDED = auto()
    NOT_CAPTURABLE = auto()
    NOT_VOIDABLE = auto()
    NOT_REFUNDABLE = auto()
    NOT_RETURNABLE = auto()
    TOO_OLD_TO_REFUND = auto()
    NOT_UNDER_REVIEW = auto()
    CAPTURE_EXCEEDS_AUTHORIZATION = auto()
    REFUNDS_EXCEED_CHARGE = auto()
    UNKNOWN_SPLIT_TENDER = auto()
    SPLIT_TENDER_CLOSED = auto()
    OTHER_CURRENCY = auto()


class RuleViolation(Exception):
    """A request broke a rule. The message is a sentence for the tester."""

    def __init__(self, rule: Rule, explanation: str) -> None:
        super().__init__(explanation)
        self.rule = rule
