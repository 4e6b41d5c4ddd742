"""Download to File: the vendor's two expanded CSVs and its tab-delimited text."""

import csv
import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from http import HTTPStatus

from flask import Blueprint, Response, abort
from flask.typing import ResponseReturnValue

from gateway.authorize_net import reasons
from gateway.authorize_net.console import labels
from gateway.authorize_net.console.transactions import criteria_of
from gateway.authorize_net.download_words import ADDRESS, ECHECK_LETTER, METHOD_LETTERS
from gateway.authorize_net.requests.field_names import ADDRESS_PARTS, EXTRAS
from gateway.authorize_net.settings.fraud import FRAUD_ACTIONS
from gateway.authorize_net.settings.transactions import AVS_RESULTS
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.vocabulary import MARKET_TYPES, TYPES
from gateway.console import formats
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Kind, Payment
from gateway.merchants.merchant import Merchant
from gateway.services.gateway import Gateway
from gateway.store.repository import Paging
from gateway.store.search import Criteria
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.masking import masked_number
from gateway.values.text import readable
from gateway.web.context import current_gateway

blueprint = Blueprint("download", __name__, url_prefix="/<login>")

_CHUNK_SIZE = 500
_FORMULA_STARTS = ("=", "+", "-", "@")
_NOT_APPLICABLE = "Not Applicable"
_AVS_TEXTS = {letter: f"{letter} - {meaning}" for letter, meaning in AVS_RESULTS.items()}
_AVS_TEXTS["P"] = "P - AVS Not Applicable"
_RESERVED = [f"Reserved{number}" for number in range(7, 21)]


class Line:
    """One payment's cells, in either format."""

    def __init__(self, payment: Payment, merchant: Merchant) -> None:
        self.payment, self.merchant = payment, merchant
        self.details = PaymentDetails(payment)
        self.order = self.details.order

    def time(self, moment: datetime | None) -> str:
        return formats.timestamp(self.merchant.local(moment)) if moment else ""

    def expanded(self, *before_order_number: str) -> list[object]:
        payment, details, order = self.payment, self.details, self.order
        number = masked_number(payment.instrument.last_four)
        routing = masked_number(details.routing_last_four)
        by_card = payment.instrument.method is Method.CARD
        no_reference = 0 if payment.kind is Kind.REFUND else _NOT_APPLICABLE
        return [
            *(payment.id, labels.status(payment)),
            *(format_amount(payment.settlement_amount), payment.currency),
            self.time(payment.settled_at),
            *(format_amount(payment.authorization_amount), payment.currency),
            self.time(payment.created_at),
            *(_cell(payment.authorization_code), payment.original_id or no_reference),
            *(labels.KINDS[payment.kind], _AVS_TEXTS.get(details.avs, "")),
            details.card_code_result,
            FRAUD_ACTIONS.get(details.fraud_action, _NOT_APPLICABLE),
            "Y" if details.recurring_billing else "N",
            labels.partial_capture(payment) or _NOT_APPLICABLE,
            *((number, "XXXX", "", "") if by_card else ("", "", number, routing)),
            *(format_amount(payment.amount), payment.currency),
            *map(_cell, [order.invoice_num, order.description]),
            *(_cell(getattr(order, part)) for part in ADDRESS_PARTS),
            *map(_cell, [order.phone, order.fax, order.email, order.cust_id]),
            *(_cell(getattr(order, f"ship_to_{part}")) for part in ADDRESS_PARTS),
            *(format_amount(details.extra(name).amount or 0) for name in EXTRAS),
            *("TRUE" if details.tax_exempt else "FALSE", _cell(order.po_num)),
            *before_order_number,
            payment.split_tender_id or "",
            "" if payment.balance_after is None else format_amount(payment.balance_after),
            *(format_amount(payment.authorized), MARKET_TYPES[details.market_type]),
            "Card Not Present",
        ]

    def with_cavv(self) -> list[object]:
        business_day = self.time(self.payment.settled_at).partition(" ")[0]
        return [*self.expanded(self.details.cavv_result, business_day), *[""] * len(_RESERVED)]

    def standard(self) -> list[object]:
        payment, order = self.payment, self.order
        by_card = payment.instrument.method is Method.CARD
        return [
            reasons.TABLE[self.details.reason_code].response_code,
            *(_cell(payment.authorization_code), self.details.avs, payment.id),
            self.time(payment.created_at),
            *((masked_number(payment.instrument.last_four), "XXXX") if by_card else ("", "")),
            *(_cell(order.invoice_num), _cell(order.description), format_amount(payment.amount)),
            METHOD_LETTERS.get(payment.instrument.brand, "") if by_card else ECHECK_LETTER,
            TYPES[payment.kind],
            *map(_cell, [order.cust_id, order.first_name, order.last_name]),
            *map(_cell, [order.company, order.address]),
        ]


@dataclass(frozen=True, slots=True)
class Format:
    mimetype: str
    dialect: str
    headers: list[str]
    cells: Callable[[Line], list[object]]


def _headers(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _expanded_headers(*before_order_number: str) -> list[str]:
    return [
        *_headers("""
            Transaction ID, Transaction Status, Settlement Amount, Settlement Currency,
            Settlement Date/Time, Authorization Amount, Authorization Currency,
            Submit Date/Time, Authorization Code, Reference Transaction ID, Transaction Type,
            Address Verification Status, Card Code Status, Fraudscreen Applied,
            Recurring Billing Transaction, Partial Capture Status, Card Number, Expiration Date,
            Bank Account Number, Routing Number, Total Amount, Currency, Invoice Number,
            Invoice Description, Customer First Name, Customer Last Name
        """),
        *(*ADDRESS[2:], "Phone", "Fax", "Email", "Customer ID"),
        *(f"Ship - To {label}" for label in ADDRESS),
        *_headers("L2 - Tax, L2 - Freight, L2 - Duty, L2 - Tax Exempt, L2 - Purchase Order Number"),
        *before_order_number,
        *_headers("Order Number, Available Card Balance, Approved Amount, Market Type, Product"),
    ]


FORMATS = {
    "csv": Format("text/csv", "excel", _expanded_headers(), Line.expanded),
    "cavv.csv": Format(
        "text/csv",
        "excel",
        [*_expanded_headers("CAVV Results Code", "Business Day"), *_RESERVED],
        Line.with_cavv,
    ),
    "txt": Format(
        "text/tab-separated-values",
        "excel-tab",
        _headers("""
            Response Code, Authorization Code, Address Verification Status, Transaction ID,
            Submit Date/Time, Card Number, Expiration Date, Invoice Number, Invoice Description,
            Total Amount, Method, Action Code, Customer ID, Customer First Name, Customer Last Name,
            Company, Address
        """),
        Line.standard,
    ),
}


@blueprint.get("/download.<any(csv, 'cavv.csv', txt):extension>")
def download(work: UnitOfWork, extension: str) -> ResponseReturnValue:
    criteria, errors = criteria_of(work, sort="id", ascending=False)
    if errors:
        abort(HTTPStatus.BAD_REQUEST, " ".join(errors.values()))
    chosen = FORMATS[extension]
    return Response(
        _stream(current_gateway(), work.merchant.login, criteria, chosen),
        mimetype=chosen.mimetype,
        headers={"Content-Disposition": f'attachment; filename="transactions.{extension}"'},
    )


def _stream(gateway: Gateway, login: str, criteria: Criteria, chosen: Format) -> Iterator[str]:
    """Yield the file in chunks. No database connection is held while a chunk is being sent."""
    yield _lines([chosen.headers], chosen)
    paging: Paging | None = Paging(_CHUNK_SIZE)
    while paging:
        with gateway.view(login) as work:
            found = work.payments.search(criteria, paging)
        yield _lines([chosen.cells(Line(each, work.merchant)) for each in found.items], chosen)
        paging = Paging(_CHUNK_SIZE, found.next_before) if found.next_before else None


def _lines(rows: list[list[object]] | list[list[str]], chosen: Format) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, chosen.dialect).writerows(rows)
    return buffer.getvalue()


def _cell(text: str) -> str:
    """Make text safe for a spreadsheet, which would run a cell that starts like a formula."""
    shown = readable(text)
    return f"'{shown}" if shown.lstrip().startswith(_FORMULA_STARTS) else shown
