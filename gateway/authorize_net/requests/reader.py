"""From a form to a `Request`. This needs no account, and so no lock, and it never refuses."""

from functools import lru_cache, partial

from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests import masking, parsers, schemas
from gateway.authorize_net.requests.field_names import EXTRAS, TEXT_LENGTHS, canonical_name
from gateway.authorize_net.requests.form import TRACK_LAYOUTS, Form, card_fields
from gateway.authorize_net.requests.remarks import remarks_on
from gateway.authorize_net.requests.request import Extra, OrderInfo, Pair, Request
from gateway.authorize_net.requests.stored_instruments import StoredInstrument
from gateway.authorize_net.vocabulary import KINDS, LIST_SEPARATOR, TransactionType
from gateway.ledger import instruments
from gateway.ledger.instruments import Instrument, Method
from gateway.ledger.money import format_amount

_ENVELOPE = schemas.Envelope()
_ENVELOPE_FIELDS = [str(field.data_key) for field in _ENVELOPE.fields.values()]
_GROUP_ACTION = schemas.WireSchema()
_CAPTURE = schemas.Capture()
_VOID = schemas.Reference()
_FORCED_SALE = schemas.ForcedSale()
_PAYMENTS = {Method.CARD: schemas.CardPayment(), Method.BANK_ACCOUNT: schemas.BankPayment()}
_REFUNDS = {Method.CARD: schemas.CardRefund(), Method.BANK_ACCOUNT: schemas.BankRefund()}
_CUSTOMER_TYPES = {"I": "individual", "B": "business"}
# What a schema checks, but the request holds in another form or has no use for.
_ONLY_CHECKED = ("transaction_id", "check_number", *EXTRAS)
_KNOWN_IF_STORED = ("number", "routing_number", "expiry")
_STRAY_SECRET = (
    "Something like a card number or key was sent outside its own field. "
    "The reply has it as sent, and everything stored has it masked."
)


def read_request(form: Form, stored: StoredInstrument | None = None) -> Request:
    """Read a form. With a `stored` instrument, the form must have its fields and no number."""
    request, masked = _read(form, stored), masking.masked(form)
    request.masked_fields, request.remarks = masking.masked_pairs(form), journal_remarks(form)
    request.mask = partial(masking.mask_secrets, secrets=masking.traceable_secrets(form))
    if masked is not form:
        request.masked_copy = _read(masked, stored)
        request.mask = partial(masking.mask_text, secrets=masking.traceable_secrets(form))
    amount, kind = request.masked.amount_as_sent, masked.get("x_type").upper() or masked.type
    request.summary = kind if amount is None else f"{kind} {format_amount(amount)}"
    return request


def journal_remarks(form: Form) -> list[str]:
    masked = masking.masked(form)
    return [*remarks_on(masked), *([] if masked is form else [_STRAY_SECRET])]


def _read(form: Form, stored: StoredInstrument | None) -> Request:
    values: dict[str, object] = {**form.values, **form.lists}
    if not form.transaction_id:
        values.pop("x_trans_id", None)
    valid, problems = _schema_for(form).read(values, _KNOWN_IF_STORED if stored else None)
    renames = (rename.partition(",") for rename in form.lists.get("x_rename", ()))
    order = {name[2:]: form.get(name) for name in form.values if name in TEXT_LENGTHS}
    request = Request(
        **{name: value for name, value in valid.items() if name not in _ONLY_CHECKED},
        login=form.get("x_login"),
        type=form.type,
        method=form.method,
        version=form.get("x_version"),
        currency=form.get("x_currency_code"),
        amount_as_sent=parsers.or_none(parsers.signed_amount, form.get("x_amount")),
        transaction_id=form.transaction_id,
        split_tender_id=form.split_tender_id,
        is_test=form.flag("x_test_request"),
        allow_partial_auth=form.flag_if_sent("x_allow_partial_auth"),
        duplicate_window=form.values.get("x_duplicate_window"),
        instrument_as_sent=_instrument_as_sent(form),
        is_swiped=bool(form.track),
        order=OrderInfo(**order),
        extras={name: _extra(text) for name in EXTRAS if (text := form.get(f"x_{name}"))},
        tax_exempt=form.flag_if_sent("x_tax_exempt"),
        recurring_billing=form.flag("x_recurring_billing"),
        market_type=form.get("x_market_type"),
        customer_type=_CUSTOMER_TYPES.get(form.get("x_customer_organization_type")[:1].upper(), ""),
        user_ref=form.get("x_user_ref"),
        solution_id=form.get("x_solution_id"),
        custom_fields=form.custom,
        delimiter=form.values.get("x_delim_char"),
        encapsulator=form.values.get("x_encap_char"),
        response_format=form.get("x_response_format") or ("0" if "x_cpversion" in form else ""),
        email_customer=form.flag_if_sent("x_email_customer"),
        email_merchant=form.flag_if_sent("x_email_merchant"),
        email_header=form.get("x_header_email_receipt"),
        email_footer=form.get("x_footer_email_receipt"),
        line_items_as_sent=form.lists.get("x_line_item", ()),
        renamed_labels={canonical_name(old): new.strip() for old, _, new in renames if new.strip()},
        field_names=form.values.keys(),
        envelope_problems=_envelope_problems(form),
        track_problems=_track_problems(form),
        field_problems=problems,
    )
    if stored:
        _pay_with(request, stored)
    is_linked_credit = form.type is TransactionType.CREDIT and form.transaction_id
    if form.method is Method.BANK_ACCOUNT and not is_linked_credit:
        request.account_type = request.account_type or "CHECKING"
        personal = "PPD" if request.is_unlinked_credit else "WEB"
        is_business = request.account_type == "BUSINESSCHECKING"
        request.echeck_type = request.echeck_type or ("CCD" if is_business else personal)
    return request


def _pay_with(request: Request, stored: StoredInstrument) -> None:
    request.stored, request.instrument_as_sent = stored, stored.instrument
    request.number, request.routing_number = stored.last_four, stored.routing_number
    if stored.fails_luhn_check:
        why = "the stored card number fails the Luhn check, which only validation would have found"
        request.field_problems.append(
            ReasonCodeError(Reason.BAD_CARD_NUMBER, why, field="x_card_num")
        )
        request.instrument_as_sent = Instrument(stored.method, stored.last_four)


def _schema_for(form: Form) -> schemas.WireSchema:
    kind, method = form.type, form.method
    if kind not in KINDS:
        if "x_split_tender_id" in form:
            return _GROUP_ACTION
        return _VOID if kind is TransactionType.VOID else _CAPTURE
    if kind is TransactionType.CREDIT and form.transaction_id:
        return _REFUNDS[method]
    if kind is TransactionType.CAPTURE_ONLY and method is Method.CARD:
        return _FORCED_SALE
    return _PAYMENTS[method]


def _envelope_problems(form: Form) -> list[ReasonCodeError]:
    sent = tuple((name, form.get(name)) for name in _ENVELOPE_FIELDS if name in form)
    return [] if _is_valid_envelope(sent) else _ENVELOPE.read(dict(sent))[1]


@lru_cache(maxsize=256)  # A client sends the same few envelopes again and again.
def _is_valid_envelope(sent: tuple[Pair, ...]) -> bool:
    return not _ENVELOPE.read(dict(sent))[1]


def _track_problems(form: Form) -> list[ReasonCodeError]:
    name = form.track if form.type in KINDS and form.method is Method.CARD else None
    if not name or card_fields(name, form.get(name)):
        return []
    reason = Reason.BAD_TRACK_1 if name == "x_track1" else Reason.BAD_TRACK_2
    return [ReasonCodeError(reason, f"{name} must be {TRACK_LAYOUTS[name]}", field=name)]


def _extra(text: str) -> Extra:
    amount = parsers.or_none(parsers.extra_amount, text)
    name, description, *_ = text.split(LIST_SEPARATOR) if LIST_SEPARATOR in text else ("", "")
    return Extra(amount, name[:31], description[:255])


def _instrument_as_sent(form: Form) -> Instrument | None:
    """Describe the card or account for an error's reply. An invalid number has no brand."""
    name = "x_card_num" if form.method is Method.CARD else "x_bank_acct_num"
    if not (number := instruments.without_separators(form.get(name))):
        return None
    try:
        brand = instruments.brand_of(instruments.parse_card_number(number))
    except ValueError:
        brand = None
    return Instrument(form.method, number[-4:], brand)
