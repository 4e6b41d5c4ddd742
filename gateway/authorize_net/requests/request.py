"""A request whose fields have been read."""

from dataclasses import dataclass
from datetime import date

from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.parsers import LineItem
from gateway.authorize_net.vocabulary import TransactionType
from gateway.ledger.instruments import Brand, Instrument, Method


@dataclass(slots=True, kw_only=True, repr=False)  # No repr: it holds a card number.
class Request:
    """A value that was absent, or does not apply to the type, is empty or None."""

    form: Form
    type: TransactionType
    method: Method
    version: str
    forced_reason: int | None = None  # Ordered by a fault.
    amount: int | None = None
    transaction_id: int | None = None

    number: str = ""  # Of the card or bank account. A linked credit may give just the last four.
    brand: Brand | None = None
    expiry: date | None = None
    card_code: str = ""
    authorization_code: str = ""
    authentication_indicator: str = ""
    authentication_value: str = ""

    routing_number: str = ""
    account_type: str = ""
    echeck_type: str = ""
    check_number: str = ""

    duty: int | None = None
    freight: int | None = None
    tax: int | None = None
    line_items: list[LineItem] | None = None

    @property
    def instrument(self) -> Instrument:
        return Instrument(self.method, self.number[-4:], self.brand)
