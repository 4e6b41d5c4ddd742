"""A stand-in for a shop's relay, Silent Post or webhook endpoint."""

from __future__ import annotations

import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, NamedTuple

from .records import fields_of

_POLL_SECONDS = 0.01


class Request(NamedTuple):
    headers: dict[str, str]
    body: str


class Receiver:
    """A loopback server that records posts. Set `status` and `answer` to change its reply."""

    def __init__(self) -> None:
        self.posts: list[dict[str, Any]] = []
        self.requests: list[Request] = []  # These are unparsed, so that signatures can be checked.
        self.status = 200
        self.answer = "OK"
        self._arrived = threading.Condition()
        self._waited_for = 0
        receiver = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self) -> None:
                receiver._take(self)

            def log_message(self, format: str, *args: object) -> None:
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}/"
        threading.Thread(
            target=self._server.serve_forever, args=(_POLL_SECONDS,), daemon=True
        ).start()

    def wait(self, timeout: float = 10) -> dict[str, Any]:
        """Wait for the next post that this method has not returned yet."""
        with self._arrived:
            if not self._arrived.wait_for(lambda: len(self.posts) > self._waited_for, timeout):
                raise TimeoutError(f"No further post reached {self.url} in {timeout:g} s.")
            self._waited_for += 1
            return self.posts[self._waited_for - 1]

    def close(self) -> None:
        self._server.shutdown()
        self._server.server_close()

    def __enter__(self) -> Receiver:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _take(self, request: BaseHTTPRequestHandler) -> None:
        body = request.rfile.read(int(request.headers.get("Content-Length", 0)))
        status, answer = self.status, self.answer.encode()
        with self._arrived:
            self.requests.append(Request(dict(request.headers), body.decode(errors="replace")))
            self.posts.append(fields_of(body))
            self._arrived.notify_all()
        with suppress(ConnectionError):
            request.send_response(status)
            request.send_header("Content-Length", str(len(answer)))
            request.end_headers()
            request.wfile.write(answer)
