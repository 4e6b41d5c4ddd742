"""Serving an application on sockets that are bound already, from a thread of its own."""

import asyncio
import errno
import os
import socket
import ssl
import threading
from collections.abc import Callable, Coroutine
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from http import HTTPStatus
from wsgiref.types import WSGIApplication

import uvicorn

from gateway.errors import StartupError
from gateway.server import tls
from gateway.server.advice import Event, SeenEvents
from gateway.server.connections import MAX_HEAD_BYTES, Connection
from gateway.server.limits import GiveUp, Limits, OpenConnections
from gateway.server.proxy import Proxy
from gateway.server.wsgi_adapter import WsgiAdapter
from gateway.services.journal import log

# A greeting takes a client that has just been accepted, its address, and what it is counted under.
Greet = Callable[[socket.socket, str, GiveUp], Coroutine[None, None, None]]

_BACKLOG = 4096
_RETRY_ACCEPT_SECONDS = 0.1
_HOW_TO_TRUST = (
    ". Give it the variables of tenderbox env, or name its own CA file with serve's --trust-in"
)


@dataclass(frozen=True)
class Sockets:
    http: socket.socket
    tls: socket.socket | None = None
    proxy: socket.socket | None = None


def bind(host: str, port: int, flag: str) -> socket.socket:
    """Listen on a port. Raises `StartupError`, naming the option that chose it."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        # `::` takes IPv4 callers too, as `0.0.0.0` would.
        both = host == "::" and socket.has_dualstack_ipv6()
        return socket.create_server(
            (host, port), family=family, backlog=_BACKLOG, dualstack_ipv6=both
        )
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            problem = f"Port {port} is taken. Stop what is using it, or choose another with {flag}."
        else:
            cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
            problem = f"Cannot listen on {host} port {port}: {cause}. Check --host and {flag}."
        raise StartupError(problem) from None


async def next_client(listener: socket.socket) -> tuple[socket.socket, str]:
    """Wait for a connection on a listener that does not block. Also returns its address."""
    while True:
        try:
            client, address = await asyncio.get_running_loop().sock_accept(listener)
        except OSError:  # The client has gone already, or there is no file to spare.
            await asyncio.sleep(_RETRY_ACCEPT_SECONDS)
        else:
            return client, address[0]


class HttpServer(uvicorn.Server):
    """Serves every port from one event loop, so that none can be ready, or fail, alone."""

    def __init__(
        self,
        app: WSGIApplication,
        sockets: Sockets,
        context: ssl.SSLContext | None,
        limits: Limits,
        proxy: Proxy | None = None,
        seen: SeenEvents | None = None,
    ) -> None:
        self._app, self._proxy, self._seen = app, proxy, seen
        self._adapter, self._open = WsgiAdapter(limits), OpenConnections(limits)
        self._sockets, self._tls_context = sockets, context
        self._tasks: set[asyncio.Task[None]] = set()
        self._thread: threading.Thread | None = None
        config = uvicorn.Config(
            self._adapter,
            interface="asgi3",
            http="h11",
            ws="none",
            lifespan="off",
            log_config=None,
            log_level="error",
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_keep_alive=24 * 3600,  # `OpenConnections` has the deadlines.
            h11_max_incomplete_event_size=MAX_HEAD_BYTES,
        )
        super().__init__(config)

    def start(self, on_end: Callable[[], None]) -> None:
        """Begin serving. `on_end` is called when that ends, whether or not it was asked to."""

        def run() -> None:
            try:
                self.run(sockets=[])
            finally:
                on_end()

        self._thread = threading.Thread(target=run, name="http", daemon=True)
        self._thread.start()

    def stop(self, grace_seconds: float) -> bool:
        """Stop accepting, and wait for the requests in flight. Returns whether all finished."""
        assert self._thread is not None
        self.should_exit = True
        self._thread.join(grace_seconds)
        self._adapter.close()
        return not self._thread.is_alive()

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        loop, http = asyncio.get_running_loop(), self._sockets.http
        connect = partial(self._connect, self._app)
        self.servers.append(await loop.create_server(connect, sock=http, backlog=_BACKLOG))
        if self._sockets.tls:
            self._start_task(self._accept(self._sockets.tls, self._shake_hands))
        if self._sockets.proxy:
            self._start_task(self._accept(self._sockets.proxy, self._greet_as_proxy))

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._open.delays.stop()
        for task in self._tasks:
            task.cancel()
        await super().shutdown(sockets)

    def _connect(
        self, app: WSGIApplication, received: bytes = b"", greeting: GiveUp | None = None
    ) -> Connection:
        return Connection(self.config, self.server_state, self._open, app, received, greeting)

    def _start_task(self, work: Coroutine[None, None, None]) -> None:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    async def _accept(self, listener: socket.socket, greet: Greet) -> None:
        """Accept connections by hand, because the event loop's server hides a failed handshake."""
        listener.setblocking(False)
        with listener:
            while True:
                client, caller = await next_client(listener)
                self._start_task(self._within_limits(greet, client, caller))
                await asyncio.sleep(0)  # Count it before the next, or a burst takes every file.

    async def _within_limits(self, greet: Greet, client: socket.socket, caller: str) -> None:
        """Count a client, and hold it to the deadline, until it has become a `Connection`."""
        task = asyncio.current_task()
        assert task is not None

        def give_up(_status: HTTPStatus, _why: str) -> None:
            task.cancel()

        self._open.add(give_up)
        try:
            await greet(client, caller, give_up)
        finally:
            self._open.remove(give_up)

    async def _shake_hands(self, client: socket.socket, caller: str, greeting: GiveUp) -> None:
        loop = asyncio.get_running_loop()
        connect = partial(self._connect, self._app, greeting=greeting)
        try:
            await loop.connect_accepted_socket(connect, client, ssl=self._tls_context)
        except OSError as error:
            is_distrust = tls.is_distrust(error)
            advice = _HOW_TO_TRUST if is_distrust and not self._seen else ""  # `run` has its own.
            log.info(f"A TLS handshake with {caller} failed: {tls.likely_cause(error)}{advice}")
            event = Event.DISTRUST if is_distrust else Event.FAILED_HANDSHAKE
        else:
            event = Event.HANDSHAKE
        if self._seen:
            self._seen.add(event)

    async def _greet_as_proxy(self, client: socket.socket, caller: str, greeting: GiveUp) -> None:
        assert self._proxy is not None
        opening = None
        try:
            with suppress(OSError):
                opening = await self._proxy.read_opening(client, caller)
        finally:
            if opening is None:
                client.close()
        if opening and opening.is_tls:
            await self._shake_hands(client, caller, greeting)
        elif opening:
            connect = partial(self._connect, opening.app, opening.received, greeting)
            await asyncio.get_running_loop().connect_accepted_socket(connect, client)
