"""The gift-card API's authentication (merchant header and JWT) and error format."""

from collections.abc import Callable

from flask import request

from gateway.errors import ApiError, KeyPath, NotFound
from gateway.gr4vy.api import idempotency, pins
from gateway.gr4vy.api.tokens import unauthorized, verified_claims
from gateway.gr4vy.merchant_accounts import login_of
from gateway.services.gateway import Gateway, UnknownMerchant
from gateway.values.fields import JsonObject
from gateway.web.access import bearer_token
from gateway.web.json_api import NOT_EMULATED, Call, JsonApi, Reply, Route, Routes

PREFIX = "/gr4vy"
HOSTS = ("api.*.gr4vy.app",)  # Each of the vendor's customers, such as Wpay, has its own name.
_CODES = {
    400: "bad_request",
    401: "unauthorized",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    409: "duplicate_record",
}
# An error with one of these codes keeps its own message. Any other code is the detail's type.
_OWN_MESSAGE = ("limit", "unreadable")
# Each of the vendor's paths, emulated or not, starts with one of these.
_RESOURCES = """
    account-updater api-key-pairs audit-logs buyers card-scheme-definitions checkout digital-wallets
    gift-card-service-definitions gift-card-services gift-cards merchant-accounts payment-links
    payment-methods payment-options payment-service-definitions payment-services payouts refunds
    report-executions reports roles three-ds-scenarios transactions webhook-subscriptions
"""


class GiftCardApi(JsonApi):
    PREFIXES = (PREFIX, "")  # Under the vendor's names, and in older SDKs, there is no prefix.
    ROOTS = (PREFIX, *(f"/{resource}" for resource in _RESOURCES.split()))
    IGNORED_KEYS_REMARK = f"{JsonApi.IGNORED_KEYS_REMARK} Gr4vy may refuse a key that it lacks."

    def login(self, gateway: Gateway) -> str:
        return login_of(request.headers.get("X-Gr4vy-Merchant-Account-Id", "").strip())

    def unknown_merchant(self, error: UnknownMerchant) -> ApiError:
        return unauthorized(f"x-gr4vy-merchant-account-id must be a login. {error}")

    def authorize(self, call: Call, route: Route) -> None:
        token = bearer_token(request.environ)
        if not token:
            raise unauthorized("there is no Authorization: Bearer header")
        claims = verified_claims(call.work, call.caller, token, route.scopes)
        require_active(call)
        pins.enforce(call, route, claims)

    def perform(self, call: Call, route: Route, run_view: Callable[[], Reply]) -> Reply:
        key = request.headers.get("Idempotency-Key", "").strip()
        if key and not route.is_idempotent and call.caller.method == "POST":
            call.work.remarks.append("Idempotency-Key was ignored: this route has no use for one.")
        if not (key and route.is_idempotent):
            return run_view()
        return idempotency.run_once(call, key, run_view, self.refusal)

    def error_body(self, rejected: ApiError) -> JsonObject:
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


def require_active(call: Call) -> None:
    if not call.work.merchant.settings.active:
        raise unauthorized("the account's active setting is off")


def _pointer(path: KeyPath) -> str:
    return "".join(f"/{str(key).replace('~', '~0').replace('/', '~1')}" for key in path)


unemulated_routes = Routes()


# These paths fit the pattern of a record's id, so without a route they would get a 405.
@unemulated_routes.add("POST", "/gift-cards/activations", is_emulated=False)
@unemulated_routes.add("POST", "/gift-cards/issuances", is_emulated=False)
@unemulated_routes.add("POST", "/payment-services/verify", is_emulated=False)
def refuse_as_unemulated(_call: Call) -> Reply:
    raise NotFound(NOT_EMULATED)
