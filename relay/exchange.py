"""One post and its answer, with a single deadline over look-ups, redirects and reading."""

import http.client
import os
import socket
import ssl
import threading
import time
import zlib
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from http import HTTPStatus
from urllib.parse import urljoin

from relay.connections import connect_to_any
from relay.cookies import Cookies
from relay.policy import Destination, DestinationRefused, Policy
from relay.resolver import resolve

MAX_ANSWER_BYTES = 1024 * 1024
MAX_REDIRECTS = 5
_REDIRECT_STATUSES = (301, 302, 303, 307, 308)
_GZIP_OR_ZLIB = zlib.MAX_WBITS | 32  # zlib then tells them apart by their headers.
_UNKNOWN_ISSUER = (2, 18, 19, 20, 21)  # OpenSSL gives these when a chain has no trusted CA.
_REPEAT_THE_POST = (307, 308)


@dataclass(frozen=True, slots=True, kw_only=True)
class Post:
    url: str
    body: bytes
    headers: Mapping[str, str]
    policy: Policy
    time_limit_seconds: float
    follows_redirects: bool = True
    takes_any_success: bool = False  # Any 2xx will do, and not only 200.


@dataclass(slots=True)
class PostOutcome:
    status: int | None = None
    answer: bytes = b""
    redirects: list[str] = field(default_factory=list)
    failure: str | None = None  # This is None only if the final answer was a complete success.
    duration_seconds: float = 0.0


class _Failure(Exception):
    pass


def send(post: Post) -> PostOutcome:
    """Send a post and return its outcome. Any error becomes the outcome's `failure`."""
    exchange = _Exchange(post)
    outcome = exchange.outcome
    try:
        exchange.run()
    except (_Failure, DestinationRefused, OSError, http.client.HTTPException, ValueError) as error:
        outcome.failure = exchange.describe(error)
    outcome.duration_seconds = time.monotonic() - exchange.started
    return outcome


class _FinalResponse(http.client.HTTPResponse):
    """A response that skips interim ones, such as 103 Early Hints. The library skips only 100."""

    def begin(self) -> None:
        super().begin()
        while HTTPStatus.PROCESSING <= self.status < HTTPStatus.OK:
            self.headers = None  # type: ignore[assignment]  # Else `begin` returns at once.
            super().begin()


class _Exchange:
    def __init__(self, post: Post) -> None:
        self.post = post
        self.outcome = PostOutcome()
        self.started = time.monotonic()
        self._deadline = self.started + post.time_limit_seconds
        self._url = post.url
        self._cookies = Cookies()

    def run(self) -> None:
        body: bytes | None = self.post.body
        location = self._request(body)
        while location is not None and self.post.follows_redirects:
            if len(self.outcome.redirects) == MAX_REDIRECTS:
                raise _Failure(f"gave up after {MAX_REDIRECTS} redirects")
            self._url = urljoin(self._url, location)
            self.outcome.redirects.append(self._url)
            body = body if self.outcome.status in _REPEAT_THE_POST else None
            location = self._request(body)
        status, lenient = self.outcome.status or 0, self.post.takes_any_success
        if not (status // 100 == 2 if lenient else status == 200):
            raise _Failure(f"the answer had status {status}, not {'2xx' if lenient else 200}")

    def describe(self, error: Exception) -> str:
        if isinstance(error, TimeoutError) or time.monotonic() >= self._deadline:
            limit = self.post.time_limit_seconds
            return f"no complete answer came within {limit:g} second{'' if limit == 1 else 's'}"
        match error:
            case _Failure():
                return str(error)
            case DestinationRefused():
                return f"{self._url} {error}"
            case socket.gaierror():
                return f"the host name in {self._url} does not resolve"
            case ConnectionRefusedError():
                return f"nothing is listening at {self._url}"
            case ssl.SSLCertVerificationError():
                return _why_not_trusted(error)
            case http.client.RemoteDisconnected() | http.client.IncompleteRead():
                return "the connection was closed before the answer was complete"
            case OSError():
                return f"the connection failed: {error.strerror or error}"
            case _:
                return f"the answer was not valid HTTP ({type(error).__name__})"

    def _request(self, body: bytes | None) -> str | None:
        """POST the body, or GET without one. Returns where the answer redirects to, if it does."""
        destination = self.post.policy.admit(self._url)
        with self._connect(destination) as connection:
            method = "GET" if body is None else "POST"
            connection.putrequest(method, destination.target, skip_accept_encoding=True)
            for name, value in self.post.headers.items():
                if body is not None or name != "Content-Type":
                    connection.putheader(name, value)
            if cookies := self._cookies.header_for(destination):
                connection.putheader("Cookie", cookies)
            connection.putheader("Connection", "close")
            if body is not None:
                connection.putheader("Content-Length", str(len(body)))
            connection.endheaders(body)
            with connection.getresponse() as response:
                self.outcome.status = response.status
                if response.status in _REDIRECT_STATUSES and "Location" in response.headers:
                    self._cookies.keep(response, destination)
                    location = response.headers["Location"].encode("latin-1")
                    return location.decode("utf-8", "surrogateescape")
                self._read_answer(response)
        return None

    def _read_answer(self, response: http.client.HTTPResponse) -> None:
        self._keep(answer := response.read(MAX_ANSWER_BYTES + 1))
        if response.length:
            raise http.client.IncompleteRead(answer)
        self._seconds_left()  # An answer that the deadline cut short looks like one that ended.
        self._keep(_decompressed(answer, response.getheader("Content-Encoding", "").lower()))

    def _keep(self, answer: bytes) -> None:
        self.outcome.answer = answer[:MAX_ANSWER_BYTES]
        if len(answer) > MAX_ANSWER_BYTES:
            raise _Failure(f"the answer was larger than {MAX_ANSWER_BYTES // 1024} KiB")

    @contextmanager
    def _connect(self, destination: Destination) -> Iterator[http.client.HTTPConnection]:
        connection = http.client.HTTPConnection(destination.host, destination.port)
        connection.response_class = _FinalResponse
        connection.default_port = 443 if destination.secure else 80
        with closing(connection):
            # Connect to the address that was checked, so that a second look-up cannot swap it.
            addresses = resolve(destination, self._seconds_left())
            connection.sock = connect_to_any(addresses, destination.port, self._seconds_left())
            with _shut_down_after(connection.sock, self._seconds_left()):
                if destination.secure:
                    connection.sock = _tls_context().wrap_socket(
                        connection.sock, server_hostname=destination.host
                    )
                yield connection

    def _seconds_left(self) -> float:
        seconds = self._deadline - time.monotonic()
        if seconds <= 0:
            raise TimeoutError
        return seconds


@contextmanager
def _shut_down_after(connected: socket.socket, seconds: float) -> Iterator[None]:
    """Shut the socket down at the deadline. A timeout per read would not stop a slow sender."""

    def shut_down() -> None:
        with suppress(OSError):
            handle.shutdown(socket.SHUT_RDWR)

    # Keep a duplicate, because TLS takes the original's descriptor away.
    with connected.dup() as handle:
        timer = threading.Timer(seconds, shut_down)
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()


@cache
def _tls_context() -> ssl.SSLContext:
    context = ssl.create_default_context()
    # Python 3.13 changed both defaults. Strictness refuses the CA that `openssl req -x509` makes.
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    return context


def _why_not_trusted(error: ssl.SSLCertVerificationError) -> str:
    problem = f"the certificate is not trusted ({error.verify_message})"
    if error.verify_code not in _UNKNOWN_ISSUER:
        return problem
    if named := os.environ.get("SSL_CERT_FILE"):
        return f"{problem}; SSL_CERT_FILE is {named}, which did not hold its CA when first read"
    return f"{problem}; name its CA in SSL_CERT_FILE"


def _decompressed(answer: bytes, encoding: str) -> bytes:
    """Undo a `Content-Encoding`, which some servers apply without being asked."""
    if encoding in ("", "identity") or not answer:
        return answer
    if encoding not in ("gzip", "x-gzip", "deflate"):
        raise _Failure(f"the answer has a Content-Encoding that is not known: {encoding[:40]!r}")
    decompressor = zlib.decompressobj(_GZIP_OR_ZLIB)
    with suppress(zlib.error):
        text = decompressor.decompress(answer, MAX_ANSWER_BYTES + 1)
        if decompressor.eof or len(text) > MAX_ANSWER_BYTES:
            return text
    raise _Failure(f"the answer is not valid {encoding}, though its Content-Encoding says so")
