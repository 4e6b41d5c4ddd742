"""The route of Service.asmx. An error is an ordinary result, unless the call cannot be read."""

from collections.abc import Callable
from functools import partial
from http import HTTPStatus

from flask import Blueprint, Response, request

from gateway.authorize_net.soap import layout, translation, wsdl
from gateway.authorize_net.vocabulary import SOAP_PATH
from gateway.authorize_net.xml import parser
from gateway.authorize_net.xml.api_request import ApiRequest
from gateway.authorize_net.xml.calls import CallResult
from gateway.authorize_net.xml.views import XmlExchange
from gateway.services import journal
from gateway.store.records import JournalEntry, Verdict
from gateway.web.bodies import Unreadable, read_body

blueprint = Blueprint("soap", __name__)


@blueprint.get(SOAP_PATH)
def describe_service() -> Response:
    return _response(wsdl.document(request.base_url))


@blueprint.post(SOAP_PATH)
def call_operation() -> Response:
    return _SoapExchange().serve()


class _SoapExchange(XmlExchange):
    def parse(self) -> ApiRequest:
        return translation.read_request(self.operation)

    def response(self, reply: str) -> Response:
        return _response(reply)

    def read(self) -> str:
        self.operation = translation.operation_in(parser.from_xml(read_body(request.environ)))
        return "" if self.operation.name == layout.IS_ALIVE else super().read()

    def refuse(self, error: Exception) -> tuple[JournalEntry, Callable[[], Response]]:
        if isinstance(error, Unreadable):
            entry = journal.new_entry(self.caller, "API", f"a SOAP fault: {error}", Verdict.ERROR)
            entry.reply = translation.fault("Client", f"{error.sentence}.")
            return entry, partial(_response, entry.reply, HTTPStatus.INTERNAL_SERVER_ERROR)
        if (name := self.operation.name) == layout.IS_ALIVE:  # It names no merchant.
            entry = journal.new_entry(self.caller, name, "I00001: the service is up")
            entry.reply = translation.result(name, layout.RESULT_FRAME, CallResult(""), {})
            return entry, partial(_response, entry.reply)
        return super().refuse(error)

    def internal_error(self) -> Response:
        reply = translation.fault("Server", "Server was unable to process request.")
        return _response(reply, HTTPStatus.INTERNAL_SERVER_ERROR)


def _response(text: str, status: HTTPStatus = HTTPStatus.OK) -> Response:
    return Response(text, status, content_type="text/xml; charset=utf-8")
