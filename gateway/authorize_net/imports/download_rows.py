"""What a row of the vendor's download says, in either layout.

The comma layout has a status and a type in words. The tab layout has a response code and an action
code, and does not say what became of a transaction afterwards.
"""

import re
from collections.abc import Callable, Mapping
from contextlib import closing
from datetime import datetime
from functools import partial
from typing import TypeVar

from gateway.authorize_net import download_words as words
from gateway.authorize_net.imports import cells, dates
from gateway.authorize_net.imports.dates import DateOrder, DateReader
from gateway.authorize_net.imports.old_payments import OldPayment
from gateway.authorize_net.imports.sheet import ID, Mistake, Row, Sheet
from gateway.authorize_net.requests.field_names import ADDRESS_PARTS, EXTRAS
from gateway.authorize_net.requests.request import ORDER_LENGTHS
from gateway.authorize_net.settings.transactions import AVS_RESULTS, CARD_CODE_RESULTS
from gateway.authorize_net.vocabulary import KINDS, MARKET_TYPES, TRUE_WORDS, TransactionType
from gateway.ledger.instruments import BRAND_NAMES, Brand, Instrument, Method
from gateway.ledger.payments import Kind, Status
from gateway.merchants.merchant import Merchant
from gateway.values.masking import Masker
from gateway.values.text import without_controls

T = TypeVar("T")

_STATUS, _TYPE = "Transaction Status", "Transaction Type"
_RESPONSE, _ACTION = "Response Code", "Action Code"
_SUBMITTED, _SETTLED = "Submit Date/Time", "Settlement Date/Time"
_CARD, _ACCOUNT = "Card Number", "Bank Account Number"
_TOTAL, _ORIGINAL = "Total Amount", "Reference Transaction ID"

# These map a column to its name in a payment's details.
_IDENTIFIERS = {
    "Invoice Number": "invoice_num",
    "Customer ID": "cust_id",
    "L2 - Purchase Order Number": "po_num",
}
_ADDRESS = dict(zip(words.ADDRESS, ADDRESS_PARTS, strict=True))
_FREE_TEXT = {
    "Invoice Description": "description",
    **{f"Customer {name}" if "Name" in name else name: part for name, part in _ADDRESS.items()},
    **{f"Ship - To {name}": f"ship_to_{part}" for name, part in _ADDRESS.items()},
    **{name: name.lower() for name in ("Phone", "Fax", "Email")},
}
_FLAGS = {"Recurring Billing Transaction": "recurring_billing", "L2 - Tax Exempt": "tax_exempt"}

_REFUND_STATUSES = {label: status for status, label in words.REFUND_STATUSES.items()} | {
    "Refund Settled Successfully": Status.SETTLED,
    "Credited": Status.SETTLED,
}
# A transaction that ended in one of these ways cannot be imported, so their rows are left out.
_ERRORS = (
    *("General Error", "Communication Error", "Settlement Error", "Could Not Void"),
    *("Failed Review", "Returned Item", "Chargeback", "Chargeback Reversal"),
)
_STATUSES: dict[str, Status | None] = {
    **{label: status for status, label in words.STATUSES.items()},
    **_REFUND_STATUSES,
    # A split tender is not imported, so its held payments are plain authorizations.
    **dict.fromkeys((words.STATUSES[Status.HELD], "Order Not Complete"), Status.AUTHORIZED),
    **dict.fromkeys(("Under Review", "Approved Review"), Status.CAPTURED),
    **dict.fromkeys(_ERRORS),
}
_RESPONSES = {
    "1": Status.CAPTURED,
    "2": Status.DECLINED,
    "3": None,
    "4": Status.AUTHORIZED_PENDING_REVIEW,
}
_KINDS: dict[str, Kind] = {
    **{label: kind for kind, label in words.KINDS.items()},
    **{action.value: kind for action, kind in KINDS.items()},
    "Prior Authorization Capture": Kind.AUTHORIZATION,
    TransactionType.PRIOR_AUTH_CAPTURE: Kind.AUTHORIZATION,
    TransactionType.VOID: Kind.SALE,
}
_BRANDS: dict[str, Brand | None] = {
    **{letter: brand for brand, letter in words.METHOD_LETTERS.items()},
    **{name: brand for brand, name in BRAND_NAMES.items()},
    words.ECHECK_LETTER: None,
}
_MARKET_TYPES = {name.lower(): code for code, name in MARKET_TYPES.items()}


def _plain(text: str) -> str:
    return re.sub(r"[.,]0+$|[\W_]", "", text.lower())  # A spreadsheet may write 1 as 1.0.


def _one_of(meanings: Mapping[str, T], example: str) -> Callable[[str], T]:
    """Make a parser for a few words, which ignores their case, spaces and punctuation."""
    by_letters = {_plain(word): meaning for word, meaning in meanings.items()}

    def parse(text: str) -> T:
        if _plain(text) not in by_letters:
            raise ValueError(f"Give one of the vendor's own, such as {example}.")
        return by_letters[_plain(text)]

    return parse


_parse_status = _one_of(_STATUSES, "Settled Successfully")
_parse_response = _one_of(_RESPONSES, "1")
_parse_kind = _one_of(_KINDS, "AUTH_CAPTURE or Authorization Only")
_parse_brand = _one_of(_BRANDS, "V for Visa")


class RowReader:
    def __init__(
        self, sheet: Sheet, merchant: Merchant, now: datetime, date_order: DateOrder | None
    ) -> None:
        """Check the header, and find out how the dates are written. Raises `Mistake`."""
        for alternatives in ([ID], [_STATUS, _RESPONSE], [_TOTAL], [_CARD, _ACCOUNT], [_SUBMITTED]):
            sheet.require(*alternatives)
        self._has_statuses = sheet.has(_STATUS)
        if not self._has_statuses:
            sheet.require(_ACTION)
        with closing(sheet.rows()) as rows:
            times = (row[column] for row in rows for column in (_SUBMITTED, _SETTLED))
            date_order = date_order or dates.order_shown_by(times)
        self._dates = DateReader(merchant.settings.time_zone, date_order)
        self._merchant, self._now = merchant, now

    def is_transaction(self, row: Row) -> bool:
        """Tell a transaction from a total or a note, which has no id, status or card."""
        has_id = row[ID][:1].isdigit() and bool(row[_SUBMITTED] or not row[_TOTAL])
        return has_id or bool(row[_CARD] or row[_ACCOUNT] or row[_TYPE] or row[_ACTION])

    def read(self, row: Row) -> OldPayment | None:
        """Read a row, or return None for an error, which is left out. Raises `Mistake`."""
        if any(map(row.lacks, (_TOTAL, _CARD, _ACTION))):
            raise Mistake("It is cut short, with fewer cells than the header.", row.number)
        if self._has_statuses:
            status = row.read(_STATUS, _parse_status)
        else:
            status = row.read(_RESPONSE, _parse_response)
        if status is None:
            return None
        payment_id, kind = row.read(ID, cells.transaction_id), self._kind(row)
        created_at = self._past_moment(row, _SUBMITTED)
        if not self._has_statuses and status is Status.CAPTURED:
            status = self._status_of_approval(row, created_at)
        masker = Masker(self._merchant.digest)
        total = self._amount(row, _TOTAL, kind)
        code = masker.text(without_controls(row["Authorization Code"]))
        return OldPayment(
            id=payment_id,
            kind=kind,
            status=status,
            currency=self._currency(row),
            authorized=self._amount(row, "Authorization Amount", kind, 0) or total,
            amount=self._amount(row, "Settlement Amount", kind, 0) or total,
            instrument=_instrument(row),
            authorization_code=_with_leading_zeros(code[: cells.AUTHORIZATION_CODE_LENGTH]),
            original_id=_original_id(row) if kind is Kind.REFUND else None,
            created_at=created_at,
            settled_at=self._past_moment(row, _SETTLED) if _has_digits(row[_SETTLED]) else None,
            details=_text(row, masker) | _results(row) | self._extras(row, kind),
        )

    def _kind(self, row: Row) -> Kind:
        if _plain(row[_STATUS]).startswith(("refund", "credited")):
            return Kind.REFUND
        if self._has_statuses and not row[_TYPE]:
            return Kind.SALE
        return row.read(_TYPE if self._has_statuses else _ACTION, _parse_kind)

    def _status_of_approval(self, row: Row, created_at: datetime) -> Status:
        action = _plain(row[_ACTION])
        if action == _plain(TransactionType.AUTH_ONLY):
            return Status.AUTHORIZED
        if action == _plain(TransactionType.VOID):
            return Status.VOIDED
        has_settled = self._merchant.cutoff.next_after(created_at) <= self._now
        return Status.SETTLED if has_settled else Status.CAPTURED

    def _past_moment(self, row: Row, column: str) -> datetime:
        moment = row.read(column, self._dates.read)
        if moment > self._now:
            clock = f"{self._merchant.local(self._now):%Y-%m-%d %H:%M %Z}"
            advice = f"That is after the merchant's clock, {clock}. Check its time_zone setting."
            raise row.mistake(column, advice)
        return moment

    def _amount(self, row: Row, column: str, kind: Kind, default: int | None = None) -> int:
        if default is not None and not row[column]:
            return default
        return row.read(column, partial(cells.amount, may_be_negative=kind is Kind.REFUND))

    def _extras(self, row: Row, kind: Kind) -> dict[str, object]:
        amounts = {name: self._amount(row, f"L2 - {name.title()}", kind, 0) for name in EXTRAS}
        return {name: amount for name, amount in amounts.items() if amount}

    def _currency(self, row: Row) -> str:
        currency = row["Currency"].upper() or self._merchant.settings.currency
        if not re.fullmatch(r"[A-Z]{3}", currency):
            raise row.mistake("Currency", "Give three letters, such as USD.")
        return currency


def _instrument(row: Row) -> Instrument:
    brand = row.read("Method", _parse_brand) if row["Method"] else None
    is_echeck = row["Method"].upper() == words.ECHECK_LETTER
    if _has_digits(row[_ACCOUNT]) and not _has_digits(row[_CARD]):
        return Instrument(Method.BANK_ACCOUNT, _last_four(row, _ACCOUNT))
    if is_echeck:  # The vendor's tab layout has no number for one.
        return Instrument(Method.BANK_ACCOUNT, _last_four(row, _CARD) if row[_CARD] else "")
    return Instrument(Method.CARD, _last_four(row, _CARD), brand)


def _last_four(row: Row, column: str) -> str:
    try:
        return cells.last_four(row[column])
    except ValueError as error:  # The cell is not quoted, because it may hold a whole number.
        raise Mistake(str(error), row.number, column) from None


def _original_id(row: Row) -> int | None:
    """Read the id that a refund names. For none, the vendor writes 0 or Not Applicable."""
    is_given = re.search("[1-9]", row[_ORIGINAL])
    return row.read(_ORIGINAL, cells.transaction_id) if is_given else None


def _text(row: Row, masker: Masker) -> dict[str, object]:
    masked: dict[str, str] = {}
    for column, name in _IDENTIFIERS.items():
        if row[column]:
            masked[name] = masker.identifier(without_controls(row.read(column, cells.unrounded)))
    for column, name in _FREE_TEXT.items():
        if text := row[column]:
            masked[name] = masker.text(without_controls(text))
    return {name: text[: ORDER_LENGTHS[name]] for name, text in masked.items()}


def _results(row: Row) -> dict[str, object]:
    """Read the facts that change no money. One that is not understood is left out."""
    avs, code = (
        row[column].partition(" - ")[0].upper()
        for column in ("Address Verification Status", "Card Code Status")
    )
    found = {
        "avs": avs in AVS_RESULTS and avs,
        "card_code_result": code in CARD_CODE_RESULTS and code,
        "market_type": _MARKET_TYPES.get(row["Market Type"].lower()),
        "routing_last_four": re.sub(r"[^0-9]", "", row["Routing Number"])[-4:],
        **{name: row[column].upper() in TRUE_WORDS for column, name in _FLAGS.items()},
    }
    return {name: value for name, value in found.items() if value}


def _with_leading_zeros(code: str) -> str:
    """Restore an authorization code that a spreadsheet took for a number."""
    return code.zfill(cells.AUTHORIZATION_CODE_LENGTH) if code.isdigit() else code


def _has_digits(text: str) -> bool:
    return bool(re.search(r"[0-9]", text))
