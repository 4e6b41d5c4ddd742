"""The hashes by which a merchant can tell that a result came from the gateway."""

import hashlib
import hmac
from collections.abc import Iterable

from gateway.values.text import to_wire


def md5_hash(secret: str, login: str, transaction_id: str, amount: str) -> str:
    message = to_wire(secret + login + transaction_id + amount)
    return hashlib.md5(message, usedforsecurity=False).hexdigest().upper()


def caret_message(values: Iterable[str]) -> str:
    return f"^{'^'.join(values)}^"


def sha512_hash(signature_key: str, message: str) -> str:
    if not signature_key:
        return ""
    return hmac.new(bytes.fromhex(signature_key), to_wire(message), "sha512").hexdigest().upper()
