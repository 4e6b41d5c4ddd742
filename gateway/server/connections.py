"""One HTTP connection: Uvicorn's, plus deadlines and an answer for a client that half-closes.

Uvicorn does not promise to keep the class that this extends, so `setup.cfg` pins its version.
"""

import asyncio
import socket
from concurrent.futures import Future
from contextlib import suppress
from http import HTTPStatus
from wsgiref.types import WSGIApplication

import h11
from uvicorn import Config
from uvicorn.protocols.http.h11_impl import H11Protocol
from uvicorn.server import ServerState

from gateway.server.limits import GiveUp, OpenConnections
from gateway.server.old_clients import correct_request
from gateway.services.journal import log

MAX_HEAD_BYTES = 128 * 1024  # A GET carries a whole order in its query.
_RECEIVING = (h11.IDLE, h11.SEND_BODY)
_NOT_YET_ANSWERED = (h11.IDLE, h11.SEND_RESPONSE)
_TLS_RECORD = b"\x16\x03"


class Connection(H11Protocol):
    """One client's connection. The ASGI application finds it in its scope's `state`."""

    def __init__(
        self,
        config: Config,
        state: ServerState,
        others: OpenConnections,
        wsgi_app: WSGIApplication,
        received: bytes = b"",  # The proxy has read these bytes from the socket already.
        greeting: GiveUp | None = None,  # The client has been counted under this so far.
    ) -> None:
        super().__init__(config, state, {"connection": self})
        self.wsgi_app = wsgi_app
        self._others, self._received, self._greeting = others, received, greeting
        self._start = b""  # This holds the first bytes of the request that is arriving.
        self.is_half_closed = False  # A client that has hung up looks the same.
        self._is_unread = False  # This is true while the client lags in reading a response.

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        # Asyncio leaves this out for our listeners, and each response would then stall for 40 ms.
        with suppress(OSError):  # The client has gone already.
            accepted = transport.get_extra_info("socket")
            accepted.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        if self._greeting:  # If it were counted twice, it could be ended to make room for itself.
            self._others.remove(self._greeting)
        self._others.add(self.give_up)
        if self._received:
            self.data_received(self._received)

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self._others.remove(self.give_up)
        self._others.delays.end(self)

    def data_received(self, data: bytes) -> None:
        if self.conn.their_state is h11.MUST_CLOSE:
            return  # Hand-written clients send a line break after their last body.
        if not self._start:  # The time that it was idle does not count against the request.
            self._start = data.lstrip(b"\r\n")[:2]
            if self._start:
                self._others.stop_waiting(self.give_up)
        super().data_received(data)
        self._update_deadline()

    def handle_events(self) -> None:
        if self.conn.their_state is h11.IDLE:
            received = self.conn.trailing_data[0]
            if (corrected := correct_request(received)) != received:
                self.conn = h11.Connection(h11.SERVER, MAX_HEAD_BYTES)
                if corrected:  # To h11, no bytes mean that the client has closed.
                    self.conn.receive_data(corrected)
        super().handle_events()

    def eof_received(self) -> bool:  # type: ignore[override]
        """Stay open to answer a whole request. TLS has no way to, once the client has closed."""
        self.is_half_closed = True
        if self._start and self.conn.their_state in _RECEIVING:
            self.give_up(HTTPStatus.BAD_REQUEST, "the client stopped before it was complete")
        return self._is_answering and self.scheme == "http"

    def on_response_complete(self) -> None:
        self._start = b""
        super().on_response_complete()
        if self.is_half_closed and not self._is_answering:
            self.transport.close()
        self._update_deadline()

    def pause_writing(self) -> None:
        super().pause_writing()
        self._is_unread = True
        self._update_deadline()

    def resume_writing(self) -> None:
        super().resume_writing()
        self._is_unread = False
        self._update_deadline()

    def shutdown(self) -> None:
        if self._is_answering:
            super().shutdown()
        else:
            self.transport.close()

    def send_400_response(self, msg: str) -> None:
        is_tls = self._start == _TLS_RECORD
        why = "it is TLS, and this port is for plain HTTP" if is_tls else "it is not valid HTTP"
        self.give_up(HTTPStatus.BAD_REQUEST, why)

    def give_up(self, status: HTTPStatus, why: str) -> None:
        """End the connection, and say why to a client that is, or may be, waiting for an answer."""
        is_idle = not self._start and status is HTTPStatus.REQUEST_TIMEOUT
        if is_idle or self.conn.our_state not in _NOT_YET_ANSWERED or self.transport.is_closing():
            self.transport.abort()
            return
        log.info(f"A request from {self.client[0] if self.client else '-'} was refused: {why}")
        text = f"Tenderbox refused this request, and charged nothing: {why}.\n"
        self.transport.write(closing_response(status, text))
        self.transport.close()
        # Closing alone keeps the file until the client has read all, and has ended TLS in its turn.
        self.loop.call_soon(self.transport.abort)

    def close(self) -> None:
        """Close in the middle of a response. A client that lingers is then held to the deadline."""
        if not self.transport.is_closing():
            self.transport.close()
        self._update_deadline()

    async def delay(self, seconds: float, until: Future[None] | None = None) -> bool:
        """Wait before answering. Returns False if the client has gone, or the limits need room."""
        if self.transport.is_closing():
            return False
        return await self._others.delays.wait(self, seconds, until)

    @property
    def _is_answering(self) -> bool:
        is_whole = self.conn.their_state not in _RECEIVING
        return is_whole and self.conn.our_state in (h11.SEND_RESPONSE, h11.SEND_BODY)

    def _update_deadline(self) -> None:
        if self._is_answering and not self._is_unread and not self.transport.is_closing():
            self._others.stop_waiting(self.give_up)
        else:
            self._others.start_waiting(self.give_up)


def closing_response(status: HTTPStatus, text: str) -> bytes:
    """Build a whole response in plain text, after which the connection is to be closed."""
    body = text.encode()
    head = f"HTTP/1.1 {status:d} {status.phrase}\r\nContent-Type: text/plain\r\n"
    return f"{head}Content-Length: {len(body)}\r\nConnection: close\r\n\r\n".encode() + body
