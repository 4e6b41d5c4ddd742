"""The gift-card API's authentication (merchant header and JWT) and error format."""

from collections.abc import Callable

from flask import request

from gateway.config import DEMO_LOGIN
from gateway.errors import KeyPath, Rejected
from gateway.fields import JsonObject
from gateway.gr4vy.api import idempotency
from gateway.gr4vy.public_keys import public_keys
from gateway.gr4vy.responses import DEFAULT_ACCOUNT
from gateway.gr4vy.settings import GiftCardSettings
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway, UnknownMerchant
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.access import bearer_token
from gateway.web.json_api import Call, JsonApi, Reply, Route

PREFIX = "/gr4vy"
_CODES = {
    400: "bad_request",
    401: "unauthorized",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    409: "duplicate_record",
}
# Internal codes that keep the error's own message. Any other code is the detail's type.
_OWN_MESSAGE = ("limit", "unreadable")
_LEEWAY_SECONDS = 5  # For a caller whose clock runs a little ahead.
_LONGEST_TOKEN = 16 * 1024


class GiftCardApi(JsonApi):
    ROOTS = PREFIXES = (PREFIX,)

    def login(self, gateway: Gateway) -> str:
        account = request.headers.get("X-Gr4vy-Merchant-Account-Id", "").strip()
        return DEMO_LOGIN if account in ("", DEFAULT_ACCOUNT) else account

    def unknown_merchant(self, error: UnknownMerchant) -> Rejected:
        return _unauthorized(f"x-gr4vy-merchant-account-id must be a login. {error}")

    def authorize(self, work: UnitOfWork, caller: Caller, scopes: tuple[str, ...]) -> None:
        token = bearer_token(request.environ)
        if not token:
            raise _unauthorized("there is no Authorization: Bearer header")
        mode = GiftCardSettings.of(work.merchant).jwt_check if caller.is_local else "signature"
        if mode != "off":
            claims = _claims(work, caller, token, verifies=mode == "signature")
            _check_times(claims, work.real_now.timestamp())
            _check_scopes(claims, scopes)

    def perform(self, call: Call, route: Route, run_view: Callable[[], Reply]) -> Reply:
        key = request.headers.get("Idempotency-Key", "").strip()
        if not (key and route.is_idempotent):
            return run_view()
        return idempotency.run_once(call, key, run_view, self.refusal)

    def error_body(self, rejected: Rejected) -> JsonObject:
        is_invalid = rejected.status == 400
        kind = rejected.code if rejected.code not in ("", *_OWN_MESSAGE) else "value_error"
        details = [
            {
                "location": rejected.location,
                "pointer": _pointer(path) if rejected.location == "body" else path[0],
                "message": message,
                "type": kind,
            }
            for path, message in (rejected.problems if is_invalid else ())
        ]
        is_general = is_invalid and rejected.field and rejected.code not in _OWN_MESSAGE
        code = _CODES.get(rejected.status, "server_error")
        return {
            "type": "error",
            "code": code if is_invalid else rejected.code or code,
            "status": rejected.status,
            "message": "Request failed validation" if is_general else str(rejected),
            "details": details,
            **rejected.extra,
        }


def _pointer(path: KeyPath) -> str:
    return "".join(f"/{str(key).replace('~', '~0').replace('/', '~1')}" for key in path)


def _unauthorized(advice: str) -> Rejected:
    return Rejected(401, "No valid API authentication found", advice=advice)


def _claims(work: UnitOfWork, caller: Caller, token: str, *, verifies: bool) -> JsonObject:
    import jwt  # Slow to import, and only this API needs it.

    try:
        if len(token) > _LONGEST_TOKEN:
            raise ValueError
        kid = jwt.get_unverified_header(token).get("kid")
        claims = jwt.decode(token, options={"verify_signature": False})
    except (jwt.PyJWTError, ValueError, RecursionError):
        raise _unauthorized("the token is not a JWT; set jwt_check to off to take any") from None
    if verifies:
        key = public_keys(GiftCardSettings.of(work.merchant).jwt_public_keys).get(str(kid))
        if key is None:
            remote = f", and {caller.why_remote}" if caller.why_remote else ""
            raise _unauthorized(f"no key in jwt_public_keys has the token's kid{remote}")
        try:
            jwt.PyJWS().decode(token, key, algorithms=["ES512"])
        except jwt.PyJWTError:
            raise _unauthorized("the token's ES512 signature does not verify") from None
    return claims


def _check_times(claims: JsonObject, real_now: float) -> None:
    """Check `exp` and `nbf` against real time, so that moving the clock breaks no client."""
    expires, starts = claims.get("exp"), claims.get("nbf", 0)
    if not (isinstance(expires, int | float) and isinstance(starts, int | float)):
        raise _unauthorized("the token's exp and nbf must be seconds since 1970")
    if not real_now < expires:
        raise _unauthorized("the token has expired")
    if not starts <= real_now + _LEEWAY_SECONDS:
        raise _unauthorized("the token's nbf is in the future")


def _check_scopes(claims: JsonObject, scopes: tuple[str, ...]) -> None:
    granted = claims.get("scopes")
    granted = granted if isinstance(granted, list) else []
    wildcards = (f"*.{scope.partition('.')[2]}" for scope in scopes if "." in scope)
    if scopes and not any(scope in granted for scope in (*scopes, *wildcards)):
        raise Rejected(403, "Forbidden", advice=f"the token lacks the scope {' or '.join(scopes)}")
