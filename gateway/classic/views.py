"""The HTTP side of transact.dll."""

from flask import Blueprint, Response, request
from flask.blueprints import BlueprintSetupState
from werkzeug.routing import Rule

from gateway.access import identify
from gateway.authnet.form import Form
from gateway.authnet.reasons import Reason, Refusal
from gateway.bodies import Unreadable, discard_unread
from gateway.classic import decoding
from gateway.classic.pages import Page
from gateway.classic.transact import apologise, transact, turn_away
from gateway.config import TRANSACT_PATH
from gateway.services.core import current_gateway
from gateway.services.journal import log
from gateway.text import to_wire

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

blueprint = Blueprint("classic", __name__)


@blueprint.record_once
def _add_routes(state: BlueprintSetupState) -> None:
    """Every method gets a gateway reply, and the vendor's server ignores the path's case."""
    state.app.view_functions["classic.transact"] = transact_dll
    for path in (TRANSACT_PATH, "/<caseless(gateway):_folder>/<caseless('transact.dll'):_file>"):
        state.app.url_map.add(Rule(path, endpoint="classic.transact", strict_slashes=False))


def transact_dll(**_spelling: str) -> Response:
    gateway = current_gateway()
    environ = request.environ
    form = _NO_FIELDS
    try:
        caller = identify(environ, gateway.config)
        try:
            form = Form(decoding.read_pairs(environ))
        except Unreadable as error:
            page = turn_away(gateway, form, caller, Refusal(Reason.UNACCEPTABLE, str(error)))
            return discard_unread(_response(page))
        return _response(transact(gateway, form, caller))
    except Exception:
        log.exception("transact.dll failed, and answered with reason 19")
        return _response(apologise(form))


def _response(page: Page) -> Response:
    if page.location:
        return Response(status=303, headers=[*_HEADERS, ("Location", page.location)])
    return Response(to_wire(page.body), headers=_HEADERS)
