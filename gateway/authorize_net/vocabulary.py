"""Authorize.Net's names for its hosts, transaction types, methods and card brands."""

from enum import StrEnum

from gateway.ledger.instruments import BRAND_NAMES, Instrument, Method
from gateway.ledger.payments import Kind, Payment, Status
from gateway.values.masking import masked_number

FAMILY = "authorize_net"
SILENT_POST, WEBHOOK = "silent_post", "webhook"  # These are kinds of delivery.
TRANSACT_PATH = "/gateway/transact.dll"
API_PATH = "/xml/v1/request.api"
REST_PATH = "/rest/v1"
SOAP_PATH = "/soap/v1/Service.asmx"
TRANSACTION_KEY_LENGTH = 16  # Only the XML API refuses a longer one.
HOSTS = (
    "secure.authorize.net",
    "secure2.authorize.net",
    "test.authorize.net",
    "certification.authorize.net",
    "cardpresent.authorize.net",
    "api.authorize.net",
    "api2.authorize.net",
    "apitest.authorize.net",
    "js.authorize.net",
    "jstest.authorize.net",
    "accept.authorize.net",
)


# These are spelt as in the XML API.
CUSTOMER_TYPES = ("individual", "business")
ACCOUNT_TYPES = ("checking", "savings", "businessChecking")
ACCOUNT_TYPES_BY_FIELD = {name.upper(): name for name in ACCOUNT_TYPES}
ECHECK_TYPES = ("PPD", "WEB", "CCD", "TEL", "ARC", "BOC")
# This maps each element of an address to the end of its `x_` field's name.
ADDRESS = {
    "firstName": "first_name",
    "lastName": "last_name",
    **{part: part for part in ("company", "address", "city", "state", "zip", "country")},
}


class TransactionType(StrEnum):
    AUTH_CAPTURE = "AUTH_CAPTURE"
    AUTH_ONLY = "AUTH_ONLY"
    PRIOR_AUTH_CAPTURE = "PRIOR_AUTH_CAPTURE"
    CAPTURE_ONLY = "CAPTURE_ONLY"
    CREDIT = "CREDIT"
    VOID = "VOID"


# These types make a new payment. The other two act on one that exists.
KINDS = {
    TransactionType.AUTH_CAPTURE: Kind.SALE,
    TransactionType.AUTH_ONLY: Kind.AUTHORIZATION,
    TransactionType.CAPTURE_ONLY: Kind.FORCED_SALE,
    TransactionType.CREDIT: Kind.REFUND,
}
TYPES = {kind: name for name, kind in KINDS.items()}
CHARGES = (TransactionType.AUTH_CAPTURE, TransactionType.AUTH_ONLY)
METHODS = {"CC": Method.CARD, "ECHECK": Method.BANK_ACCOUNT}
METHOD_NAMES = {method: name for name, method in METHODS.items()}
MARKET_TYPES = {"0": "eCommerce", "1": "MOTO", "2": "Retail"}
TRUE_WORDS = frozenset({"TRUE", "T", "YES", "Y", "1"})
FALSE_WORDS = frozenset({"FALSE", "F", "NO", "N", "0"})
LIST_SEPARATOR = "<|>"
# This ends a journal sentence that begins with the name of a field for a transaction's id.
IS_ZERO_ID = "is 0, the ID that test mode and errors return: nothing was stored for that request"


def filter_action(action: str) -> str:
    """Spell the action of a fraud filter as the XML API and webhooks do."""
    return "authAndHold" if action == "authorize_and_hold" else action


def reported_status(payment: Payment) -> Status:
    """Give the status that the vendor shows, which a return does not change."""
    return Status.SETTLED if payment.has_settled else payment.status


def card_type(instrument: Instrument) -> str:
    if instrument.method is Method.BANK_ACCOUNT:
        return "Bank Account"
    return BRAND_NAMES[instrument.brand] if instrument.brand else ""


def account_type(instrument: Instrument) -> str:
    """Name a card's brand, or a bank account, as the XML API does."""
    if instrument.method is Method.BANK_ACCOUNT:
        return "eCheck"
    return BRAND_NAMES[instrument.brand].replace(" ", "") if instrument.brand else ""


def account_number(instrument: Instrument) -> str:
    """Mask a number to the eight characters that the schema wants, even a very short one."""
    return masked_number(instrument.last_four.zfill(4))


def usual_echeck_type(bank_account_type: str, *, is_unlinked_credit: bool = False) -> str:
    """Choose the eCheck type for a bank account that was given none."""
    if bank_account_type.upper() == "BUSINESSCHECKING":
        return "CCD"
    return "PPD" if is_unlinked_credit else "WEB"
