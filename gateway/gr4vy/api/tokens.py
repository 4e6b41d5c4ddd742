"""Checking a request's JWT: its signature, its times and its scopes."""

from functools import partial

from gateway.errors import ApiError
from gateway.gr4vy.public_keys import public_keys
from gateway.gr4vy.settings import GiftCardSettings
from gateway.services.callers import Caller
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded

_LEEWAY_SECONDS = 5  # A caller's clock may run a little ahead.
_LONGEST_TOKEN = 16 * 1024
_EXPECTED_CLAIMS = ("iss", "nbf", "jti")
_BAD_SIGNATURE = "the token's signature does not verify as ES512 or RS512 with jwt_public_keys"


def unauthorized(advice: str) -> ApiError:
    return ApiError(401, "No valid API authentication found", advice=advice)


def verified_claims(
    work: UnitOfWork, caller: Caller, token: str, scopes: tuple[str, ...]
) -> Loaded:
    """Return the claims of a token that has one of the scopes. Raises `ApiError`."""
    mode = GiftCardSettings.of(work.merchant).jwt_check if caller.is_local else "signature"
    if mode == "off":
        return {}
    claims = _decode(work, caller, token, verifies=mode == "signature")
    if missing := [name for name in _EXPECTED_CLAIMS if name not in claims]:
        work.remarks.append(f"The token has no {' or '.join(missing)}. The vendor asks for each.")
    granted = claims.get("scopes")
    granted = granted if isinstance(granted, list) else []
    wildcards = (f"*.{scope.partition('.')[2]}" for scope in scopes if "." in scope)
    if scopes and not any(scope in granted for scope in (*scopes, *wildcards)):
        raise ApiError(403, "Forbidden", advice=f"the token lacks the scope {' or '.join(scopes)}")
    return claims


def _decode(work: UnitOfWork, caller: Caller, token: str, *, verifies: bool) -> Loaded:
    """Decode a token. PyJWT reads real time, so moving the clock breaks no client."""
    import jwt  # It is slow to import, and only this API needs it.

    is_key = token.startswith("-----BEGIN")
    mistake = "is a key, with which to sign a JWT" if is_key else "is not a JWT"
    not_a_jwt = unauthorized(f"the token {mistake}; set jwt_check to off to take any")
    if len(token) > _LONGEST_TOKEN:
        raise not_a_jwt
    try:
        keys = public_keys(GiftCardSettings.of(work.merchant).jwt_public_keys)
        key = keys.get(str(jwt.get_unverified_header(token).get("kid"))) if verifies else None
        if verifies and key is None:
            remote = f", and {caller.why_remote}" if caller.why_remote else ""
            raise unauthorized(f"no key in jwt_public_keys has the token's kid{remote}")
        decode = partial(
            jwt.decode,
            token,
            key or "",
            algorithms=["ES512" if hasattr(key, "curve") else "RS512"],
            options={
                "verify_signature": verifies,
                "require": ["exp"],
                "verify_exp": True,
                "verify_nbf": True,
                "verify_iat": False,
                "verify_aud": False,
            },
        )
        try:
            return decode()
        except jwt.ImmatureSignatureError:
            return decode(leeway=_LEEWAY_SECONDS)
    except jwt.ExpiredSignatureError:
        raise unauthorized("the token has expired") from None
    except jwt.ImmatureSignatureError:
        raise unauthorized("the token's nbf is in the future") from None
    except (jwt.InvalidSignatureError, jwt.InvalidAlgorithmError):
        raise unauthorized(_BAD_SIGNATURE) from None
    except (jwt.PyJWTError, TypeError, OverflowError) as error:
        if isinstance(error, jwt.DecodeError) and "claim" not in str(error):
            raise not_a_jwt from None
        raise unauthorized("the token needs an exp, and times in seconds since 1970") from None
    except (ValueError, RecursionError):
        raise not_a_jwt from None
