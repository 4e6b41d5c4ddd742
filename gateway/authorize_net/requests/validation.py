"""The rules that a request must keep beyond its fields' formats. Most come from the settings."""

from collections.abc import Iterator
from datetime import date

from gateway.authorize_net.reasons import ENVELOPE, Reason, ReasonCodeError, raise_first
from gateway.authorize_net.requests import schemas
from gateway.authorize_net.requests.request import Request, sent_or
from gateway.authorize_net.requests.stored_instruments import ROUTING_DIGITS
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.form_fields import FORM_FIELDS
from gateway.authorize_net.vocabulary import CHARGES, KINDS, TransactionType
from gateway.ledger.instruments import BRAND_NAMES, Brand, Method, has_expired, parse_routing_number
from gateway.ledger.money import format_amount
from gateway.values.text import shorten

# Each brand's 3-D Secure indicators need a value, allow one or forbid one.
_NEEDED, _OPTIONAL, _FORBIDDEN = {True}, {True, False}, {False}
_AUTHENTICATION_PAIRS: dict[Brand | None, dict[int, set[bool]]] = {
    Brand.VISA: {5: _NEEDED, 6: _OPTIONAL, 7: _OPTIONAL},
    Brand.MASTERCARD: {0: _FORBIDDEN, 1: _OPTIONAL, 2: _NEEDED},
}
_ECHECK_TYPES = {
    "CHECKING": ("ARC", "BOC", "PPD", "TEL", "WEB"),
    "SAVINGS": ("PPD", "TEL", "WEB"),
    "BUSINESSCHECKING": ("CCD",),
}
_IN_FULL_WHEN_UNLINKED = ("x_card_num", "x_exp_date", "x_bank_aba_code", "x_bank_acct_num")
_MAY_BE_ZERO = (TransactionType.AUTH_ONLY, TransactionType.PRIOR_AUTH_CAPTURE)
# A problem with the envelope, or else with a track, keeps the gateway from looking further.
_ENDING_EARLY = (ENVELOPE, (Reason.BAD_TRACK_1, Reason.BAD_TRACK_2))
_PAPER_CHECKS = ("ARC", "BOC")


def validate(request: Request, settings: Settings, today: date) -> None:
    """Raise the refusal that takes precedence, if the account cannot take this request."""
    problems = [*_currency_problems(request, settings), *_field_problems(request)]
    for stage in _ENDING_EARLY:
        raise_first([each for each in problems if each.reason in stage])
    problems[:0] = _reference_problems(request, settings)
    problems += _amount_problems(request, settings)
    if request.type in CHARGES:
        problems += _required_problems(request, settings)
    if request.type in KINDS and request.tender.method is Method.CARD:
        problems += _card_problems(request, settings, today)
    elif request.type in KINDS:
        problems += _bank_problems(request, settings)
    raise_first(problems)


def _currency_problems(request: Request, settings: Settings) -> Iterator[ReasonCodeError]:
    if request.currency and request.currency.upper() != settings.currency:
        why = f"by x_currency_code the order is in {shorten(request.currency, 20)}"
        why += f", and the account in {settings.currency}, by its currency setting"
        yield ReasonCodeError(Reason.BAD_CURRENCY, why)


def _reference_problems(request: Request, settings: Settings) -> Iterator[ReasonCodeError]:
    if request.transaction_id:
        if request.split_tender_id:
            yield ReasonCodeError(Reason.BOTH_IDS, "send x_trans_id or x_split_tender_id, not both")
    elif request.is_unlinked_credit and not settings.unlinked_credits:
        why = f"{request.why_no_transaction_id}, so this CREDIT is unlinked, and the "
        why += "unlinked_credits setting is off; send the ID of a settled charge"
        yield ReasonCodeError(Reason.REQUIRED, why, slot=schemas.REFERENCE_LABEL)


def _field_problems(request: Request) -> Iterator[ReasonCodeError]:
    """Yield the refusals for fields' formats, naming a missing id where that is the real cause."""
    for problem in request.received.problems:
        if problem.field == "x_trans_id" and not request.transaction_id:
            yield problem.explained(request.why_no_transaction_id)
        elif problem.field in _IN_FULL_WHEN_UNLINKED and request.is_unlinked_credit:
            cause = f"{request.why_no_transaction_id}, so this CREDIT is unlinked"
            yield problem.explained(f"{cause} and needs the payment details in full: {problem}")
        else:
            yield problem


def _required_problems(request: Request, settings: Settings) -> Iterator[ReasonCodeError]:
    required = sent_or(request.origin.required, settings.form_required)
    for field in (each for name, each in FORM_FIELDS.items() if name in required):
        applies = field.name != "card_code" or request.tender.method is Method.CARD
        if applies and not _has(request, field.name):
            setting = request.origin.required_setting
            by_setting = field.name in getattr(settings, setting)
            rule = f"{setting} lists {field.name}" if by_setting else "this form requires it"
            why = f"{field.wire_name} is missing, and {rule}"
            slot = field.full_label
            yield ReasonCodeError(Reason.REQUIRED, why, field=field.wire_name, slot=slot)


def _has(request: Request, name: str) -> bool:
    """Tell whether a payment form's field was sent, even if invalid, or came from a profile."""
    if f"x_{name}" in request.received.names or name in request.extras:
        return True
    holders = (request.order, request.tender, request)
    return any(getattr(each, name, None) not in (None, "") for each in holders)


def _amount_problems(request: Request, settings: Settings) -> Iterator[ReasonCodeError]:
    if request.type not in KINDS and (
        request.split_tender_id or request.type is TransactionType.VOID
    ):
        return  # These take no amount.
    if request.amount == 0 and request.type not in _MAY_BE_ZERO:
        noun = "refund" if request.type is TransactionType.CREDIT else "sale"
        why = f"x_amount is zero, and a {noun} needs an amount above zero"
        yield ReasonCodeError(Reason.BAD_AMOUNT, why, field="x_amount")
    if settings.max_amount is not None and (request.amount or 0) > settings.max_amount:
        ceiling = format_amount(settings.max_amount)
        yield ReasonCodeError(
            Reason.AMOUNT_TOO_LARGE, f"x_amount is above the max_amount of {ceiling}"
        )


def _card_problems(request: Request, settings: Settings, today: date) -> Iterator[ReasonCodeError]:
    tender, brand = request.tender, request.tender.brand
    if tender.fails_luhn_check:
        why = "the stored card number fails the Luhn check, which only validation would have found"
        yield ReasonCodeError(Reason.BAD_CARD_NUMBER, why, field="x_card_num")
    if tender.expiry and has_expired(tender.expiry, today):
        why = f"the card expired in {tender.expiry:%m/%Y}, and the merchant's clock says {today}"
        yield ReasonCodeError(Reason.CARD_EXPIRED, why, field="x_exp_date")
    if brand and brand not in settings.accepted_cards:
        why = f"{BRAND_NAMES[brand]} is not among the account's accepted_cards"
        yield ReasonCodeError(Reason.BRAND_NOT_ACCEPTED, why, field="x_card_num")
    if tender.authentication_indicator or tender.authentication_value:
        yield from _authentication_problems(request)
    verifies = request.amount == 0 and request.type is TransactionType.AUTH_ONLY
    if verifies and not settings.zero_amount_auth:
        yield ReasonCodeError(Reason.ZERO_AMOUNT_UNSUPPORTED, "the zero_amount_auth setting is off")
    if verifies and brand is Brand.VISA:
        for name in ("x_address", "x_zip"):
            if not _has(request, name[2:]):
                why = f"verifying a Visa card for 0.00 needs {name}"
                yield ReasonCodeError(Reason.ZERO_AMOUNT_NEEDS_ADDRESS, why, field=name)


def _authentication_problems(request: Request) -> Iterator[ReasonCodeError]:
    has_value = bool(request.tender.authentication_value)
    indicator = int(request.tender.authentication_indicator or -1)
    if has_value not in _AUTHENTICATION_PAIRS.get(request.tender.brand, {}).get(indicator, ()):
        visa = "Visa takes indicator 5 with a value, 6 or 7"
        why = f"{visa}; MasterCard takes 0 without a value, 1, or 2 with one"
        yield ReasonCodeError(Reason.BAD_AUTHENTICATION_PAIR, why, field="x_card_num")
    if has_value and request.recurring_billing:
        why = "x_recurring_billing cannot go with x_cardholder_authentication_value"
        yield ReasonCodeError(Reason.AUTHENTICATED_YET_RECURRING, why)


def _bank_problems(request: Request, settings: Settings) -> Iterator[ReasonCodeError]:
    if not settings.accept_echeck:
        yield ReasonCodeError(Reason.ECHECK_NOT_ACCEPTED, "the accept_echeck setting is off")
    if request.type is TransactionType.CAPTURE_ONLY:
        yield ReasonCodeError(Reason.TYPE_NOT_FOR_ECHECK, "CAPTURE_ONLY is for cards")
    if request.type is TransactionType.CREDIT and request.transaction_id:
        return
    account, echeck = request.bank_types
    routing = request.tender.routing_number
    if len(routing) == ROUTING_DIGITS:  # A stored routing number has not been checked yet.
        try:
            parse_routing_number(routing)
        except ValueError as error:
            why = f"x_bank_aba_code {error}"
            yield ReasonCodeError(Reason.BAD_ROUTING_NUMBER, why, field="x_bank_aba_code")
    if echeck not in _ECHECK_TYPES[account]:
        why = f"a {account} account takes {', '.join(_ECHECK_TYPES[account])}, not {echeck}"
        yield ReasonCodeError(Reason.ECHECK_TYPE_NOT_FOR_ACCOUNT, why, field="x_bank_acct_type")
    if echeck in _PAPER_CHECKS and request.recurring_billing:
        yield ReasonCodeError(Reason.ECHECK_TYPE_CANNOT_RECUR, f"{echeck} cannot be recurring")
    if echeck in _PAPER_CHECKS and "x_bank_check_number" not in request.received.names:
        yield ReasonCodeError(Reason.BAD_CHECK_NUMBER, f"{echeck} needs x_bank_check_number")
    if request.type is TransactionType.CREDIT and echeck not in ("PPD", "CCD"):
        why = f"an unlinked credit is PPD or CCD, not {echeck}"
        yield ReasonCodeError(Reason.ECHECK_TYPE_NOT_FOR_CREDIT, why)
