"""From a form to a request: the schemas first, then the rules that span fields or need settings."""

from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from typing import Any

from gateway.authorize_net.reasons import Reason, Refusal, refuse_first
from gateway.authorize_net.requests import schemas, tracks
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.form_fields import FORM_FIELDS
from gateway.authorize_net.vocabulary import BRAND_NAMES, CHARGES, KINDS, TransactionType
from gateway.ledger.instruments import Brand, Method, brand_of
from gateway.ledger.money import format_amount
from gateway.text import quote

_ENVELOPE = schemas.Envelope()
_ENVELOPE_FIELDS = ["x_currency_code", *(str(f.data_key) for f in _ENVELOPE.fields.values())]
_GROUP_ACTION = schemas.WireSchema()
_CAPTURE = schemas.Capture()
_VOID = schemas.Reference()
_FORCED_SALE = schemas.ForcedSale()
_PAYMENTS = {Method.CARD: schemas.CardPayment(), Method.BANK_ACCOUNT: schemas.BankPayment()}
_REFUNDS = {Method.CARD: schemas.CardRefund(), Method.BANK_ACCOUNT: schemas.BankRefund()}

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
_PAPER_CHECKS = ("ARC", "BOC")


def read_request(form: Form, settings: Settings, today: date) -> Request:
    """Raises the refusal that outranks the others."""
    _check_envelope(settings.currency, *map(form.values.get, _ENVELOPE_FIELDS))
    values: dict[str, Any] = {**form.values, **form.lists}
    _check_track(form)
    if not form.transaction_id:
        values.pop("x_trans_id", None)
    kind, method = form.type, form.method
    data, faults = _schema_for(form, kind, method).read(values)
    version = form.get("x_version") or settings.version
    request = Request(form=form, type=kind, method=method, version=version, **data)

    faults = [*_reference_faults(request, settings), *faults, *_amount_faults(request, settings)]
    if settings.form_required and kind in CHARGES:
        faults += _required_faults(request, settings)
    if kind in KINDS and method is Method.CARD:
        request.brand = brand_of(request.number)
        faults += _card_faults(request, settings, today)
    elif kind in KINDS:
        faults += _bank_faults(request, settings)
    refuse_first(faults)
    return request


@lru_cache(maxsize=256)  # A client sends the same few envelopes again and again.
def _check_envelope(account_currency: str, *sent: str | None) -> None:
    values = {name: value for name, value in zip(_ENVELOPE_FIELDS, sent, strict=True) if value}
    _, faults = _ENVELOPE.read(values)
    currency = values.get("x_currency_code", account_currency)
    if currency.upper() != account_currency:
        explanation = f"x_currency_code is {quote(currency)}; the account takes {account_currency}"
        faults.append(Refusal(Reason.BAD_CURRENCY, explanation))
    refuse_first(faults)


def _check_track(form: Form) -> None:
    name = form.track if form.type in KINDS and form.method is Method.CARD else None
    if name and not tracks.card_fields(name, form.get(name)):
        reason = Reason.BAD_TRACK_1 if name == "x_track1" else Reason.BAD_TRACK_2
        raise Refusal(reason, f"{name} must be {tracks.LAYOUTS[name]}", field=name)


def _schema_for(form: Form, kind: TransactionType, method: Method) -> schemas.WireSchema:
    if kind not in KINDS:
        if "x_split_tender_id" in form:
            return _GROUP_ACTION
        return _VOID if kind is TransactionType.VOID else _CAPTURE
    if kind is TransactionType.CREDIT and form.transaction_id:
        return _REFUNDS[method]
    if kind is TransactionType.CAPTURE_ONLY and method is Method.CARD:
        return _FORCED_SALE
    return _PAYMENTS[method]


def _reference_faults(request: Request, settings: Settings) -> Iterator[Refusal]:
    if request.form.transaction_id:
        if "x_split_tender_id" in request.form:
            yield Refusal(Reason.BOTH_IDS, "send x_trans_id or x_split_tender_id, not both")
    elif request.type is TransactionType.CREDIT and not settings.unlinked_credits:
        yield Refusal(
            Reason.REQUIRED,
            "a CREDIT needs the x_trans_id of a settled charge, unless unlinked_credits is on",
            slot=schemas.REFERENCE_LABEL,
        )


def _required_faults(request: Request, settings: Settings) -> Iterator[Refusal]:
    for name, field in FORM_FIELDS.items():
        applies = name != "card_code" or request.method is Method.CARD
        if name in settings.form_required and applies and field.wire_name not in request.form:
            explanation = f"{field.wire_name} is missing, and the account marks it as Required"
            yield Refusal(
                Reason.REQUIRED, explanation, field=field.wire_name, slot=field.full_label
            )


def _amount_faults(request: Request, settings: Settings) -> Iterator[Refusal]:
    if request.amount == 0 and request.type is not TransactionType.AUTH_ONLY:
        yield Refusal(
            Reason.BAD_AMOUNT, "x_amount is zero, which only AUTH_ONLY allows", field="x_amount"
        )
    if settings.max_amount is not None and (request.amount or 0) > settings.max_amount:
        ceiling = format_amount(settings.max_amount)
        yield Refusal(Reason.AMOUNT_TOO_LARGE, f"x_amount is above the max_amount of {ceiling}")


def _card_faults(request: Request, settings: Settings, today: date) -> Iterator[Refusal]:
    form, brand = request.form, request.brand
    if request.expiry and request.expiry < today.replace(day=1):
        yield Refusal(
            Reason.CARD_EXPIRED,
            f"the card ran out in {request.expiry:%m/%Y}, and the merchant's clock says {today}",
            field="x_exp_date",
        )
    if brand and brand not in settings.accepted_cards:
        explanation = f"{BRAND_NAMES[brand]} is not among the account's accepted_cards"
        yield Refusal(Reason.BRAND_NOT_ACCEPTED, explanation, field="x_card_num")
    if request.authentication_indicator or request.authentication_value:
        yield from _authentication_faults(request)
    verifies = request.amount == 0 and request.type is TransactionType.AUTH_ONLY
    if verifies and not settings.zero_amount_auth:
        yield Refusal(Reason.ZERO_AMOUNT_UNSUPPORTED, "the zero_amount_auth setting is off")
    if verifies and brand is Brand.VISA:
        for name in ("x_address", "x_zip"):
            if name not in form:
                explanation = f"verifying a Visa card for 0.00 needs {name}"
                yield Refusal(Reason.ZERO_AMOUNT_NEEDS_ADDRESS, explanation, field=name)


def _authentication_faults(request: Request) -> Iterator[Refusal]:
    has_value = bool(request.authentication_value)
    indicator = int(request.authentication_indicator or -1)
    if has_value not in _AUTHENTICATION_PAIRS.get(request.brand, {}).get(indicator, ()):
        yield Refusal(
            Reason.BAD_AUTHENTICATION_PAIR,
            "Visa takes indicator 5 with a value, 6 or 7; "
            "MasterCard takes 0 without a value, 1, or 2 with one",
            field="x_card_num",
        )
    if has_value and request.form.flag("x_recurring_billing"):
        yield Refusal(
            Reason.AUTHENTICATED_YET_RECURRING,
            "x_recurring_billing cannot go with x_cardholder_authentication_value",
        )


def _bank_faults(request: Request, settings: Settings) -> Iterator[Refusal]:
    if not settings.accept_echeck:
        yield Refusal(Reason.ECHECK_NOT_ACCEPTED, "the accept_echeck setting is off")
    if request.type is TransactionType.CAPTURE_ONLY:
        yield Refusal(Reason.TYPE_NOT_FOR_ECHECK, "CAPTURE_ONLY is for cards")
    if request.type is TransactionType.CREDIT and request.form.transaction_id:
        return
    account = request.account_type = request.account_type or "CHECKING"
    default_type = "CCD" if account == "BUSINESSCHECKING" else "WEB"
    echeck = request.echeck_type = request.echeck_type or default_type
    if echeck not in _ECHECK_TYPES[account]:
        yield Refusal(
            Reason.ECHECK_TYPE_NOT_FOR_ACCOUNT,
            f"a {account} account takes {', '.join(_ECHECK_TYPES[account])}, not {echeck}",
            field="x_bank_acct_type",
        )
    if echeck in _PAPER_CHECKS and request.form.flag("x_recurring_billing"):
        yield Refusal(Reason.ECHECK_TYPE_CANNOT_RECUR, f"{echeck} cannot be recurring")
    if echeck in _PAPER_CHECKS and "x_bank_check_number" not in request.form:
        yield Refusal(Reason.BAD_CHECK_NUMBER, f"{echeck} needs x_bank_check_number")
    if request.type is TransactionType.CREDIT and echeck not in ("PPD", "CCD"):
        yield Refusal(
            Reason.ECHECK_TYPE_NOT_FOR_CREDIT, f"an unlinked credit is PPD or CCD, not {echeck}"
        )
