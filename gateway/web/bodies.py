"""Request bodies: reading one within the limits, and draining one that was not read."""

import json
import re
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from typing import IO
from wsgiref.types import WSGIEnvironment

from flask import Response, request
from werkzeug.exceptions import ClientDisconnected, RequestEntityTooLarge
from werkzeug.wsgi import get_content_length, get_input_stream

from gateway.config import MAX_BODY_BYTES, MAX_UPLOAD_BYTES, UPLOAD_PATH
from gateway.errors import KeyPath
from gateway.values.text import capitalized, is_storable

MAX_DEPTH = 64
MAX_VALUES = 10_000
_MAX_BYTES_DISCARDED = 64 * 1024 * 1024
_JSON_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
_WAS_READ = "tenderbox.body_was_read"

_ObjectHook = Callable[[list[tuple[str, object]]], object]


class Unreadable(Exception):
    """A body that cannot be read. The message is a clause for the journal."""

    def __init__(self, message: str, path: KeyPath = ()) -> None:
        super().__init__(message)
        self.path = path

    @property
    def sentence(self) -> str:
        return capitalized(str(self))


def is_upload(environ: WSGIEnvironment) -> bool:
    path = environ.get("PATH_INFO", "").removesuffix("/")
    return bool(environ["REQUEST_METHOD"] == "POST" and path.endswith(UPLOAD_PATH))


@contextmanager
def uploaded_file() -> Iterator[IO[bytes]]:
    """Open the request's body as a seekable file, or the first file of a form (`curl -F`)."""
    request.max_content_length = MAX_UPLOAD_BYTES + 1
    with tempfile.TemporaryFile() as file:
        try:
            is_form = request.mimetype == "multipart/form-data"
            sent = [each.stream for each in request.files.values()] if is_form else [request.stream]
            for stream in sent[:1]:
                shutil.copyfileobj(stream, file)
            if file.tell() > MAX_UPLOAD_BYTES:
                raise RequestEntityTooLarge
        except RequestEntityTooLarge:
            advice = f"A file may have {MAX_UPLOAD_BYTES // 2**20} MiB at most. Split it."
            raise RequestEntityTooLarge(advice) from None
        yield file


def read_body(environ: WSGIEnvironment) -> bytes:
    declared = get_content_length(environ)
    if declared is not None and declared > MAX_BODY_BYTES:
        raise _too_many_bytes()
    stream = get_input_stream(environ)
    wanted = MAX_BODY_BYTES + 1 if declared is None else declared
    body = b""
    try:
        while len(body) < wanted and (chunk := stream.read(wanted - len(body))):
            body += chunk
    except (ClientDisconnected, OSError, RuntimeError):
        raise Unreadable("the connection broke before the body was complete") from None
    if len(body) > MAX_BODY_BYTES:
        raise _too_many_bytes()
    if declared and len(body) < declared:  # Half a request could be half an amount.
        raise Unreadable("the body is shorter than its Content-Length")
    environ[_WAS_READ] = True
    return body


def parse_json(data: bytes, make_object: _ObjectHook = dict) -> object:
    """Parse JSON in any of its encodings, with or without a BOM. Fractions are `Decimal`s."""
    try:
        text = data.decode(json.detect_encoding(data), "surrogatepass")
        _require_few_values(text)
        document = json.loads(
            text, parse_float=Decimal, parse_constant=_refuse_nan, object_pairs_hook=make_object
        )
    except json.JSONDecodeError as error:
        raise Unreadable(f"the body is not JSON: {error}") from None
    except RecursionError:
        raise too_deep() from None
    except UnicodeDecodeError:
        raise Unreadable("the body is not JSON in UTF-8") from None
    except (ValueError, ArithmeticError):
        raise Unreadable("the body holds a number that cannot be read") from None
    _check_values(document)
    return document


def too_deep() -> Unreadable:
    return Unreadable(f"the body is nested more than {MAX_DEPTH} deep")


def too_many_values() -> Unreadable:
    return Unreadable(f"the body has more than {MAX_VALUES} values")


def _require_few_values(text: str) -> None:
    """Refuse what plainly has too many values before building them, which costs far more."""

    def has_too_many(text: str) -> bool:
        return max(text.count(","), text.count("]") + text.count("}")) > MAX_VALUES

    if has_too_many(text) and has_too_many(_JSON_STRING.sub("", text)):
        raise too_many_values()


def _refuse_nan(name: str) -> None:
    raise ValueError(name)


def _check_values(document: object) -> None:
    waiting: list[tuple[KeyPath, object]] = [((), document)]
    for path, value in waiting:
        if isinstance(value, dict | list):
            if len(path) >= MAX_DEPTH:
                raise too_deep()
            if len(waiting) + len(value) > MAX_VALUES:
                raise too_many_values()
            members = value.items() if isinstance(value, dict) else enumerate(value)
            waiting += [((*path, key), inner) for key, inner in members]
            value = "".join(value) if isinstance(value, dict) else ""
        if isinstance(value, str) and not is_storable(value):
            raise Unreadable("the body holds a character that is not text", path)


def _too_many_bytes() -> Unreadable:
    return Unreadable(f"the body is larger than {MAX_BODY_BYTES // 1024 // 1024} MiB")


def discard_unread(response: Response) -> Response:
    """Drain the rest of the request's body; if it is oversized, after sending the response.

    The server closes a connection whose body is unread. A client that is still sending, or that
    reuses the connection, would then see a broken pipe instead of its answer.
    """
    length = request.content_length
    has_body = length is not None or "Transfer-Encoding" in request.headers
    if not has_body or _WAS_READ in request.environ:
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
        while discarded < _MAX_BYTES_DISCARDED and (chunk := unread.read(64 * 1024)):
            discarded += len(chunk)
