"""The rules that a request must keep beyond its fields' formats. Most come from the settings."""

from collections.abc import Iterator
from datetime import date

from gateway.authorize_net.reasons import Reason, ReasonCodeError, raise_first
from gateway.authorize_net.requests import schemas
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.form_fields import FORM_FIELDS
from gateway.authorize_net.vocabulary import CHARGES, KINDS, TransactionType
from gateway.ledger.instruments import BRAND_NAMES, Brand, Method
from gateway.ledger.money import format_amount
from gateway.values.text import quote

# For each brand's 3-D Secure indicator, whether a value may be present or absent.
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
_PAPER_CHECKS = ("ARC", "BOC")


def validate(request: Request, settings: Settings, today: date) -> None:
    """Raise the refusal that takes precedence, if the account cannot take this request."""
    raise_first([*request.envelope_problems, *_currency_problems(request, settings)])
    raise_first(request.track_problems)
    problems = [*_reference_problems(request, settings), *_field_problems(request)]
    problems += _amount_problems(request, settings)
    if settings.form_required and request.type in CHARGES:
        problems += _required_problems(request, settings)
    if request.type in KINDS and request.method is Method.CARD:
        problems += _card_problems(request, settings, today)
    elif request.type in KINDS:
        problems += _bank_problems(request, settings)
    raise_first(problems)


def _currency_problems(request: Request, settings: Settings) -> Iterator[ReasonCodeError]:
    if request.currency and request.currency.upper() != settings.currency:
        why = f"x_currency_code is {quote(request.currency)}; the account takes"
        yield ReasonCodeError(Reason.BAD_CURRENCY, f"{why} {settings.currency}")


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
    for problem in request.field_problems:
        if problem.field == "x_trans_id" and not request.transaction_id:
            yield problem.explained(request.why_no_transaction_id)
        elif problem.field in _IN_FULL_WHEN_UNLINKED and request.is_unlinked_credit:
            cause = f"{request.why_no_transaction_id}, so this CREDIT is unlinked"
            yield problem.explained(f"{cause} and needs the payment details in full: {problem}")
        else:
            yield problem


def _required_problems(request: Request, settings: Settings) -> Iterator[ReasonCodeError]:
    for name, field in FORM_FIELDS.items():
        applies = name != "card_code" or request.method is Method.CARD
        is_missing = field.wire_name not in request.field_names
        if name in settings.form_required and applies and is_missing:
            why = f"{field.wire_name} is missing, and the account marks it as Required"
            yield ReasonCodeError(
                Reason.REQUIRED, why, field=field.wire_name, slot=field.full_label
            )


def _amount_problems(request: Request, settings: Settings) -> Iterator[ReasonCodeError]:
    if request.amount == 0 and request.type not in _MAY_BE_ZERO:
        why = "x_amount is zero, which only an authorization or its capture allows"
        yield ReasonCodeError(Reason.BAD_AMOUNT, why, field="x_amount")
    if settings.max_amount is not None and (request.amount or 0) > settings.max_amount:
        ceiling = format_amount(settings.max_amount)
        yield ReasonCodeError(
            Reason.AMOUNT_TOO_LARGE, f"x_amount is above the max_amount of {ceiling}"
        )


def _card_problems(request: Request, settings: Settings, today: date) -> Iterator[ReasonCodeError]:
    brand = request.brand
    if request.expiry and request.expiry < today.replace(day=1):
        why = f"the card expired in {request.expiry:%m/%Y}, and the merchant's clock says {today}"
        yield ReasonCodeError(Reason.CARD_EXPIRED, why, field="x_exp_date")
    if brand and brand not in settings.accepted_cards:
        why = f"{BRAND_NAMES[brand]} is not among the account's accepted_cards"
        yield ReasonCodeError(Reason.BRAND_NOT_ACCEPTED, why, field="x_card_num")
    if request.authentication_indicator or request.authentication_value:
        yield from _authentication_problems(request)
    verifies = request.amount == 0 and request.type is TransactionType.AUTH_ONLY
    if verifies and not settings.zero_amount_auth:
        yield ReasonCodeError(Reason.ZERO_AMOUNT_UNSUPPORTED, "the zero_amount_auth setting is off")
    if verifies and brand is Brand.VISA:
        for name in ("x_address", "x_zip"):
            if name not in request.field_names:
                why = f"verifying a Visa card for 0.00 needs {name}"
                yield ReasonCodeError(Reason.ZERO_AMOUNT_NEEDS_ADDRESS, why, field=name)


def _authentication_problems(request: Request) -> Iterator[ReasonCodeError]:
    has_value = bool(request.authentication_value)
    indicator = int(request.authentication_indicator or -1)
    if has_value not in _AUTHENTICATION_PAIRS.get(request.brand, {}).get(indicator, ()):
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
    account, echeck = request.account_type, request.echeck_type
    if echeck not in _ECHECK_TYPES[account]:
        why = f"a {account} account takes {', '.join(_ECHECK_TYPES[account])}, not {echeck}"
        yield ReasonCodeError(Reason.ECHECK_TYPE_NOT_FOR_ACCOUNT, why, field="x_bank_acct_type")
    if echeck in _PAPER_CHECKS and request.recurring_billing:
        yield ReasonCodeError(Reason.ECHECK_TYPE_CANNOT_RECUR, f"{echeck} cannot be recurring")
    if echeck in _PAPER_CHECKS and "x_bank_check_number" not in request.field_names:
        yield ReasonCodeError(Reason.BAD_CHECK_NUMBER, f"{echeck} needs x_bank_check_number")
    if request.type is TransactionType.CREDIT and echeck not in ("PPD", "CCD"):
        why = f"an unlinked credit is PPD or CCD, not {echeck}"
        yield ReasonCodeError(Reason.ECHECK_TYPE_NOT_FOR_CREDIT, why)
