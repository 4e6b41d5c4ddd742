"""Request bodies that were answered without being read.

The server closes a connection whose body is unread. A client that is still sending, or that reuses
the connection, would then see a broken pipe instead of its answer.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import IO

from flask import Response, request
from werkzeug.exceptions import ClientDisconnected

from gateway.config import MAX_BODY_BYTES

_MOST_BYTES_DISCARDED = 64 * 1024 * 1024


def discard_unread(response: Response) -> Response:
    """An `after_request` hook. An oversized body gets its answer first, and is drained after."""
    length = request.content_length
    if length is None and "Transfer-Encoding" not in request.headers:
        return response
    if length is not None and length <= MAX_BODY_BYTES:
        _drain(request.stream)
    elif request.environ.get("wsgi.input_terminated"):
        response.response = _then_drain(response.iter_encoded(), request.environ["wsgi.input"])
    return response


def _then_drain(answer: Iterable[bytes], unread: IO[bytes]) -> Iterator[bytes]:
    yield from answer
    _drain(unread)


def _drain(unread: IO[bytes]) -> None:
    discarded = 0
    with suppress(ClientDisconnected, OSError, RuntimeError):
        while discarded < _MOST_BYTES_DISCARDED and (chunk := unread.read(64 * 1024)):
            discarded += len(chunk)
