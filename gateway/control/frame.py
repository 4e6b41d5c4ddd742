"""What every control route shares: access, reading JSON, paging and errors."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import wraps
from http import HTTPStatus
from typing import Any, TypeVar
from urllib.parse import urlencode

from flask import Blueprint, Response, abort, jsonify, request
from marshmallow import Schema
from werkzeug.exceptions import RequestEntityTooLarge

from gateway.config import MAX_BODY_BYTES
from gateway.control.problems import problem, problem_for
from gateway.services.gateway import current_caller, current_gateway
from gateway.store.repository import Page, Paging
from gateway.web.access import bearer_token, why_not_admin
from gateway.web.bodies import discard_unread

PREFIX = "/control/v1"
MERCHANT = "/merchants/<login>"
_OPEN_TO_ALL = {"control.health", "control.openapi_document", "control.reference"}

blueprint = Blueprint("control", __name__, url_prefix=PREFIX)
blueprint.register_error_handler(Exception, problem_for)
blueprint.after_request(discard_unread)

View = TypeVar("View", bound=Callable[..., Any])


@dataclass(frozen=True)
class Listing:
    """The answer is a page of these."""

    item: type[Schema]


@dataclass(frozen=True)
class Call:
    method: str
    path: str
    view: Callable[..., Any]
    answer: type[Schema] | Listing | None
    body: type[Schema] | None
    query: type[Schema] | None
    status: HTTPStatus


CALLS: list[Call] = []  # The OpenAPI document is made from these.


def route(
    method: str,
    path: str,
    *,
    answer: type[Schema] | Listing | None,
    body: type[Schema] | None = None,
    query: type[Schema] | None = None,
    status: HTTPStatus = HTTPStatus.OK,
) -> Callable[[View], View]:
    """Declare a call. The view gets the loaded `body` and `query`, and returns what to dump."""

    status = status if answer else HTTPStatus.NO_CONTENT

    def register(view: View) -> View:
        @wraps(view)
        def call(**arguments: Any) -> tuple[Response, int]:
            if body:
                arguments["body"] = body().load(_read_json())
            if query:
                arguments["query"] = query().load(request.args.to_dict())
            value = view(**arguments)
            return jsonify(_dump(answer, value)) if answer else Response(), status

        blueprint.add_url_rule(path, view_func=call, methods=[method], strict_slashes=False)
        CALLS.append(Call(method, path, view, answer, body, query, status))
        return view

    return register


def paging_of(query: dict[str, Any]) -> Paging:
    """Take the paging out of a loaded query, which leaves its filters."""
    return Paging(query.pop("limit"), query.pop("before", None))


@blueprint.before_request
def _admit() -> Response | None:
    if request.endpoint in _OPEN_TO_ALL:
        return None
    if _is_cross_origin():
        return problem(HTTPStatus.FORBIDDEN, "Pages from other origins may not call this API.")
    config = current_gateway().config
    bearer = bearer_token(request.environ)
    if objection := why_not_admin(current_caller(), bearer, config):
        if config.admin_token:
            advice = "Send it as Authorization: Bearer <token>."
            return problem(HTTPStatus.UNAUTHORIZED, f"{objection} {advice}")
        return problem(HTTPStatus.FORBIDDEN, objection)
    return None


def _is_cross_origin() -> bool:
    origin = request.headers.get("Origin")
    if origin is not None and origin.partition("://")[2].lower() != request.host.lower():
        return True
    return request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin")


def _read_json() -> Any:
    """Whatever the content type, so that a bare `curl -d` works. No body is an empty object."""
    request.max_content_length = MAX_BODY_BYTES + 1
    data = request.get_data()
    if len(data) > MAX_BODY_BYTES:
        raise RequestEntityTooLarge
    try:
        return json.loads(data, parse_float=Decimal) if data.strip() else {}
    except json.JSONDecodeError as error:
        abort(HTTPStatus.BAD_REQUEST, f"The body is not JSON: {error}.")
    except (ValueError, ArithmeticError, RecursionError):
        abort(HTTPStatus.BAD_REQUEST, "The body is not JSON in UTF-8 of a sensible size and depth.")


def _dump(answer: type[Schema] | Listing, value: Any) -> Any:
    if not isinstance(answer, Listing):
        return answer().dump(value)
    page: Page[Any] = value
    following = None
    if page.next_before is not None:
        arguments = request.args.to_dict() | {"before": str(page.next_before)}
        following = f"{request.script_root}{request.path}?{urlencode(arguments)}"
    return {"items": answer.item(many=True).dump(page.items), "next": following}
