"""The typed request that every Authorize.Net transaction is, whichever way it came in."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, field, fields
from datetime import date
from typing import NamedTuple, TypeVar

from gateway.authorize_net.reasons import ReasonCodeError
from gateway.authorize_net.requests.parsers import LineItem
from gateway.authorize_net.requests.stored_instruments import StoredInstrument
from gateway.authorize_net.settings.account import Era
from gateway.authorize_net.vocabulary import IS_ZERO_ID, TransactionType
from gateway.ledger.instruments import Brand, Instrument, Method, brand_of
from gateway.merchants.merchant import Merchant

Pair = tuple[str, str]
T = TypeVar("T")


def _text(max_bytes: int) -> str:
    return field(default="", metadata={"max_bytes": max_bytes})


@dataclass(slots=True, kw_only=True)
class OrderInfo:
    """The free text of an order. Each attribute is named for its field, without the `x_`."""

    first_name: str = _text(50)
    last_name: str = _text(50)
    company: str = _text(50)
    address: str = _text(60)
    city: str = _text(40)
    state: str = _text(40)
    zip: str = _text(20)
    country: str = _text(60)
    ship_to_first_name: str = _text(50)
    ship_to_last_name: str = _text(50)
    ship_to_company: str = _text(50)
    ship_to_address: str = _text(60)
    ship_to_city: str = _text(40)
    ship_to_state: str = _text(40)
    ship_to_zip: str = _text(20)
    ship_to_country: str = _text(60)
    invoice_num: str = _text(20)
    cust_id: str = _text(20)
    po_num: str = _text(25)
    description: str = _text(255)
    email: str = _text(255)
    merchant_email: str = _text(255)
    phone: str = _text(25)
    fax: str = _text(25)
    customer_ip: str = _text(15)
    bank_name: str = _text(50)
    bank_acct_name: str = _text(50)

    def given(self, era: Era | None = None) -> dict[str, str]:
        """Return the attributes that are not empty, as that year's gateway would keep them."""
        text = {name: value for name in ORDER_LENGTHS if (value := getattr(self, name))}
        return {name: era.clean(value) for name, value in text.items()} if era else text


ORDER_LENGTHS = {each.name: int(each.metadata["max_bytes"]) for each in fields(OrderInfo)}


class ProfileIds(NamedTuple):
    """The stored profile that a request was made from."""

    customer: int
    payment: int | None
    address: int | None


class SubscriptionPayment(NamedTuple):
    """Which payment of which subscription a request is."""

    id: int
    number: int


class Extra(NamedTuple):
    """The tax, freight or duty that an amount includes."""

    amount: int | None = None
    name: str = ""
    description: str = ""


@dataclass(slots=True, kw_only=True, repr=False)  # No repr: it holds a card number.
class Request:
    """A request, valid or not, since even an error's reply repeats parts of it.

    A value that was absent or malformed, or does not apply to the type, is empty or None. A flag
    that is None leaves the choice to the account's settings.
    """

    login: str
    type: TransactionType
    method: Method
    version: str
    currency: str
    amount: int | None = None
    amount_as_sent: int | None  # Even if it is negative, or the type takes no amount.
    transaction_id: str
    split_tender_id: str
    is_test: bool
    is_always_test: bool = False  # Whatever the account's settings say.
    allow_partial_auth: bool | None
    why_never_partial: str = ""  # For a way in that rules out partial approvals.
    duplicate_window: str | None
    forced_reason: int | None = None  # Ordered by a fault.

    number: str = ""  # Of the card or bank account. A linked credit may give just the last four.
    stored: StoredInstrument | None = None  # What pays instead. `number` is then its last four.
    profile: ProfileIds | None = None
    subscription: SubscriptionPayment | None = None
    instrument_as_sent: Instrument | None  # Even if the number is invalid.
    expiry: date | None = None
    card_code: str = ""
    is_swiped: bool
    authorization_code: str = ""
    authentication_indicator: str = ""
    authentication_value: str = ""
    routing_number: str = ""
    account_type: str = ""
    echeck_type: str = ""

    order: OrderInfo
    extras: dict[str, Extra]  # Under `tax`, `freight` and `duty`, those that were sent.
    line_items: Sequence[LineItem] = ()
    tax_exempt: bool | None
    recurring_billing: bool
    market_type: str
    customer_type: str
    user_ref: str
    ref_id: str = ""  # The XML API's, masked, which a webhook repeats.
    solution_id: str
    custom_fields: list[Pair]

    # How to reply, and what to e-mail.
    delimiter: str | None
    encapsulator: str | None
    response_format: str  # Card Present's.
    email_customer: bool | None
    email_merchant: bool | None
    email_header: str
    email_footer: str
    line_items_as_sent: Sequence[str]
    renamed_labels: dict[str, str]

    # For validation.
    field_names: Container[str]
    envelope_problems: list[ReasonCodeError]
    track_problems: list[ReasonCodeError]
    field_problems: list[ReasonCodeError]

    # For what is stored.
    summary: str = ""
    masked_fields: Sequence[Pair] = ()
    remarks: list[str] = field(default_factory=list)
    masked_copy: "Request | None" = None  # Only if a secret was sent outside its own field.
    mask: Callable[[str], str] = str  # Hides this request's secrets in text that may repeat them.

    @property
    def masked(self) -> "Request":
        return self.masked_copy or self

    @property
    def extra_amounts(self) -> dict[str, int]:
        return {name: each.amount for name, each in self.extras.items() if each.amount is not None}

    @property
    def is_unlinked_credit(self) -> bool:
        return self.type is TransactionType.CREDIT and not self.transaction_id

    @property
    def why_no_transaction_id(self) -> str:
        return f"x_trans_id {IS_ZERO_ID if 'x_trans_id' in self.field_names else 'is missing'}"

    @property
    def brand(self) -> Brand | None:
        if self.stored:
            return self.stored.brand
        return brand_of(self.number) if self.method is Method.CARD else None

    def digest(self, merchant: Merchant) -> str:
        """Return the digest of the number, by which a card is known whichever way it came."""
        return self.stored.digest if self.stored else merchant.digest(self.number)

    @property
    def instrument(self) -> Instrument:
        return Instrument(self.method, self.number[-4:], self.brand)


def sent_or(sent: T | None, setting: T) -> T:
    """Choose what the request sent, or the account's setting if it sent nothing."""
    return setting if sent is None else sent
