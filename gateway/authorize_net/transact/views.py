"""The HTTP side of transact.dll.

It is one path that takes every method and reads its own body, so it has no use for Flask's routing,
request and session. Standing in front of them spares each sale a seventh of its time.
"""

import re
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Request, Response, g

from gateway.authorize_net.reasons import Reason, Refusal
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.transact import form_body
from gateway.authorize_net.transact.flows import apologise, transact, turn_away
from gateway.authorize_net.transact.pages import Page
from gateway.services.gateway import Gateway
from gateway.services.journal import log
from gateway.text import to_wire
from gateway.web import fault_responses
from gateway.web.access import identify
from gateway.web.bodies import Unreadable, discard_unread

# The vendor's server is no stickler for case or slashes.
_PATH = re.compile(r"/+gateway/+transact\.dll/*", re.IGNORECASE)
# Replies hold the merchant's own HTML and echo the caller's text. Without `allow-same-origin`,
# their scripts run, but not as the origin of the control API.
_SANDBOX = (
    "sandbox allow-scripts allow-forms allow-modals allow-popups allow-popups-to-escape-sandbox "
    "allow-top-navigation allow-downloads"
)
_HEADERS = [
    ("Content-Type", "text/html"),
    ("Cache-Control", "private, must-revalidate, max-age=0"),
    ("Expires", "Tue, 01 Jan 1980 00:00:00 GMT"),
    ("Content-Security-Policy", _SANDBOX),
]
_NO_FIELDS = Form([])


def install(app: Flask, gateway: Gateway) -> None:
    other_paths = app.wsgi_app

    def serve(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if not _PATH.fullmatch(environ.get("PATH_INFO", "")):
            return other_paths(environ, start_response)
        with app.app_context():  # For templates.
            g.script_root = environ.get("SCRIPT_NAME", "").rstrip("/")
            page, was_read = _answer(gateway, environ)
            fault = fault_responses.ordered()
        body = to_wire(page.body)
        if was_read and not (fault or page.location) and environ["REQUEST_METHOD"] == "POST":
            start_response("200 OK", [*_HEADERS, ("Content-Length", str(len(body)))])
            return [body]
        response = Response(body, headers=_HEADERS)
        if page.location:
            response.status_code, response.location = 303, page.location
        if not was_read:
            discard_unread(response, Request(environ))
        return fault_responses.spoil(fault, response)(environ, start_response)

    app.wsgi_app = serve  # type: ignore[method-assign]


def _answer(gateway: Gateway, environ: WSGIEnvironment) -> tuple[Page, bool]:
    """The page, and whether the request could be read."""
    form = _NO_FIELDS
    try:
        caller = identify(environ, gateway.config)
        try:
            form = Form(form_body.read_pairs(environ))
        except Unreadable as error:
            return turn_away(gateway, form, caller, Refusal(Reason.UNACCEPTABLE, str(error))), False
        return transact(gateway, form, caller), True
    except Exception:
        log.exception("transact.dll failed, and answered with reason 19")
        return apologise(form), form is not _NO_FIELDS
