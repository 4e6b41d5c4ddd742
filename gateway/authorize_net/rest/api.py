"""Who is calling the REST API, and how its replies and errors look."""

from flask import request

from gateway.authorize_net.reasons import ReasonCodeError
from gateway.authorize_net.requests.authentication import check_key
from gateway.authorize_net.vocabulary import REST_PATH
from gateway.authorize_net.webhooks.notifications import as_json
from gateway.errors import ApiError
from gateway.ledger.orders import new_public_id
from gateway.services.gateway import Gateway, UnknownMerchant
from gateway.values.fields import JsonObject
from gateway.web.json_api import Call, JsonApi, Reply, Route

_REASONS = {
    400: "INVALID_DATA",
    401: "AUTHENTICATION_FAILED",
    404: "NOT_FOUND",
    405: "METHOD_NOT_ALLOWED",
}


class RestApi(JsonApi):
    ROOTS = PREFIXES = (REST_PATH,)
    CONTENT_TYPE = "application/json; charset=utf-8"

    def login(self, gateway: Gateway) -> str:
        return _credentials()[0]

    def unknown_merchant(self, error: UnknownMerchant) -> ApiError:
        return _unauthenticated(str(error))

    def authorize(self, call: Call, route: Route) -> None:
        work, caller = call.work, call.caller
        try:
            check_key(work, _credentials()[1], caller)
        except ReasonCodeError as refusal:
            raise _unauthenticated(str(refusal).replace("x_tran_key", "the password")) from None
        if not work.merchant.settings.active:
            raise _unauthenticated("the account's active setting is off")

    def error_body(self, rejected: ApiError) -> JsonObject:
        problems = [(path, message) for path, message in rejected.problems if path]
        reason = _REASONS.get(rejected.status, "INTERNAL_SERVER_ERROR")
        if any(message.startswith("Missing data") for _, message in problems):
            reason = "MISSING_DATA"
        body: JsonObject = {
            "status": rejected.status,
            "reason": rejected.code if rejected.code.isupper() else reason,
            "message": str(rejected),
            "correlationId": new_public_id(),
        }
        details = [{"message": f"{path[0]}: {message}"} for path, message in problems]
        return body | {"details": details} if details else body

    def serialize(self, reply: Reply) -> str:
        return "" if reply.body is None else as_json(reply.body, indent=2).replace("\n", "\r\n")


def _credentials() -> tuple[str, str]:
    sent = request.authorization
    if sent is None or sent.type != "basic":
        raise _unauthenticated("send the login and the transaction key by HTTP Basic")
    return sent.username or "", sent.password or ""


def _unauthenticated(advice: str) -> ApiError:
    return ApiError(401, "User authentication failed", advice=advice)
