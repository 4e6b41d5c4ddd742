"""A merchant's credentials: their formats, the demo merchant's, and generating new ones."""

import secrets
import string

from gateway.values.fields import StrictSchema, Text, Uuid, matching

DEMO_TRANSACTION_KEY = "DemoTranKey12345"
DEMO_SIGNATURE_KEY = "0123456789ABCDEF" * 8
DEMO_KEYS = {
    "transaction_key": DEMO_TRANSACTION_KEY,
    "signature_key": DEMO_SIGNATURE_KEY,
    "md5_secret": "demo-md5",
}
DEMO_MERCHANT_ID = "de300000-0000-4000-8000-000000000001"


class KeysSchema(StrictSchema):
    """A merchant's keys. The formats are looser than the vendor's, so made-up keys work."""

    transaction_key = matching(r"[!-~]{1,64}", "Use 1 to 64 ASCII characters, without spaces.")
    signature_key = matching(r"([0-9A-Fa-f]{128})?", "Use 128 hexadecimal digits, or nothing.")
    md5_secret = matching(r"[ -~]{0,64}", "Use at most 64 ASCII characters.")
    client_key = matching(r"[!-~]{1,128}", "Use 1 to 128 ASCII characters, without spaces.")


def login_field(*, required: bool) -> Text:
    advice = "Use 1 to 25 letters, digits and _ . @ -, starting with a letter or digit."
    return matching(r"[A-Za-z0-9][A-Za-z0-9_.@-]{0,24}", advice, required=required)


class CredentialsSchema(KeysSchema):
    public_id = Uuid(data_key="id")
    login = login_field(required=False)


def new_transaction_key() -> str:
    return random_word(16)


def new_signature_key() -> str:
    return secrets.token_hex(64).upper()


def new_client_key() -> str:
    return random_word(64)


def random_word(length: int = 12) -> str:
    """Generate letters and digits, by default as many as a login or an MD5 secret has."""
    return "".join(secrets.choice(string.ascii_letters + string.digits) for _ in range(length))
