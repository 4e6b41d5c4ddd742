"""From a form to a `Request`. Reading never refuses: it notes the problems for validation."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests import masking, parsers, schemas
from gateway.authorize_net.requests.field_names import EXTRAS, TEXT_LENGTHS, canonical_name
from gateway.authorize_net.requests.form import TRACK_LAYOUTS, Form, card_fields
from gateway.authorize_net.requests.parsers import LineItem
from gateway.authorize_net.requests.remarks import remarks_on
from gateway.authorize_net.requests.request import (
    NO_DISCOUNT,
    Discount,
    Extra,
    Origin,
    Pair,
    Received,
    ReplyOptions,
    Request,
    StoredPayer,
    Tender,
)
from gateway.authorize_net.vocabulary import KINDS, LIST_SEPARATOR, TransactionType
from gateway.ledger import instruments
from gateway.ledger.instruments import Instrument, Method
from gateway.merchants.merchant import Merchant
from gateway.values.fields import Loaded

POSTED = Origin()

_ENVELOPE = schemas.Envelope()
_LONGEST_CACHED = 1000  # A cache of longer values could hold hundreds of megabytes.
_ENVELOPE_FIELDS = [str(field.data_key) for field in _ENVELOPE.fields.values()]
_GROUP_ACTION = schemas.WireSchema()
_CAPTURE = schemas.Capture()
_VOID = schemas.Reference()
_FORCED_SALE = schemas.ForcedSale()
_PAYMENTS = {Method.CARD: schemas.CardPayment(), Method.BANK_ACCOUNT: schemas.BankPayment()}
_REFUNDS = {Method.CARD: schemas.CardRefund(), Method.BANK_ACCOUNT: schemas.BankRefund()}
_CUSTOMER_TYPES = {"I": "individual", "B": "business"}
_OF_THE_TENDER = (
    *("expiry", "card_code", "authentication_indicator", "authentication_value"),
    *("routing_number", "account_type", "echeck_type"),
)
_NO_PAYER = StoredPayer()
_KNOWN_IF_STORED = ("number", "routing_number", "expiry")
_STRAY_SECRET = (
    "Something like a card number or key was sent outside its own field. "
    "The reply has it as sent, and everything stored has it masked."
)


def read_request(
    form: Form,
    merchant: Merchant | None,
    origin: Origin = POSTED,
    payer: StoredPayer = _NO_PAYER,
    problems: Sequence[ReasonCodeError] = (),
    *,
    discount: Discount = NO_DISCOUNT,
) -> Request:
    """Read and mask a form. `problems` are those that the caller found in making it."""
    masker = masking.masker_of(form, merchant)
    masked = masking.masked(form, masker)
    method = payer.instrument.method if payer.instrument else form.method
    valid, invalid = _load(form, method, _KNOWN_IF_STORED if payer.instrument else None)
    received = Received(
        names=form.values.keys(),
        problems=[*_envelope_problems(form), *problems, *_track_problems(form), *invalid],
        fields=masking.journal_fields(masked),
        remarks=[*remarks_on(masked), *([] if masked is form else [_STRAY_SECRET])],
        secrets=masker.secrets,
    )
    tender = payer.tender(_tender(form, valid, merchant))

    def build(source: Form, line_items: list[LineItem], unmasked: Request | None) -> Request:
        text = {name[2:]: value for name, value in source.values.items() if name in TEXT_LENGTHS}
        customer_type = _CUSTOMER_TYPES.get(source.get("x_customer_organization_type")[:1].upper())
        return Request(
            type=source.type,
            amount=parsers.or_none(parsers.signed_amount, source.get("x_amount")),
            currency=source.get("x_currency_code"),
            transaction_id=source.transaction_id,
            split_tender_id=source.split_tender_id,
            is_test=source.flag("x_test_request"),
            allow_partial_auth=source.flag_if_sent("x_allow_partial_auth"),
            duplicate_window=source.values.get("x_duplicate_window"),
            authorization_code=valid.get("authorization_code", ""),
            tender=tender,
            profile=payer.profile,
            order=payer.order(**text),
            extras={name: _extra(sent) for name in EXTRAS if (sent := source.get(f"x_{name}"))},
            line_items=line_items,
            discount=discount,
            tax_exempt=source.flag_if_sent("x_tax_exempt"),
            recurring_billing=source.flag_if_sent("x_recurring_billing"),
            market_type=source.get("x_market_type"),
            customer_type=customer_type or payer.customer_type,
            user_ref=source.get("x_user_ref"),
            solution_id=source.get("x_solution_id"),
            custom_fields=source.custom,
            reply=_reply_options(source),
            origin=origin,
            received=received,
            unmasked=unmasked,
        )

    unmasked = None if masked is form else build(form, [], None)
    return build(masked, line_items_of(masked), unmasked)


def line_items_of(form: Form) -> list[LineItem]:
    """Read the line items, or none if one is invalid."""
    try:
        return [
            *map(parsers.line_item, form.lists.get("x_line_item", ())[: schemas.MAX_LINE_ITEMS])
        ]
    except ValueError:
        return []


def _load(
    form: Form, method: Method, optional: tuple[str, ...] | None
) -> tuple[Loaded, list[ReasonCodeError]]:
    values: dict[str, object] = {**form.values, **form.lists}
    if not form.transaction_id:
        values.pop("x_trans_id", None)
    return _schema_for(form, method).read(values, optional)


def _tender(form: Form, valid: Loaded, merchant: Merchant | None) -> Tender:
    is_card = form.method is Method.CARD
    typed = form.get("x_card_num" if is_card else "x_bank_acct_num")
    number = valid.get("number") or instruments.without_separators(typed)
    brand = None
    with suppress(ValueError):
        brand = instruments.brand_of(instruments.parse_card_number(number)) if is_card else None
    return Tender(
        method=form.method,
        instrument=Instrument(form.method, number[-4:], brand) if number else None,
        digest=merchant.digest(number) if merchant and "number" in valid else "",
        first_six=number[:6] if is_card else "",
        is_swiped=bool(form.track),
        **{name: valid[name] for name in _OF_THE_TENDER if name in valid},
    )


def _reply_options(form: Form) -> ReplyOptions:
    renames = (rename.partition(",") for rename in form.lists.get("x_rename", ()))
    return ReplyOptions(
        version=form.get("x_version"),
        delimiter=form.values.get("x_delim_char"),
        encapsulator=form.values.get("x_encap_char"),
        response_format=form.get("x_response_format") or ("0" if "x_cpversion" in form else ""),
        email_customer=form.flag_if_sent("x_email_customer"),
        email_merchant=form.flag_if_sent("x_email_merchant"),
        email_header=form.get("x_header_email_receipt"),
        email_footer=form.get("x_footer_email_receipt"),
        renamed_labels={canonical_name(old): new.strip() for old, _, new in renames if new.strip()},
    )


def _schema_for(form: Form, method: Method) -> schemas.WireSchema:
    kind = form.type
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
    is_short = all(len(value) <= _LONGEST_CACHED for _, value in sent)
    return [] if is_short and _is_valid_envelope(sent) else _ENVELOPE.read(dict(sent))[1]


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
