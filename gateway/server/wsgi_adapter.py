"""The ASGI application that runs Flask, using a thread only while Flask has work to do.

A request gets its thread once its body has arrived, and a delayed response waits without one. The
adapters that libraries offer hold a thread for both, so that slow callers can take them all.
"""

import asyncio
import io
import re
import sys
import tempfile
from collections.abc import Awaitable, Callable, Iterable, MutableMapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from http import HTTPStatus
from typing import IO, Any, TypeVar
from urllib.parse import unquote
from wsgiref.types import WSGIApplication, WSGIEnvironment

from werkzeug.wsgi import get_content_length

from gateway.config import MAX_BODY_BYTES, MAX_UPLOAD_BYTES
from gateway.server.connections import Connection
from gateway.server.limits import Limits
from gateway.services.relay_slots import MAX_WAITING_RELAYS
from gateway.web.bodies import is_upload
from gateway.web.fault_responses import DELAY_RESPONSE
from gateway.web.waiting import REPEAT_REQUEST, pauses

T = TypeVar("T")
Message = MutableMapping[str, Any]  # ASGI's scope and events both have this type.
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]

# The spare threads answer payments while every relay is waiting. All start on demand.
_THREADS = MAX_WAITING_RELAYS + 128
# An oversized body is refused at once, in the format that its first bytes show if they have come.
_FIRST_BYTES_SECONDS = 0.2
# A client that calls a proxy gives the whole URL as its request's target.
WHOLE_URL = re.compile(r"(?P<scheme>https?)://(?P<host>[^/]*)(?P<path>.*)", re.IGNORECASE)
_LENGTH_HEADERS = {"content-length", "transfer-encoding"}


@dataclass(slots=True)
class _Body:
    file: IO[bytes]
    is_on_disk: bool = False
    size: int = 0
    is_whole: bool = False

    @classmethod
    def of(cls, environ: WSGIEnvironment) -> "_Body":
        if is_upload(environ):
            return cls(tempfile.TemporaryFile(), is_on_disk=True)
        return cls(io.BytesIO())

    @property
    def limit(self) -> int:
        return MAX_UPLOAD_BYTES if self.is_on_disk else MAX_BODY_BYTES


@dataclass(slots=True)
class _Response:
    status: int = 0
    headers: list[tuple[str, str]] = field(default_factory=list)
    content: bytes = b""
    stream: Iterable[bytes] = ()  # This replaces `content` in a response that has no length.
    delay_seconds: float = 0
    # With these, the request is run again after that change, for so many seconds in all.
    awaited_change: Future[None] | None = None
    wait_seconds: float = 0

    def repeat_after(self, change: Future[None], seconds: float) -> None:
        self.awaited_change, self.wait_seconds = change, seconds

    @property
    def length(self) -> int | None:
        return next((int(n) for name, n in self.headers if name.lower() == "content-length"), None)


class WsgiAdapter:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._threads = ThreadPoolExecutor(_THREADS, "request")
        # Bodies on the disk are counted apart, so that uploads cannot crowd out payments.
        self._buffered_bytes = {False: 0, True: 0}

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        connection: Connection = scope["state"]["connection"]
        environ = _environ_of(scope)
        body = _Body.of(environ)
        try:
            if not await self._read(environ, receive, body, connection):
                return
            body.file.seek(0)
            environ["wsgi.input"] = body.file
            response = await self._in_thread(partial(self._run, connection.wsgi_app, environ))
        finally:
            self._buffered_bytes[body.is_on_disk] -= body.size
            body.file.close()
            environ.clear()
        if response.awaited_change:
            response = await self._repeat(scope, response, connection)
        if response.delay_seconds:
            await connection.delay(response.delay_seconds)
        if _has_two_lengths(scope):
            response.headers = [*response.headers, ("Connection", "close")]
        await self._write(response, send, connection)
        if scope["method"] != "HEAD" and _falls_short(response):  # A fault has cut it short.
            connection.close()
        if connection.transport.is_closing():
            await _until_disconnected(receive)
            return
        while not body.is_whole:  # Closing on an unread body would reset the client's connection.
            body.is_whole = not (await receive()).get("more_body")
        await send({"type": "http.response.body"})

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)

    async def _read(
        self, environ: WSGIEnvironment, receive: Receive, body: _Body, connection: Connection
    ) -> bool:
        """Read the body, or enough to see it is too large. Returns False if the caller has gone."""
        is_too_large = (get_content_length(environ) or 0) > body.limit
        with suppress(TimeoutError):
            async with asyncio.timeout(_FIRST_BYTES_SECONDS if is_too_large else None):
                while not body.is_whole and body.size <= body.limit:
                    message = await receive()
                    if message["type"] == "http.disconnect":
                        return False
                    body.size += body.file.write(message["body"])
                    body.is_whole = not message["more_body"]
                    self._buffered_bytes[body.is_on_disk] += len(message["body"])
                    buffered = self._buffered_bytes[body.is_on_disk]
                    if not body.is_whole and buffered > self._limits.buffered_bytes:
                        why = "the server is holding too many unfinished request bodies"
                        connection.give_up(HTTPStatus.SERVICE_UNAVAILABLE, why)
        return not connection.transport.is_closing() or body.is_whole

    async def _repeat(
        self, scope: Message, response: _Response, connection: Connection
    ) -> _Response:
        """Run a GET again after each change, until it waits for no more or its time is up."""
        for pause in pauses(response.wait_seconds):
            change = response.awaited_change
            if not (change and await connection.delay(pause, until=change)):
                break
            environ = _environ_of(scope) | {"wsgi.input": io.BytesIO()}
            response = await self._in_thread(partial(self._run, connection.wsgi_app, environ))
        return response

    def _run(self, app: WSGIApplication, environ: WSGIEnvironment) -> _Response:
        response = _Response()

        def start_response(
            status: str, headers: list[tuple[str, str]], _error: object = None
        ) -> Callable[[bytes], object]:
            response.status, response.headers = int(status[:3]), headers
            return io.BytesIO().write  # WSGI requires this callable, but Flask never uses it.

        environ[DELAY_RESPONSE] = partial(setattr, response, "delay_seconds")
        environ[REPEAT_REQUEST] = response.repeat_after
        chunks = app(environ, start_response)
        if response.length is None:
            response.stream = chunks
        else:
            response.content = b"".join(chunks)
            _close(chunks)
        return response

    async def _write(self, response: _Response, send: Send, connection: Connection) -> None:
        """Send the head and the body, but not yet the end of the response."""
        headers = [(name.encode(), value.encode("latin-1")) for name, value in response.headers]
        await send({"type": "http.response.start", "status": response.status, "headers": headers})
        chunks = iter(response.stream)
        chunk: bytes | None = response.content
        while chunk is not None and not connection.transport.is_closing():
            await send({"type": "http.response.body", "body": chunk, "more_body": True})
            chunk = await self._in_thread(lambda: next(chunks, None)) if response.stream else None
        _close(response.stream)

    async def _in_thread(self, work: Callable[[], T]) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._threads, work)


def _environ_of(scope: Message) -> WSGIEnvironment:
    host, port = scope["server"] or ("", 0)
    target = scope["raw_path"].decode()
    environ: WSGIEnvironment = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "REQUEST_URI": target,
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_NAME": host,
        "SERVER_PORT": str(port),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "REMOTE_ADDR": scope["client"][0] if scope["client"] else "",
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.input_terminated": True,
        "wsgi.errors": sys.stderr,
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,
        "wsgi.run_once": False,
        **header_variables(scope["headers"]),
    }
    if url := WHOLE_URL.fullmatch(target):
        environ["HTTP_HOST"], target = url["host"], url["path"] or "/"
    environ["PATH_INFO"] = unquote(target, "latin-1")
    return environ


def header_variables(headers: Iterable[tuple[bytes, bytes]]) -> dict[str, str]:
    """Name a request's headers as WSGI does, and join the different values of each.

    WSGI cannot tell `_` from `-` in a name. So a name with underscores counts only where the real
    header is absent, and never for the body's length, which h11 has settled already.
    """
    values_by_name: dict[str, list[str]] = {}
    for raw_name, raw_value in headers:
        values_by_name.setdefault(raw_name.decode(), []).append(raw_value.decode("latin-1"))
    environ: dict[str, str] = {}
    for name, values in values_by_name.items():
        real_name = name.replace("_", "-")
        if name != real_name and (real_name in values_by_name or real_name in _LENGTH_HEADERS):
            continue
        prefix = "" if real_name in ("content-type", "content-length") else "HTTP_"
        separator = "; " if name == "cookie" else ","
        environ[prefix + name.upper().replace("-", "_")] = separator.join(dict.fromkeys(values))
    return environ


def _has_two_lengths(scope: Message) -> bool:
    """Tell whether it is unsure where the next request begins (RFC 9112, section 6.1)."""
    return {name.decode() for name, _ in scope["headers"]} >= _LENGTH_HEADERS


def _falls_short(response: _Response) -> bool:
    has_body = response.status not in (HTTPStatus.NO_CONTENT, HTTPStatus.NOT_MODIFIED)
    return has_body and len(response.content) < (response.length or 0)


async def _until_disconnected(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass


def _close(chunks: Iterable[bytes]) -> None:
    if close := getattr(chunks, "close", None):
        close()
