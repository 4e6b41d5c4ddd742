"""The public keys with which a merchant's JWTs are verified."""

import hashlib
import json
import re
from base64 import urlsafe_b64encode
from functools import lru_cache
from typing import TYPE_CHECKING

from marshmallow import ValidationError

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.ec import EllipticCurvePublicKey

_PEM = re.compile(r"-----BEGIN PUBLIC KEY-----([^-]+)-----END PUBLIC KEY-----")
_COORDINATE_BYTES = 66
_ADVICE = "Give P-521 public keys in PEM form, as `openssl ec -in private.pem -pubout` prints them."


@lru_cache(maxsize=64)
def public_keys(text: str) -> dict[str, "EllipticCurvePublicKey"]:
    """Parse PEM keys, by their `kid`. Raises `ValidationError`, so it also validates a setting."""
    if _PEM.sub("", text).strip():
        raise ValidationError(_ADVICE)
    return dict(map(_read, _PEM.findall(text)))


def _read(encoded: str) -> tuple[str, "EllipticCurvePublicKey"]:
    # Slow to import, and most merchants register no key.
    from cryptography.exceptions import UnsupportedAlgorithm
    from cryptography.hazmat.primitives.asymmetric import ec
    from cryptography.hazmat.primitives.serialization import load_pem_public_key

    pem = f"-----BEGIN PUBLIC KEY-----\n{''.join(encoded.split())}\n-----END PUBLIC KEY-----"
    try:
        key = load_pem_public_key(pem.encode())
    except (ValueError, UnsupportedAlgorithm):
        raise ValidationError(_ADVICE) from None
    if not isinstance(key, ec.EllipticCurvePublicKey) or key.curve.name != "secp521r1":
        raise ValidationError(_ADVICE)
    point = key.public_numbers()
    x, y = (_base64url(each.to_bytes(_COORDINATE_BYTES)) for each in (point.x, point.y))
    members = json.dumps({"crv": "P-521", "kty": "EC", "x": x, "y": y}, separators=(",", ":"))
    return _base64url(hashlib.sha256(members.encode()).digest()), key  # RFC 7638's thumbprint.


def _base64url(data: bytes) -> str:
    return urlsafe_b64encode(data).decode().rstrip("=")
