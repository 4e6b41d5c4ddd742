"""The HTTP and SOCKS5 proxy, which leads the vendors' host names to this emulator.

It has no code that opens a connection. A tunnel is the client's own socket, served here, so the
emulator sees the same caller as it would without a proxy.
"""

import asyncio
import socket
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from http import HTTPStatus
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import h11
from werkzeug.wrappers import Response

from gateway.config import Config, host_name, is_among
from gateway.server import socks
from gateway.server.connections import closing_response
from gateway.server.old_clients import correct_request
from gateway.server.wsgi_adapter import WHOLE_URL, header_variables
from gateway.services.journal import log
from gateway.values.text import one_line
from gateway.web.access import identify

_CONNECT = b"CONNECT "
_ESTABLISHED = b"HTTP/1.1 200 Connection established\r\n\r\n"
_CHUNK_BYTES = 4096
_LONGEST_HOST = 253


@dataclass(frozen=True)
class Opening:
    """How to serve a client of the proxy, once its first bytes have been read."""

    app: WSGIApplication
    received: bytes = b""  # These bytes of its first request have been read already.
    is_tls: bool = False


class Proxy:
    def __init__(self, app: WSGIApplication, config: Config, vendor_hosts: Sequence[str]) -> None:
        self._app, self._config = app, config
        self._hosts = config.all_payment_hosts(vendor_hosts)
        self._vendor_domains = {_domain_of(host) for host in vendor_hosts}

    async def read_opening(self, client: socket.socket, address: str) -> Opening | None:
        """Read a new client's first bytes, and open any tunnel. Returns None after a refusal."""
        loop = asyncio.get_running_loop()
        received = await loop.sock_recv(client, 1)
        if received == socks.VERSION:
            return await self._open_socks_tunnel(client, address)
        # It takes two bytes to tell a client that has begun TLS by mistake.
        while len(received) < 2 or _CONNECT.startswith(received):
            if not (chunk := await loop.sock_recv(client, _CHUNK_BYTES)):
                return None
            received += chunk
        if not received.startswith(_CONNECT):
            return Opening(self._serve_plain_request, received)
        try:
            request, early_bytes = await _read_head(client, received)
        except h11.RemoteProtocolError:
            await _refuse(client, address, HTTPStatus.BAD_REQUEST, "it is not valid HTTP")
            return None
        target = request.target.decode("latin-1")
        environ = {"REQUEST_METHOD": "CONNECT", "REMOTE_ADDR": address}
        if why := self._why_refused(environ | header_variables(request.headers), target):
            await _refuse(client, address, HTTPStatus.FORBIDDEN, why)
            return None
        is_tls = self._is_tls_port(target.rpartition(":")[2])
        if is_tls and early_bytes:
            why = "it began TLS without waiting for the answer to CONNECT"
            await _refuse(client, address, HTTPStatus.BAD_REQUEST, why)
            return None
        await loop.sock_sendall(client, _ESTABLISHED)
        return Opening(self._app, early_bytes, is_tls)

    async def _open_socks_tunnel(self, client: socket.socket, address: str) -> Opening | None:
        loop = asyncio.get_running_loop()
        try:
            host, port = await socks.read_target(client)
            if why := self._why_refused(
                {"REQUEST_METHOD": "CONNECT", "REMOTE_ADDR": address}, host
            ):
                raise socks.SocksError(why, socks.reply(socks.Status.NOT_ALLOWED))
        except socks.SocksError as error:
            _logged_refusal(address, str(error))  # SOCKS has no room for the text.
            await loop.sock_sendall(client, error.answer)
            return None
        await loop.sock_sendall(client, socks.reply(socks.Status.SUCCEEDED))
        return Opening(self._app, is_tls=self._is_tls_port(str(port)))

    def _is_tls_port(self, port: str) -> bool:
        return port not in ("80", str(self._config.port))

    def _serve_plain_request(
        self, environ: WSGIEnvironment, start_response: StartResponse
    ) -> Iterable[bytes]:
        """Check a request that names its whole URL. Each on a connection may name another host."""
        url = WHOLE_URL.fullmatch(environ["REQUEST_URI"])
        if why := self._why_refused(environ, url["host"] if url else None):
            text = _logged_refusal(environ["REMOTE_ADDR"], why)
            refusal = Response(text, HTTPStatus.FORBIDDEN, mimetype="text/plain")
            return refusal(environ, start_response)
        assert url is not None
        environ["wsgi.url_scheme"] = url["scheme"].lower()
        return self._app(environ, start_response)

    def _why_refused(self, environ: WSGIEnvironment, target: str | None) -> str:
        caller = identify(environ | {"HTTP_HOST": ""}, self._config, ())
        if not caller.is_local:
            return f"it serves only local callers, and {caller.why_remote}"
        if target is None:
            return f"this port is only a proxy. The emulator itself is on port {self._config.port}"
        if not is_among(host := host_name(target), self._hosts):
            host = one_line(host[:_LONGEST_HOST])
            if _domain_of(host) in self._vendor_domains:
                return f"{host} is a host of the vendor's that is not emulated"
            return f"it leads only to the emulator. To reach {host} directly, add it to no_proxy"
        return ""


def _domain_of(host: str) -> str:
    return ".".join(host.split(".")[-2:])


async def _read_head(client: socket.socket, received: bytes) -> tuple[h11.Request, bytes]:
    """Read the rest of a CONNECT request. Also returns what the client has sent after it."""
    while True:
        parser = h11.Connection(h11.SERVER)
        parser.receive_data(correct_request(received))
        if isinstance(request := parser.next_event(), h11.Request):
            return request, parser.trailing_data[0].lstrip(b"\r\n")
        if not (chunk := await asyncio.get_running_loop().sock_recv(client, _CHUNK_BYTES)):
            raise h11.RemoteProtocolError("the client stopped before it was complete")
        received += chunk


async def _refuse(client: socket.socket, address: str, status: HTTPStatus, why: str) -> None:
    response = closing_response(status, _logged_refusal(address, why))
    await asyncio.get_running_loop().sock_sendall(client, response)


def _logged_refusal(address: str, why: str) -> str:
    log.info(f"The proxy refused a request from {address}: {why}")
    return f"Tenderbox's proxy refused this request: {why}.\n"
