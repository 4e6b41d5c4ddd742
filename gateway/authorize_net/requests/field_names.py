"""The `x_` fields that the gateway knows, and which of them a misspelt name was meant to be."""

from difflib import get_close_matches
from functools import lru_cache

from gateway.authorize_net.requests.request import ORDER_LENGTHS, Pair
from gateway.ledger.instruments import Method


def x_names(names: str) -> tuple[str, ...]:
    return tuple(f"x_{name}" for name in names.split())


ADDRESS_PARTS = ("first_name", "last_name", "company", "address", "city", "state", "zip", "country")
BILLING_ADDRESS = tuple(f"x_{name}" for name in ADDRESS_PARTS)
SHIPPING_ADDRESS = tuple(f"x_ship_to_{name}" for name in ADDRESS_PARTS)
EXTRAS = ("tax", "freight", "duty")
# Free text is cut to these lengths.
TEXT_LENGTHS = {f"x_{name}": length for name, length in ORDER_LENGTHS.items()}
PAYMENT_INPUTS = {
    Method.CARD: x_names("card_num exp_date card_code"),
    Method.BANK_ACCOUNT: x_names(
        "bank_name bank_aba_code bank_acct_num bank_acct_name bank_acct_type"
    ),
}

# These are never stored or logged, but for the last four digits of the two numbers.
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

_MOST_NAMES_CHECKED = 20
_LONGEST_NAME_CHECKED = 40
# These common mistakes are too far from the real name for a spelling comparison to find.
_OTHER_NAMES = {
    "x_cvv": "x_card_code",
    "x_cvv2": "x_card_code",
    "x_cvc": "x_card_code",
    "x_customer_id": "x_cust_id",
    "x_transaction_id": "x_trans_id",
    "x_key": "x_tran_key",
    "x_api_key": "x_tran_key",
    "x_transaction_key": "x_tran_key",
    "x_postal_code": "x_zip",
    "x_zip_code": "x_zip",
}


def canonical_name(name: str) -> str:
    lowered = name.strip().lower()
    return LEGACY_NAMES.get(lowered, lowered)


def is_merchant_defined(name: str) -> bool:
    return canonical_name(name) not in KNOWN_FIELDS


def misspellings(custom_fields: list[Pair]) -> dict[str, str]:
    """Map each merchant-defined name that looks like a typo to the field that was meant."""
    guesses = {}
    for name, value in custom_fields[:_MOST_NAMES_CHECKED]:
        meant = _likely_meant(name) if len(name) <= _LONGEST_NAME_CHECKED else None
        is_words = value.strip() and not any(map(str.isdigit, value[:100]))
        if meant and not (is_words and meant in {"x_card_code", *SECRET_NUMBERS}):
            guesses[name] = meant
    return guesses


@lru_cache(maxsize=1024)
def _likely_meant(name: str) -> str | None:
    lowered = name.strip().lower().removeprefix("amp;")
    if f"x_{lowered}" in KNOWN_FIELDS:
        return f"x_{lowered}"
    if not lowered.startswith(("x_", "x-")):
        return None
    nearest = get_close_matches(lowered, KNOWN_FIELDS, n=1, cutoff=0.8)
    return _OTHER_NAMES.get(lowered) or (nearest[0] if nearest else None)
