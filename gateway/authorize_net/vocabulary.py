"""The vendor's names: request fields, transaction types, methods and card brands."""

from enum import StrEnum

from gateway.ledger.instruments import Brand, Instrument, Method
from gateway.ledger.payments import Kind, Payment


class TransactionType(StrEnum):
    AUTH_CAPTURE = "AUTH_CAPTURE"
    AUTH_ONLY = "AUTH_ONLY"
    PRIOR_AUTH_CAPTURE = "PRIOR_AUTH_CAPTURE"
    CAPTURE_ONLY = "CAPTURE_ONLY"
    CREDIT = "CREDIT"
    VOID = "VOID"


# The types that make a new payment. The other two act on one that exists.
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
BRAND_NAMES = {
    Brand.VISA: "Visa",
    Brand.MASTERCARD: "MasterCard",
    Brand.AMERICAN_EXPRESS: "American Express",
    Brand.DISCOVER: "Discover",
    Brand.DINERS_CLUB: "Diners Club",
    Brand.JCB: "JCB",
    Brand.ENROUTE: "EnRoute",
}
_MARKET_TYPES = {"0": "eCommerce", "1": "MOTO", "2": "Retail"}
TRUE_WORDS = frozenset({"TRUE", "T", "YES", "Y", "1"})
FALSE_WORDS = frozenset({"FALSE", "F", "NO", "N", "0"})
LIST_SEPARATOR = "<|>"


def card_type(instrument: Instrument) -> str:
    if instrument.method is Method.BANK_ACCOUNT:
        return "Bank Account"
    return BRAND_NAMES[instrument.brand] if instrument.brand else ""


def market_type(payment: Payment) -> str:
    return _MARKET_TYPES[payment.details.get("market_type", "0")]


def x_names(names: str) -> tuple[str, ...]:
    return tuple(f"x_{name}" for name in names.split())


_ADDRESS_LENGTHS = {
    "first_name": 50,
    "last_name": 50,
    "company": 50,
    "address": 60,
    "city": 40,
    "state": 40,
    "zip": 20,
    "country": 60,
}
BILLING_ADDRESS = tuple(f"x_{name}" for name in _ADDRESS_LENGTHS)
SHIPPING_ADDRESS = tuple(f"x_ship_to_{name}" for name in _ADDRESS_LENGTHS)

# Free text, kept with the payment and cut to this many bytes.
TEXT_LENGTHS = {
    **dict(zip(BILLING_ADDRESS, _ADDRESS_LENGTHS.values(), strict=True)),
    **dict(zip(SHIPPING_ADDRESS, _ADDRESS_LENGTHS.values(), strict=True)),
    "x_invoice_num": 20,
    "x_cust_id": 20,
    "x_po_num": 25,
    "x_description": 255,
    "x_email": 255,
    "x_merchant_email": 255,
    "x_phone": 25,
    "x_fax": 25,
    "x_customer_ip": 15,
    "x_bank_name": 50,
    "x_bank_acct_name": 50,
}

PAYMENT_INPUTS = {
    Method.CARD: x_names("card_num exp_date card_code"),
    Method.BANK_ACCOUNT: x_names(
        "bank_name bank_aba_code bank_acct_num bank_acct_name bank_acct_type"
    ),
}

# Never stored or logged. Of the numbers, the last four digits may be.
SECRET_NUMBERS = frozenset(x_names("card_num bank_acct_num"))
SECRETS = SECRET_NUMBERS | frozenset(
    x_names("""
        tran_key card_code track1 track2 cardholder_authentication_value customer_tax_id
        drivers_license_num drivers_license_dob
    """)
)

# Sending these blank means something. Any other blank field counts as absent.
DELIMITERS = frozenset(x_names("delim_char encap_char"))
BLANK_MATTERS = DELIMITERS | {"x_duplicate_window"}

REPEATABLE = frozenset(x_names("line_item rename"))

MARKUP = frozenset(
    x_names("""
        header_html_payment_form footer_html_payment_form header2_html_payment_form
        footer2_html_payment_form header_html_receipt footer_html_receipt header2_html_receipt
        footer2_html_receipt header_email_receipt footer_email_receipt
    """)
)

FLAGS = frozenset(
    x_names("""
        allow_partial_auth test_request recurring_billing tax_exempt email_customer email_merchant
        delim_data relay_response relay_always
    """)
)

_CODES = x_names("""
    login version type method amount currency_code exp_date trans_id split_tender_id auth_code
    tax freight duty authentication_indicator market_type device_type response_format
    bank_aba_code bank_acct_type echeck_type bank_check_number
    cpversion user_ref
    solution_id employee_id card_type customer_organization_type drivers_license_state
    adc_url adc_relay_response adc_relay_url
    show_form fp_hash fp_sequence fp_timestamp relay_url cancel_url cancel_url_text
    return_policy_url receipt_link_url receipt_link_text receipt_link_method
    color_background color_link color_text logo_url background_url font_family font_size
    sectionhead1_color_text sectionhead1_font_family sectionhead1_font_size
    sectionhead1_font_bold sectionhead1_font_italic
""")

KNOWN_FIELDS = frozenset(
    {*TEXT_LENGTHS, *SECRETS, *BLANK_MATTERS, *REPEATABLE, *MARKUP, *FLAGS, *_CODES}
)

LEGACY_NAMES = {
    "x_password": "x_tran_key",
    "x_cp_version": "x_cpversion",
    "x_ref_trans_id": "x_trans_id",
    "x_adc_delim_data": "x_delim_data",
    "x_adc_delim_character": "x_delim_char",
    "x_adc_encapsulate_character": "x_encap_char",
}
