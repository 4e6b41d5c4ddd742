"""What every page shares: access, headers, the merchant in hand, and errors."""

from collections.abc import Callable, Mapping
from functools import wraps
from http import HTTPStatus
from importlib.resources import files
from typing import Any, TypeVar
from urllib.parse import urlencode

from flask import (
    Blueprint,
    Response,
    abort,
    current_app,
    flash,
    g,
    make_response,
    redirect,
    render_template,
    request,
    session,
    url_for,
)
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from marshmallow import Schema, ValidationError
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from gateway.authorize_net.console import labels
from gateway.authorize_net.transactions.result import Result
from gateway.config import MAX_BODY_BYTES
from gateway.console import sessions
from gateway.errors import NotFound
from gateway.fields import field_errors
from gateway.ledger.money import parse_amount
from gateway.services.gateway import current_caller, current_gateway
from gateway.services.journal import log
from gateway.store.repository import Paging
from gateway.store.unit_of_work import Work
from gateway.text import one_line
from gateway.web.access import bearer_token, why_not_admin
from gateway.web.bodies import discard_unread

PREFIX = "/merchant"
PAGE_SIZE = 50
_MERCHANTS_IN_MENU = 8
_OPEN_TO_ALL = {"console.static", "console.sign_in"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; "
    "img-src 'self'; connect-src 'self'; form-action 'self'; "
    "frame-ancestors 'none'; base-uri 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}

# Pages of no one merchant live under `/-/`, which no login can be.
blueprint = Blueprint(
    "console",
    __name__,
    url_prefix=PREFIX,
    static_folder=str(files("gateway.templates") / "console" / "static"),
    static_url_path="/-/static",
)

View = TypeVar("View", bound=Callable[..., ResponseReturnValue])


def page(path: str) -> Callable[[View], View]:
    """A merchant's page. The view gets the `Work` to read from."""
    return _route(path, "GET")


def action(path: str) -> Callable[[View], View]:
    """A form's target. The view gets the `Work`, which commits when it returns."""
    return _route(path, "POST")


def _route(path: str, method: str) -> Callable[[View], View]:
    def register(view: View) -> View:
        @wraps(view)
        def call(login: str, **arguments: str) -> ResponseReturnValue:
            gateway = current_gateway()
            with gateway.work(login) if method == "POST" else gateway.view(login) as work:
                g.login = login
                if session.get("login") != login:
                    session["login"] = login
                return view(work, **arguments)

        blueprint.add_url_rule(f"/<login>{path}", view_func=call, methods=[method])
        return view

    return register


def render(work: Work | None, template: str, **context: Any) -> tuple[str, int]:
    """A page that is given `errors` answers 422."""
    gateway = current_gateway()
    shared = {
        "words": labels,
        "errors": {},
        "with_query": with_query,
        "needs_token": bool(gateway.config.admin_token),
        "merchant": work and work.merchant,
        "when": lambda moment: labels.timestamp(work.merchant.local(moment) if work else moment),
    }
    if work:
        shared |= {
            "now": work.now,
            "merchants": work.merchants.page(Paging(_MERCHANTS_IN_MENU)).items,
        }
    status = HTTPStatus.UNPROCESSABLE_ENTITY if context.get("errors") else HTTPStatus.OK
    return render_template(template, **shared | context), status


def go_to(endpoint: str, **values: Any) -> ResponseReturnValue:
    return redirect(url_for(f"console.{endpoint}", **values), HTTPStatus.SEE_OTHER)


def report(result: Result) -> None:
    flash(
        labels.sentence(result.explanation),
        "done" if result.succeeded and not result.test else "problem",
    )


def load(schema: Schema, typed: Mapping[str, str]) -> tuple[dict[str, Any], dict[str, str]]:
    """The valid values of a form or query, and a message for each invalid one. Blank is absent."""
    given = {name: typed[name] for name in schema.load_fields if typed.get(name, "").strip()}
    try:
        return schema.load(given), {}
    except ValidationError as error:
        return {}, messages_of(error)


def amount_error(typed: str) -> str | None:
    """The gateway reads `10,50` as 1050.00, which is no way to treat a person's typing."""
    try:
        parse_amount(typed or "0")
    except ValueError as error:
        return str(error)
    return None


def messages_of(error: ValidationError) -> dict[str, str]:
    """By the name of the control, which is a value's innermost key."""
    messages: dict[str, str] = {}
    for keys, text in field_errors(error):
        name = next(key for key in reversed(keys) if isinstance(key, str))
        line = f"Line {keys[-1] + 1}: " if isinstance(keys[-1], int) else ""
        messages[name] = f"{messages.get(name, '')} {line}{text}".lstrip()
    return messages


def paging() -> Paging:
    before = request.args.get("before", "")
    if before and not (before.isascii() and before.isdigit() and len(before) < 19):
        abort(HTTPStatus.BAD_REQUEST, "That is not a page of this list.")
    return Paging(PAGE_SIZE, int(before) if before else None)


def with_query(path: str = "", /, **changes: object) -> str:
    """This page's address with some of its query changed. None takes a name out."""
    query = {name: value for name, value in (request.args.to_dict() | changes).items() if value}
    return (path or request.script_root + request.path) + (f"?{urlencode(query)}" if query else "")


def _page_above(path: str) -> str:
    routes = current_app.url_map.bind("")
    while path := path.rpartition("/")[0]:
        if routes.test(path, "GET"):
            return path
    return "/"


@blueprint.url_defaults
def _same_merchant(endpoint: str, values: dict[str, Any]) -> None:
    if "login" in g and current_app.url_map.is_endpoint_expecting(endpoint, "login"):
        values.setdefault("login", g.login)


@blueprint.before_request
def _admit() -> ResponseReturnValue | None:
    request.max_content_length = request.max_form_memory_size = MAX_BODY_BYTES
    config = current_gateway().config
    signed_in = config.admin_token and sessions.is_signed_in(config.admin_token)
    if request.endpoint not in _OPEN_TO_ALL and not signed_in:
        objection = why_not_admin(current_caller(), bearer_token(request.environ), config)
        if objection and config.admin_token:
            return go_to("sign_in", next=with_query() if request.method == "GET" else None)
        if objection:
            abort(HTTPStatus.FORBIDDEN, objection)
    sessions.csrf.protect()
    return None


@blueprint.after_request
def _finish(response: Response) -> Response:
    response.headers.update(_HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")
    return discard_unread(response)


@blueprint.errorhandler(Exception)
def error_page(error: Exception) -> Response:
    if isinstance(error, MethodNotAllowed) and request.method == "GET":
        # A form that came back with errors leaves its target in the address bar.
        return make_response(redirect(request.script_root + _page_above(request.path)))
    match error:
        case CSRFError():
            status, message = 400, "This form has gone stale. Go back, reload it and try again."
        case NotFound():
            status, message = 404, str(error)
        case HTTPException():
            status, message = error.code or 500, error.description or ""
        case _:
            log.error(f"The page {one_line(request.path)} failed", exc_info=error)
            status, message = 500, "The emulator failed. Its log has the cause."
    body, _ = render(None, "console/error.html", title=HTTPStatus(status).phrase, message=message)
    return make_response(body, status, _HEADERS)
