"""The HTTP side of the API. Every answer is a 200, and opens with a byte order mark."""

from flask import Blueprint, Response, request

from gateway.authorize_net.vocabulary import API_PATH
from gateway.authorize_net.xml.api_request import Received, receive
from gateway.authorize_net.xml.calls import Answer
from gateway.authorize_net.xml.dispatch import serve
from gateway.services.journal import log
from gateway.web.bodies import discard_unread
from gateway.web.context import current_caller, current_gateway
from gateway.web.fault_responses import apply_fault
from gateway.web.routes import route_any_method

_HEADERS = {"Cache-Control": "private", "Access-Control-Allow-Origin": "*"}

blueprint = Blueprint("xml", __name__)


def request_api() -> Response:
    gateway, received = current_gateway(), Received(is_json=request.is_json)
    try:
        received = receive(request.environ)
        reply, fault = serve(gateway, received, current_caller())
    except Exception:
        log.exception("The XML API failed, and answered with E00001")
        reply, fault = received.reply(Answer("an internal error", code="E00001")), None
    content_type = f"application/{'json' if received.is_json else 'xml'}; charset=utf-8"
    response = Response(reply.encode("utf-8-sig"), headers=_HEADERS, content_type=content_type)
    return apply_fault(fault, discard_unread(response) if received.root is None else response)


# One SDK adds a trailing slash, which the route allows.
route_any_method(blueprint, API_PATH, request_api)
