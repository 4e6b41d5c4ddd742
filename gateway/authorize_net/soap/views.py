"""The route of Service.asmx. An error is an ordinary result, unless the call cannot be read."""

from http import HTTPStatus

from flask import Blueprint, Response, request

from gateway.authorize_net.soap import layout, translation, wsdl
from gateway.authorize_net.vocabulary import SOAP_PATH
from gateway.authorize_net.xml import parser
from gateway.authorize_net.xml.calls import CallResult
from gateway.authorize_net.xml.views import journal_without_merchant, serve
from gateway.services.journal import log
from gateway.web.bodies import Unreadable, discard_unread, read_body
from gateway.web.context import current_caller, current_gateway
from gateway.web.fault_responses import apply_fault

blueprint = Blueprint("soap", __name__)


@blueprint.get(SOAP_PATH)
def describe_service() -> Response:
    return _response(wsdl.document(request.base_url))


@blueprint.post(SOAP_PATH)
def call_operation() -> Response:
    gateway, caller = current_gateway(), current_caller()
    try:
        node = translation.operation_in(parser.from_xml(read_body(request.environ)))
        if node.name == layout.IS_ALIVE:
            return _response(translation.result(node.name, layout.RESULT_FRAME, CallResult(""), {}))
        reply, fault = serve(gateway, translation.read_request(node), caller)
    except Unreadable as problem:
        reply = translation.fault("Client", f"{problem.sentence}.")
        journal_without_merchant(gateway, caller, f"a SOAP fault: {problem}", reply)
    except Exception:
        log.exception("The SOAP endpoint failed, and answered with a fault")
        reply = translation.fault("Server", "Server was unable to process request.")
    else:
        return apply_fault(fault, _response(reply))
    return discard_unread(_response(reply, HTTPStatus.INTERNAL_SERVER_ERROR))


def _response(text: str, status: HTTPStatus = HTTPStatus.OK) -> Response:
    return Response(text, status, content_type="text/xml; charset=utf-8")
