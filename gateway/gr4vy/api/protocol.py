"""Who is calling the gift-card API, and how its errors look."""

from collections.abc import Callable

from flask import request

from gateway.config import DEMO_LOGIN
from gateway.errors import Rejected
from gateway.fields import JsonObject
from gateway.gr4vy.api import idempotency, tokens
from gateway.gr4vy.responses import DEFAULT_ACCOUNT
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
# Codes of ours that only say how to word the error. Any other is the detail's type.
_OWN_MESSAGE = ("limit", "unreadable")


class GiftCardApi(JsonApi):
    ROOTS = PREFIXES = (PREFIX,)

    def login(self, gateway: Gateway) -> str:
        account = request.headers.get("X-Gr4vy-Merchant-Account-Id", "").strip()
        return DEMO_LOGIN if account in ("", DEFAULT_ACCOUNT) else account

    def unknown_merchant(self, error: UnknownMerchant) -> Rejected:
        return tokens.unauthorized(f"x-gr4vy-merchant-account-id must be a login. {error}")

    def authorize(self, work: UnitOfWork, caller: Caller, scopes: tuple[str, ...]) -> None:
        tokens.check(work, caller, bearer_token(request.environ), scopes)

    def perform(self, call: Call, route: Route, run_view: Callable[[], Reply]) -> Reply:
        key = request.headers.get("Idempotency-Key", "").strip()
        if not (key and route.is_idempotent):
            return run_view()
        return idempotency.once(call, key, run_view, self.refusal)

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


def _pointer(path: tuple[str | int, ...]) -> str:
    return "".join(f"/{str(key).replace('~', '~0').replace('/', '~1')}" for key in path)
