"""The public keys with which a merchant's JWTs are verified."""

import hashlib
import json
import re
from base64 import urlsafe_b64encode
from functools import lru_cache
from typing import TYPE_CHECKING

from marshmallow import ValidationError

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric import ec, rsa

    PublicKey = ec.EllipticCurvePublicKey | rsa.RSAPublicKey

_PEM = re.compile(r"-----BEGIN PUBLIC KEY-----([^-]+)-----END PUBLIC KEY-----")
_COORDINATE_BYTES = 66
_SHORTEST_RSA_KEY = 2048
_ADVICE = (
    "Give P-521 or RSA public keys in PEM form, as `openssl pkey -in private.pem -pubout` "
    "prints them."
)


@lru_cache(maxsize=64)
def public_keys(text: str) -> dict[str, "PublicKey"]:
    """Parse PEM keys, by their `kid`. Raises `ValidationError`, so it also validates a setting."""
    if _PEM.sub("", text).strip():
        raise ValidationError(_ADVICE)
    return dict(map(_read, _PEM.findall(text)))


def _read(encoded: str) -> tuple[str, "PublicKey"]:
    # This package is slow to import, and most merchants register no key.
    from cryptography.exceptions import UnsupportedAlgorithm
    from cryptography.hazmat.primitives.asymmetric import ec, rsa
    from cryptography.hazmat.primitives.serialization import load_pem_public_key

    pem = f"-----BEGIN PUBLIC KEY-----\n{''.join(encoded.split())}\n-----END PUBLIC KEY-----"
    try:
        key = load_pem_public_key(pem.encode())
    except (ValueError, UnsupportedAlgorithm):
        raise ValidationError(_ADVICE) from None
    if isinstance(key, ec.EllipticCurvePublicKey) and key.curve.name == "secp521r1":
        point = key.public_numbers()
        x, y = (_base64url(each.to_bytes(_COORDINATE_BYTES)) for each in (point.x, point.y))
        return _thumbprint(crv="P-521", kty="EC", x=x, y=y), key
    if isinstance(key, rsa.RSAPublicKey) and key.key_size >= _SHORTEST_RSA_KEY:
        numbers = (key.public_numbers().e, key.public_numbers().n)
        e, n = (_base64url(each.to_bytes((each.bit_length() + 7) // 8)) for each in numbers)
        return _thumbprint(e=e, kty="RSA", n=n), key
    raise ValidationError(_ADVICE)


def _thumbprint(**members: str) -> str:
    """Compute a key's thumbprint as RFC 7638 defines it, which is its `kid`."""
    text = json.dumps(members, separators=(",", ":"), sort_keys=True)
    return _base64url(hashlib.sha256(text.encode()).digest())


def _base64url(data: bytes) -> str:
    return urlsafe_b64encode(data).decode().rstrip("=")
