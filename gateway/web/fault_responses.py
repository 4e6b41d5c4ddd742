"""Applying a fault to any API's HTTP response, once the merchant is unlocked."""

import time
from collections.abc import Iterator
from http import HTTPStatus

from flask import Response, request

from gateway.merchants.faults import Action, Fault

# Under this key `tenderbox serve` offers a way to send a response late that holds no thread.
DELAY_RESPONSE = "tenderbox.delay_response"
_FLUSH_SECONDS = 0.1
_UNREADABLE = b"<html><body>\xff\xfe\x00 Runtime Error"


def apply_fault(fault: Fault | None, response: Response) -> Response:
    """Delay, replace or cut off the response, as the fault says."""
    if fault is None:
        return response
    match fault.action:
        case Action.DELAY:
            request.environ.get(DELAY_RESPONSE, time.sleep)(fault.seconds or 0)
        # A response that has this status already is the API's own error, and stays.
        case Action.HTTP_ERROR if response.status_code != fault.status:
            page = "<html><body><h1>The service is unavailable.</h1></body></html>"
            return Response(page, fault.status, mimetype="text/html")
        case Action.BROKEN_REPLY:
            return Response(_UNREADABLE, HTTPStatus.OK, content_type=response.content_type)
        case Action.CUT_REPLY | Action.LOSE_REPLY:
            # WSGI cannot close a connection, but a server does when a body falls short.
            body = response.get_data() or b"  "
            sent = body[: len(body) // 2] if fault.action is Action.CUT_REPLY else b""
            headers = {"Content-Length": str(len(body)), "Connection": "close"}
            response.response = _break_off_after(sent)
            response.headers.update(headers)
            response.headers.remove("Location")
            response.status_code = HTTPStatus.OK
    return response


def _break_off_after(sent: bytes) -> Iterator[bytes]:
    yield sent
    time.sleep(_FLUSH_SECONDS)  # Let the server write the headers before it closes.
