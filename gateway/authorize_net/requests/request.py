"""The typed request that every Authorize.Net transaction is, whichever way it came in."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import date
from typing import NamedTuple, TypeVar

from gateway.authorize_net.reasons import ReasonCodeError
from gateway.authorize_net.requests.parsers import LineItem
from gateway.authorize_net.requests.stored_instruments import StoredInstrument
from gateway.authorize_net.settings.account import Era
from gateway.authorize_net.vocabulary import IS_ZERO_ID, TransactionType, usual_echeck_type
from gateway.ledger.instruments import Brand, Instrument, Method
from gateway.merchants.faults import Action
from gateway.services.faults import ON_REQUESTS

Pair = tuple[str, str]
T = TypeVar("T")


def _text(max_length: int) -> str:
    return field(default="", metadata={"max_length": max_length})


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
    customer_ip: str = _text(45)  # The longest IPv6 address fits.
    bank_name: str = _text(50)
    bank_acct_name: str = _text(50)

    def given(self, era: Era | None = None) -> dict[str, str]:
        """Return the attributes that are not empty, as that year's gateway would keep them."""
        text = {name: value for name in ORDER_LENGTHS if (value := getattr(self, name))}
        return {name: era.clean(value) for name, value in text.items()} if era else text


ORDER_LENGTHS = {each.name: int(each.metadata["max_length"]) for each in fields(OrderInfo)}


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


class Discount(NamedTuple):
    """An order's discount, which only the XML API takes. It is reported, and changes no amount."""

    amount: str = "0.00"
    tax_is_after: bool = False


NO_DISCOUNT = Discount()


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)  # A repr would show the card code.
class Tender:
    """The card or bank account that pays. Its number has become a digest and last four digits."""

    method: Method = Method.CARD
    instrument: Instrument | None = None  # An invalid number has one too, without a brand.
    digest: str = ""
    first_six: str = ""
    fails_luhn_check: bool = False  # Only a stored number can get this far with a wrong digit.
    expiry: date | None = None
    card_code: str = ""
    is_swiped: bool = False
    authentication_indicator: str = ""
    authentication_value: str = ""
    routing_number: str = ""
    account_type: str = ""
    echeck_type: str = ""

    @property
    def brand(self) -> Brand | None:
        return self.instrument.brand if self.instrument else None

    def paid_with(self, stored: StoredInstrument) -> "Tender":
        """Return a copy in which a stored card or account takes the place of a typed one."""
        brand = None if stored.fails_luhn_check else stored.brand
        return replace(
            self,
            method=stored.method,
            instrument=Instrument(stored.method, stored.last_four, brand),
            digest=stored.digest,
            first_six=stored.first_six,
            fails_luhn_check=stored.fails_luhn_check,
            expiry=stored.expiry,
            routing_number=stored.routing_number,
            account_type=(stored.account_type or self.account_type).upper(),
            echeck_type=stored.echeck_type or self.echeck_type,
        )


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class StoredPayer:
    """What a profile or a nonce adds to a request."""

    instrument: StoredInstrument | None = None
    card_code: str = ""
    text: Mapping[str, str] = field(default_factory=dict)  # The keys are attributes of `OrderInfo`.
    customer_type: str = ""
    profile: ProfileIds | None = None

    @property
    def field_names(self) -> list[str]:
        return [f"x_{name}" for name in self.text]

    def tender(self, typed: Tender) -> Tender:
        tender = typed.paid_with(self.instrument) if self.instrument else typed
        return replace(tender, card_code=self.card_code) if self.card_code else tender

    def order(self, **sent: str) -> OrderInfo:
        """Build the order's text, in which what the request sent wins."""
        text = {**self.text, **sent}
        if stored := self.instrument:
            text.setdefault("bank_acct_name", stored.name_on_account)
            text.setdefault("bank_name", stored.bank_name or "")
        return OrderInfo(**text)


@dataclass(frozen=True, slots=True, kw_only=True)
class ReplyOptions:
    """How to reply, and what to e-mail. None leaves the choice to the account's settings."""

    version: str = ""
    delimiter: str | None = None
    encapsulator: str | None = None
    response_format: str = ""  # This chooses a Card Present layout.
    email_customer: bool | None = None
    email_merchant: bool | None = None
    email_header: str = ""
    email_footer: str = ""
    renamed_labels: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True, kw_only=True)
class Origin:
    """Where a request came from, and the rules of that way in."""

    how: str = ""  # The journal shows this when the result has no reply: "done by hand".
    summary: str = ""  # The journal shows this in place of the type and the amount.
    faults: Container[Action] = ON_REQUESTS  # Only these kinds of fault apply.
    required: tuple[str, ...] | None = None  # These fields replace the form_required setting.
    required_setting: str = "form_required"  # The journal names this for a field that it lists.
    why_never_partial: str = ""
    is_always_test: bool = False
    ordered_reason: int | None = None  # A new charge gets this outcome, as a fault could order it.
    records_changes: bool = False  # If true, the result has its `changes` even without a webhook.
    is_by_hand: bool = False  # The audit never blames the shop for what a tester did.
    subscription: SubscriptionPayment | None = None
    ref_id: str = ""  # A webhook repeats this `refId` of the XML API.


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)  # A repr would show secrets.
class Received:
    """What reading a form found. A request that is built from typed data has none of this."""

    names: Container[str] = ()  # These fields were sent.
    problems: Sequence[ReasonCodeError] = ()
    fields: Sequence[Pair] = ()  # This and the rest are for the journal.
    remarks: Sequence[str] = ()
    secrets: Sequence[str] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    """A payment's facts, valid or not, since even an error's reply repeats some of them.

    Its text is masked, so any of it may be stored. What was absent or malformed is empty or None.
    """

    type: TransactionType
    amount: int | None = None
    currency: str = ""
    transaction_id: str = ""
    split_tender_id: str = ""
    only_releases: bool = False  # If true, the split tender is completed but not captured.
    is_test: bool = False
    allow_partial_auth: bool | None = None
    duplicate_window: str | None = None
    authorization_code: str = ""
    tender: Tender = field(default_factory=Tender)
    profile: ProfileIds | None = None

    order: OrderInfo = field(default_factory=OrderInfo)
    extras: Mapping[str, Extra] = field(default_factory=dict)  # The keys are in `EXTRAS`.
    line_items: Sequence[LineItem] = ()
    discount: Discount = NO_DISCOUNT
    tax_exempt: bool | None = None
    recurring_billing: bool | None = None
    market_type: str = ""
    customer_type: str = ""
    user_ref: str = ""
    solution_id: str = ""
    custom_fields: Sequence[Pair] = ()

    reply: ReplyOptions = field(default_factory=ReplyOptions)
    origin: Origin
    received: Received = field(default_factory=Received)
    unmasked: "Request | None" = field(default=None, repr=False)  # See `as_sent`.

    @property
    def as_sent(self) -> "Request":
        """The request as its caller's own reply repeats it. None of its text may be stored."""
        return self.unmasked or self

    @property
    def extra_amounts(self) -> dict[str, int]:
        return {name: each.amount for name, each in self.extras.items() if each.amount is not None}

    @property
    def is_from_profile(self) -> bool:
        """Whether a stored card or account pays. The vendor gives that no SHA-512 hash."""
        return self.profile is not None and self.profile.payment is not None

    @property
    def is_unlinked_credit(self) -> bool:
        return self.type is TransactionType.CREDIT and not self.transaction_id

    @property
    def why_no_transaction_id(self) -> str:
        return f"x_trans_id {IS_ZERO_ID if 'x_trans_id' in self.received.names else 'is missing'}"

    @property
    def bank_types(self) -> tuple[str, str]:
        """The types of the account and of the eCheck, with their defaults. A card has neither."""
        is_linked_credit = self.type is TransactionType.CREDIT and self.transaction_id
        if self.tender.method is Method.CARD or is_linked_credit:
            return "", ""
        account = self.tender.account_type or "CHECKING"
        usual = usual_echeck_type(account, is_unlinked_credit=self.is_unlinked_credit)
        return account, self.tender.echeck_type or usual


def sent_or(sent: T | None, setting: T) -> T:
    """Choose what the request sent, or the account's setting if it sent nothing."""
    return setting if sent is None else sent
