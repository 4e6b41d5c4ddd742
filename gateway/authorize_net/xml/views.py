"""The HTTP side of the API. Every answer is a 200, and opens with a byte order mark."""

from flask import Blueprint, Response, request
from flask.blueprints import BlueprintSetupState
from werkzeug.routing import Rule

from gateway.authorize_net.xml.calls import Answer
from gateway.authorize_net.xml.dispatch import serve
from gateway.authorize_net.xml.received import Received, receive
from gateway.config import API_PATH
from gateway.services.gateway import current_caller, current_gateway
from gateway.services.journal import log
from gateway.web.bodies import discard_unread

_HEADERS = {"Cache-Control": "private", "Access-Control-Allow-Origin": "*"}

blueprint = Blueprint("xmlapi", __name__)


@blueprint.record_once
def _add_route(state: BlueprintSetupState) -> None:
    """Every method gets the vendor's error form, and one SDK adds a trailing slash."""
    state.app.view_functions["xmlapi.request"] = request_api
    state.app.url_map.add(Rule(API_PATH, endpoint="xmlapi.request", strict_slashes=False))


def request_api() -> Response:
    gateway, received = current_gateway(), Received(is_json=request.is_json)
    try:
        received = receive(request.environ)
        reply = serve(gateway, received, current_caller())
    except Exception:
        log.exception("The XML API failed, and answered with E00001")
        reply = received.reply(Answer("an internal error", code="E00001"))
    content_type = f"application/{'json' if received.is_json else 'xml'}; charset=utf-8"
    response = Response(reply.encode("utf-8-sig"), headers=_HEADERS, content_type=content_type)
    return discard_unread(response) if received.root is None else response
