"""The Merchant Interface's blueprint, which nests all pages, checks access and shows errors."""

from collections.abc import Sequence
from http import HTTPStatus
from importlib.resources import files
from pathlib import PurePosixPath

import flask
from flask import Blueprint, Flask, Response, current_app, g, make_response, redirect, request
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from gateway.config import MAX_BODY_BYTES, MAX_UPLOAD_BYTES
from gateway.console import (
    cards,
    clock,
    faults,
    home,
    logs,
    payments,
    repeats,
    search,
    sessions,
    settings,
)
from gateway.console.frame import PREFIX, SECTIONS, ConsoleSection, go_to, render, with_query
from gateway.console.merchant_work import begin_work, commit_work, roll_back_work
from gateway.errors import NotFound
from gateway.services.gateway import Stopping
from gateway.services.journal import log
from gateway.values.text import one_line
from gateway.web.access import bearer_token, why_not_admin
from gateway.web.bodies import discard_unread, is_upload
from gateway.web.context import current_caller, current_gateway
from gateway.web.payment_hosts import why_closed_to_this_browser

_OPEN_TO_ALL = {"console.static", "console.home.sign_in"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; "
    "img-src 'self'; connect-src 'self'; form-action 'self'; "
    "frame-ancestors 'none'; base-uri 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
# Flask would ask the system, and the Windows registry often says that a script is plain text.
_STATIC_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def install(app: Flask, sections: Sequence[ConsoleSection]) -> None:
    # Pages that belong to no merchant are under `/-/`, because no login can be `-`.
    blueprint = Blueprint(
        "console",
        __name__,
        url_prefix=PREFIX,
        static_folder=str(files("gateway.templates") / "console" / "static"),
        static_url_path="/-/static",
    )
    blueprint.url_defaults(_default_to_current_login)
    blueprint.before_request(_require_admin)
    blueprint.before_request(_answer_repeat)
    blueprint.before_request(begin_work)
    blueprint.after_request(_finish)
    blueprint.register_error_handler(Exception, error_page)
    for module in (home, search, payments, cards, logs, faults, clock, settings):
        blueprint.register_blueprint(module.blueprint)
    for section in sections:
        for child in section.blueprints:
            blueprint.register_blueprint(child)
    sessions.install(app)
    app.add_template_global(repeats.new_form_id)
    app.extensions[SECTIONS] = sections
    app.register_blueprint(blueprint)
    app.add_url_rule("/", "root", lambda: redirect(flask.url_for("console.home.entrance")))


def error_page(error: Exception) -> Response:
    """Undo what the request changed, and show the error as a page."""
    roll_back_work(error)
    if isinstance(error, MethodNotAllowed) and request.method == "GET":
        # A form that came back with errors leaves its target in the address bar.
        return make_response(redirect(request.script_root + _page_above(request.path)))
    match error:
        case CSRFError():
            status, message = 400, "This form has expired. Go back, reload it and try again."
        case Stopping():
            status, message = 503, str(error)
        case NotFound():
            status, message = 404, str(error)
        case HTTPException(code=int(code)) if code != 500:  # Flask reports a failed commit as 500.
            status, message = code, error.description or ""
        case _:
            log.error(f"The page {one_line(request.path)} failed", exc_info=error)
            status, message = 500, "The emulator failed. Its log has the cause."
    # On a payment host, a link to this host's own pages would only be refused too.
    root = current_gateway().config.url() if why_closed_to_this_browser() else ""
    title = HTTPStatus(status).phrase
    body, _ = render(None, "console/error.html", title=title, message=message, root=root)
    return make_response(body, status, _HEADERS)


def _page_above(path: str) -> str:
    routes = current_app.url_map.bind("")
    while path := path.rpartition("/")[0]:
        if routes.test(path, "GET"):
            return path
    return "/"


def _default_to_current_login(endpoint: str, values: dict[str, object]) -> None:
    if "login" in g and current_app.url_map.is_endpoint_expecting(endpoint, "login"):
        values.setdefault("login", g.login)


def _require_admin() -> ResponseReturnValue | None:
    request.max_content_length = request.max_form_memory_size = MAX_BODY_BYTES
    if is_upload(request.environ):
        request.max_content_length = MAX_UPLOAD_BYTES
    if request.endpoint != "console.static" and (refusal := why_closed_to_this_browser()):
        flask.abort(HTTPStatus.FORBIDDEN, refusal)
    config = current_gateway().config
    if request.endpoint not in _OPEN_TO_ALL and not sessions.is_signed_in(config.admin_token):
        refusal = why_not_admin(current_caller(), bearer_token(request.environ), config)
        if refusal and config.admin_token:
            return go_to("home.sign_in", next=with_query() if request.method == "GET" else None)
        if refusal:
            flask.abort(HTTPStatus.FORBIDDEN, refusal)
    sessions.csrf.protect()
    return None


def _answer_repeat() -> Response | None:
    # Signing in twice does no harm, and each answer must carry its own cookie.
    return None if request.endpoint in _OPEN_TO_ALL else repeats.answer_repeat()


def _finish(response: Response) -> Response:
    commit_work()
    repeats.remember_answer(response)
    if response.location and request.headers.get("X-Requested-With") == "fetch":
        # A script would follow the redirect unseen, and use up the next page's messages.
        response.status_code = HTTPStatus.NO_CONTENT
    if request.endpoint == "console.static" and response.status_code == HTTPStatus.OK:
        response.mimetype = _STATIC_TYPES[PurePosixPath(request.path).suffix.lower()]
    response.headers.update(_HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")
    return discard_unread(response)
