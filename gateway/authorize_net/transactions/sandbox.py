"""The vendor's test values: trigger ZIPs, amounts and card codes, and test mode."""

import re
from typing import NamedTuple

from gateway.authorize_net import reasons
from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import CHARGES, KINDS
from gateway.ledger.instruments import Brand, Method, without_separators
from gateway.ledger.issuer import NO_TRIGGER, Trigger
from gateway.ledger.money import format_amount
from gateway.store.unit_of_work import UnitOfWork

REASON_CARD = "4222222222222"
ORDINARY_TEST_CARDS = {
    "4111111111111111": Brand.VISA,
    "5424000000000015": Brand.MASTERCARD,
    "370000000000002": Brand.AMERICAN_EXPRESS,
}
TEST_CARDS = frozenset(
    {*ORDINARY_TEST_CARDS, REASON_CARD, "4007000000027", "4012888818888", "2223000010309703"}
    | {"2223000010309711", "6011000000000012", "3088000000000017", "38000000000006"}
)
CAVV_RESULT = "2"

TRIGGERS_BY_ZIP = {
    "46225": Trigger("ZIP 46225 or amount 462.25 triggers a partial approval", partial_amount=123),
    "46226": Trigger("ZIP 46226 or amount 462.26 triggers a balance of 1.23", balance=123),
    "46227": Trigger("ZIP 46227 or amount 462.27 triggers a balance of -1.23", balance=-123),
    "46228": Trigger("ZIP 46228 or amount 462.28 triggers a balance of 0.00", balance=0),
    "46282": Trigger("ZIP 46282 triggers a decline", decline=True),
}
_TRIGGERS_BY_AMOUNT = {cents: TRIGGERS_BY_ZIP[str(cents)] for cents in range(462_25, 462_29)}
AVS_BY_ZIP = {
    "46201": "A",
    "46203": "E",
    "46204": "G",
    "46205": "N",
    "46206": "P",
    "46207": "R",
    "46208": "S",
    "46209": "U",
    "46211": "W",
    "46214": "X",
    "46217": "Z",
}
_AVS_NEVER_GIVEN: dict[Brand | None, str] = {Brand.AMERICAN_EXPRESS: "GWX", Brand.VISA: "X"}
CARD_CODE_RESULTS = {"900": "M", "901": "N", "902": "S", "903": "U", "904": "P"}
_ZIP = re.compile(r"\s*([0-9]{5})(?:[- ]?[0-9]{4})?\s*")


class IssuerAnswer(NamedTuple):
    """How a card's issuer is to answer."""

    avs: str
    card_code_result: str
    trigger: Trigger


def answer_for(request: Request) -> IssuerAnswer:
    match = _ZIP.fullmatch(request.order.zip)
    zip_code = match[1] if match else ""
    avs = AVS_BY_ZIP.get(zip_code, "Y")
    if avs in _AVS_NEVER_GIVEN.get(request.tender.brand, ""):
        avs = "Y"
    if zip_code in TRIGGERS_BY_ZIP or zip_code in AVS_BY_ZIP:
        trigger = TRIGGERS_BY_ZIP.get(zip_code, NO_TRIGGER)
    else:
        trigger = _TRIGGERS_BY_AMOUNT.get(request.amount or 0, NO_TRIGGER)
    return IssuerAnswer(avs, result_of_card_code(request.tender.card_code), trigger)


def result_of_card_code(code: str) -> str:
    return CARD_CODE_RESULTS.get(code, "P") if code else ""


def card_code_with_result(result: str) -> str:
    """Make up a card code that has this result, in place of one that was not kept."""
    return next(
        code for code in ("", "000", *CARD_CODE_RESULTS) if result_of_card_code(code) == result
    )


def is_test_card(work: UnitOfWork, typed: str) -> bool:
    """Tell whether a number is published or was issued here, and so may be shown in full."""
    number = without_separators(typed)
    card = work.cards.with_digest(work.merchant.digest(number))
    return number in TEST_CARDS or bool(card and card.number)


def test_result(work: UnitOfWork, request: Request) -> Result:
    result = Result(
        request=request,
        reason=Reason.APPROVED,
        explanation="test mode is on, so the fields were checked and nothing was stored",
        test=True,
        instrument=request.tender.instrument if request.type in KINDS else None,
    )
    dollars = (request.amount or 0) // 100
    is_reason_card = request.tender.digest == work.merchant.digest(REASON_CARD)
    if is_reason_card and dollars in reasons.TABLE:
        result.reason = dollars
        result.slot = reasons.placeholder_for(dollars)
        result.explanation = "in test mode this card gives the reason that equals the amount"
    elif skipped := _skipped_in_test_mode(work, request):
        result.explanation += f"; {skipped}"
        result.remarks.append(_how_to_leave_test_mode(request, Settings.of(work.merchant)))
    return result


def _skipped_in_test_mode(work: UnitOfWork, request: Request) -> str:
    """Describe what would have decided this request outside test mode, if anything."""
    if request.type in CHARGES and request.tender.method is Method.CARD:
        in_full = "test mode asks no issuer, so it was approved in full"
        if card := work.cards.with_digest(request.tender.digest):
            return f"prepaid card {card.last_four} has {format_amount(card.balance)}, but {in_full}"
        answer = answer_for(request)
        if answer.trigger.cause:
            return f"{answer.trigger.cause}, but {in_full}"
        if answer.avs != "Y" or request.tender.card_code in CARD_CODE_RESULTS:
            return f"its ZIP or card code is a test value, but {in_full}"
    if request.split_tender_id:
        return "the split tender was not looked up, and is unchanged"
    if request.type not in KINDS:
        return "the transaction was not looked up, and is unchanged"
    return ""


def _how_to_leave_test_mode(request: Request, settings: Settings) -> str:
    steps = ["validate in liveMode"] if request.origin.is_always_test else []
    steps += ["turn the account's test_mode setting off"] if settings.test_mode else []
    if request.is_test and not settings.ignore_test_request:
        steps.append("stop the shop sending x_test_request, or turn on ignore_test_request")
    return f"To have it really processed, {' and '.join(steps)}."
