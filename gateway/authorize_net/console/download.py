"""Download to File: the vendor's expanded CSV and its tab-delimited text."""

import csv
import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from http import HTTPStatus

from flask import Response, abort
from flask.typing import ResponseReturnValue

from gateway.authorize_net import reasons
from gateway.authorize_net.console import labels
from gateway.authorize_net.console.search_criteria import criteria_of
from gateway.authorize_net.vocabulary import TYPES
from gateway.console.frame import page
from gateway.ledger.instruments import Brand, Method
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment, Status
from gateway.merchants.merchant import Merchant
from gateway.privacy import masked_number
from gateway.services.gateway import Gateway, current_gateway
from gateway.store.repository import Paging
from gateway.store.search import Criteria
from gateway.store.unit_of_work import Work
from gateway.text import readable

_CHUNK_SIZE = 500
_FORMULA_STARTS = ("=", "+", "-", "@")
_METHOD_LETTERS: dict[Brand | None, str] = {
    Brand.VISA: "V",
    Brand.MASTERCARD: "M",
    Brand.AMERICAN_EXPRESS: "A",
    Brand.DISCOVER: "D",
    Brand.DINERS_CLUB: "C",
    Brand.JCB: "J",
    Brand.ENROUTE: "E",
}
_ADDRESS = ("First Name", "Last Name", "Company", "Address", "City", "State", "ZIP", "Country")


@dataclass(frozen=True, slots=True)
class Line:
    payment: Payment
    merchant: Merchant

    def text(self, key: str) -> str:
        """A spreadsheet would run a cell that starts like a formula, so that gets an apostrophe."""
        return _inert(readable(self.payment.details.get(key, "")))

    def amount(self, key: str) -> str:
        return format_amount(self.payment.details.get(key, 0))

    def time(self, moment: datetime | None) -> str:
        return labels.timestamp(self.merchant.local(moment)) if moment else ""

    def expanded(self) -> list[object]:
        payment, details = self.payment, self.payment.details
        number, by_card = masked_number(payment.instrument.last_four), self._is_by_card
        settled = payment.status is Status.SETTLED
        address = [label.lower().replace(" ", "_") for label in _ADDRESS]
        return [
            *(payment.id, labels.status(payment)),
            *(format_amount(payment.captured if payment.is_live else 0), payment.currency),
            self.time(payment.ended_at if settled else None),
            *(format_amount(payment.authorized), payment.currency, self.time(payment.created_at)),
            *(_inert(payment.authorization_code), payment.original_id or 0),
            *(labels.KINDS[payment.kind], details.get("avs", "P"), self.text("card_code_result")),
            labels.FRAUD_ACTIONS.get(details.get("fraud_action", ""), "Not Applicable"),
            *("Y" if details.get("recurring_billing") else "N", "Not Applicable"),
            *((number, "XXXX", "", "") if by_card else ("", "", number, self._routing_number)),
            *(format_amount(payment.amount), payment.currency),
            *map(self.text, ["invoice_num", "description", *address, "phone", "fax", "email"]),
            *map(self.text, ["cust_id", *(f"ship_to_{key}" for key in address)]),
            *map(self.amount, ["tax", "freight", "duty"]),
            *("TRUE" if details.get("tax_exempt") else "FALSE", self.text("po_num")),
            payment.split_tender_id or "",
            "" if payment.balance_after is None else format_amount(payment.balance_after),
            *(format_amount(payment.authorized), labels.market_type(payment), "Card Not Present"),
        ]

    def standard(self) -> list[object]:
        payment = self.payment
        return [
            reasons.TABLE[payment.details["reason_code"]].response_code,
            *(_inert(payment.authorization_code), payment.details.get("avs", "P"), payment.id),
            *(self.time(payment.created_at), masked_number(payment.instrument.last_four), "XXXX"),
            *(self.text("invoice_num"), self.text("description"), format_amount(payment.amount)),
            _METHOD_LETTERS.get(payment.instrument.brand, "") if self._is_by_card else "H",
            TYPES[payment.kind],
            *map(self.text, ["cust_id", "first_name", "last_name", "company", "address"]),
        ]

    @property
    def _is_by_card(self) -> bool:
        return self.payment.instrument.method is Method.CARD

    @property
    def _routing_number(self) -> str:
        return masked_number(self.payment.details.get("routing_last_four", ""))


@dataclass(frozen=True, slots=True)
class Format:
    mimetype: str
    dialect: str
    headers: list[str]
    cells: Callable[[Line], list[object]]


def _headers(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


FORMATS = {
    "csv": Format(
        "text/csv",
        "excel",
        [
            *_headers("""
                Transaction ID, Transaction Status, Settlement Amount, Settlement Currency,
                Settlement Date/Time, Authorization Amount, Authorization Currency,
                Submit Date/Time, Authorization Code, Reference Transaction ID, Transaction Type,
                Address Verification Status, Card Code Status, Fraudscreen Applied,
                Recurring Billing Transaction, Partial Capture Status, Card Number, Expiration Date,
                Bank Account Number, Routing Number, Total Amount, Currency, Invoice Number,
                Invoice Description, Customer First Name, Customer Last Name
            """),
            *(*_ADDRESS[2:], "Phone", "Fax", "Email", "Customer ID"),
            *(f"Ship - To {label}" for label in _ADDRESS),
            *_headers("""
                L2 - Tax, L2 - Freight, L2 - Duty, L2 - Tax Exempt, L2 - Purchase Order Number,
                Order Number, Available Card Balance, Approved Amount, Market Type, Product
            """),
        ],
        Line.expanded,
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


@page("/download.<any(csv, txt):extension>")
def download(work: Work, extension: str) -> ResponseReturnValue:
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
    """Each chunk is read by itself, so that a slow download holds no connection."""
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


def _inert(text: str) -> str:
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
