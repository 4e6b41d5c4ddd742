"""The JWT that each request carries."""

from typing import Any

from gateway.errors import Rejected
from gateway.gr4vy.public_keys import public_keys
from gateway.gr4vy.settings import GiftCardSettings
from gateway.services.callers import Caller
from gateway.store.unit_of_work import UnitOfWork

_LEEWAY_SECONDS = 5  # For a caller whose clock runs a little ahead.
_LONGEST_TOKEN = 16 * 1024


def unauthorized(advice: str) -> Rejected:
    return Rejected(401, "No valid API authentication found", advice=advice)


def check(work: UnitOfWork, caller: Caller, token: str | None, scopes: tuple[str, ...]) -> None:
    """Raises `Rejected` unless the token is good and has one of the scopes."""
    if not token:
        raise unauthorized("there is no Authorization: Bearer header")
    mode = GiftCardSettings.of(work.merchant).jwt_check if caller.is_local else "signature"
    if mode == "off":
        return
    claims = _claims(work, caller, token, verifies=mode == "signature")
    _check_times(claims, work.real_now.timestamp())
    granted = claims.get("scopes")
    granted = granted if isinstance(granted, list) else []
    wildcards = (f"*.{scope.partition('.')[2]}" for scope in scopes if "." in scope)
    if scopes and not any(scope in granted for scope in (*scopes, *wildcards)):
        raise Rejected(403, "Forbidden", advice=f"the token lacks the scope {' or '.join(scopes)}")


def _claims(work: UnitOfWork, caller: Caller, token: str, *, verifies: bool) -> dict[str, Any]:
    import jwt  # Slow to import, and only this face needs it.

    try:
        if len(token) > _LONGEST_TOKEN:
            raise ValueError
        kid = jwt.get_unverified_header(token).get("kid")
        claims = jwt.decode(token, options={"verify_signature": False})
    except (jwt.PyJWTError, ValueError, RecursionError):
        raise unauthorized("the token is not a JWT; set jwt_check to off to take any") from None
    if verifies:
        key = public_keys(GiftCardSettings.of(work.merchant).jwt_public_keys).get(str(kid))
        if key is None:
            remote = f", and {caller.why_remote}" if caller.why_remote else ""
            raise unauthorized(f"no key in jwt_public_keys has the token's kid{remote}")
        try:
            jwt.PyJWS().decode(token, key, algorithms=["ES512"])
        except jwt.PyJWTError:
            raise unauthorized("the token's ES512 signature does not verify") from None
    return claims


def _check_times(claims: dict[str, Any], real_now: float) -> None:
    """Against real time, so that moving the merchant's clock breaks no client."""
    expires, starts = claims.get("exp"), claims.get("nbf", 0)
    if not (isinstance(expires, int | float) and isinstance(starts, int | float)):
        raise unauthorized("the token's exp and nbf must be seconds since 1970")
    if not real_now < expires:
        raise unauthorized("the token has expired")
    if not starts <= real_now + _LEEWAY_SECONDS:
        raise unauthorized("the token's nbf is in the future")
