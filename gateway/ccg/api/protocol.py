"""The wallet API's authentication, response envelope and error format."""

from hmac import compare_digest

from flask import request

from gateway.ccg.settings import WalletSettings
from gateway.errors import ApiError, KeyPath
from gateway.services import merchants
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway, UnknownMerchant
from gateway.store.records import Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.card_numbers import UUID
from gateway.values.fields import JsonObject, LenientSchema
from gateway.values.masking import mask_card_numbers
from gateway.values.text import quote
from gateway.web.access import bearer_token
from gateway.web.json_api import Call, JsonApi, Reply, Route

PREFIX = "/ccg"
_VENDOR_BASE = "/api/financial/commerce/nonprodcheckout"
_TITLES = {
    400: "INVALID_REQUEST",
    401: "UNAUTHORIZED",
    403: "FORBIDDEN",
    404: "NOT_FOUND",
    405: "METHOD_NOT_ALLOWED",
    422: "UNPROCESSABLE_ENTITY",
}
_BAD_FORMAT = "Invalid request format. Please check JSON structure and field types"
_LONGEST_SOURCE = 50


class WalletApi(JsonApi):
    ROOTS = (PREFIX, _VENDOR_BASE)
    PREFIXES = tuple(f"{base}/v2" for base in (PREFIX, PREFIX + _VENDOR_BASE, _VENDOR_BASE))

    def login(self, gateway: Gateway) -> str:
        merchant_id = request.headers.get("X-Merchant-Id", "").strip().lower()
        is_well_formed = UUID.fullmatch(merchant_id)
        if is_well_formed and (login := merchants.login_of(gateway, merchant_id)):
            return login
        _token()
        if not is_well_formed:
            advice = "X-Merchant-Id must be the UUID on the Wallet Payments page, and not a login"
            raise ApiError(400, "X-Merchant-Id must be a valid UUID", advice=advice)
        raise UnknownMerchant(merchant_id)

    def unknown_merchant(self, error: UnknownMerchant) -> ApiError:
        sent = quote(request.headers["X-Merchant-Id"])
        advice = f"no merchant has the id {sent}; the Wallet Payments page shows a merchant's id"
        return ApiError(403, "The merchant is not linked to this client", advice=advice)

    def authorize(self, call: Call, route: Route) -> None:
        _scope(call.work, call.caller)
        if not call.work.merchant.settings.active:
            advice = "the account's active setting is off"
            raise ApiError(403, "The merchant is not active", advice=advice)
        if request.headers.get("X-Upstream-Env", "test").lower() not in ("dev", "stage", "test"):
            raise ApiError(400, "X-Upstream-Env must be dev, stage or test")
        if len(request.headers.get("X-Source", "")) > _LONGEST_SOURCE:
            raise ApiError(400, f"X-Source cannot exceed {_LONGEST_SOURCE} characters")

    def error_body(self, rejected: ApiError) -> JsonObject:
        is_generic = rejected.code in ("", "unreadable")
        title = _TITLES.get(rejected.status, "INTERNAL_ERROR") if is_generic else rejected.code
        body = {"title": title, "status": rejected.status, "detail": _detail(rejected)}
        return {**body, **rejected.extra}


def require_scope_to_split(work: UnitOfWork, caller: Caller) -> None:
    if _scope(work, caller) == "merchant-pci":
        raise ApiError(403, "insufficient scope", advice="the scope merchant-pci cannot split")


def source() -> str | None:
    return mask_card_numbers(request.headers.get("X-Source", "")) or None


def success(status: int, path: str, data: object, explanation: str) -> Reply:
    """Build a response in the vendor's envelope. `path` is the resource's path below `/v2`."""
    base = request.url_root.removesuffix("/") + request.path.partition("/v2/")[0]
    return Reply(status, {"url": f"{base}/v2{path}", "data": data}, explanation)


def failure(status: int, title: str, detail: str, data: object, explanation: str) -> Reply:
    """Build the error response for a payment, refund or session that failed."""
    body = WalletApi().error_body(ApiError(status, detail, code=title, extra={"data": data}))
    return Reply(status, body, explanation, Verdict.DECLINED)


def _token() -> str:
    token = bearer_token(request.environ)
    if token is None:
        token = request.headers.get("Authorization", "").strip()
    if not token:
        raise _unauthorized("there is no token in the Authorization header")
    return token


def _scope(work: UnitOfWork, caller: Caller) -> str:
    token, registered = _token(), WalletSettings.of(work.merchant).wallet_tokens
    if caller.is_local and not registered:
        return "merchant"
    for line in registered:
        known, _, scope = line.partition(" ")
        if compare_digest(known.encode(), token.encode(errors="replace")):
            return scope.strip() or "merchant"
    remote = "" if registered else f", and {caller.why_remote}"
    raise _unauthorized(f"the token is not among the merchant's wallet_tokens{remote}")


def _unauthorized(advice: str) -> ApiError:
    return ApiError(401, "A valid access token is required", advice=advice)


def _detail(rejected: ApiError) -> str:
    """Word an error. A lower-case message follows its field's name; others are format errors."""
    path, message = rejected.problems[0]
    if rejected.code == "unreadable" or message == LenientSchema.error_messages["type"]:
        return _BAD_FORMAT
    if path:
        return f"{_dotted(path)} {message}" if message[:1].islower() else _BAD_FORMAT
    return message or "The request could not be processed"


def _dotted(path: KeyPath) -> str:
    return "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path)[1:]
