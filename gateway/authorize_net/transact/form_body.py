"""From an HTTP request to ordered name/value pairs, whatever its content type says."""

import codecs
from urllib.parse import unquote_to_bytes
from wsgiref.types import WSGIEnvironment

from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.http import parse_options_header
from werkzeug.sansio.multipart import Data, Epilogue, Field, File, MultipartDecoder

from gateway.authorize_net.requests.request import Pair
from gateway.values.text import from_wire, to_wire
from gateway.web.bodies import Unreadable, read_body

MAX_FIELDS = 2000
_MAX_SLOW_ESCAPES = 20_000


def read_pairs(environ: WSGIEnvironment) -> list[Pair]:
    query = environ.get("QUERY_STRING", "").encode("latin-1", "replace")
    return decode(query, read_body(environ), environ.get("CONTENT_TYPE", ""))


def decode(query: bytes, body: bytes, content_type: str = "") -> list[Pair]:
    """List the query's pairs and then the body's, so that the body wins."""
    pairs = _multipart(body, content_type) if "multipart/" in content_type.lower() else None
    pairs = _urlencoded(query) + (pairs or _urlencoded(_without_file_marks(body)))
    if len(pairs) > MAX_FIELDS:
        raise _too_many_fields()
    return pairs


def _without_file_marks(body: bytes) -> bytes:
    """Undo what an editor adds to a request that is kept in a file."""
    if body.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        body = body.decode("utf-16", "replace").encode()
    return body.removeprefix(codecs.BOM_UTF8).rstrip(b"\r\n")


def _urlencoded(data: bytes) -> list[Pair]:
    pieces = list(filter(None, from_wire(data).replace("+", " ").split("&")))
    if len(pieces) > MAX_FIELDS:
        raise _too_many_fields()
    pairs, slow_escapes = [], 0
    for piece in pieces:
        name, _, value = piece.partition("=")
        try:
            pairs.append((_unescape(name), _unescape(value)) if "%" in piece else (name, value))
        except UnicodeDecodeError:  # A broken escape stays as it was typed.
            if (slow_escapes := slow_escapes + piece.count("%")) > _MAX_SLOW_ESCAPES:
                raise Unreadable(
                    "the request has thousands of % signs, and not all are escapes"
                ) from None
            name, value = (from_wire(unquote_to_bytes(to_wire(each))) for each in (name, value))
            pairs.append((name, value))
    return pairs


def _unescape(text: str) -> str:
    """Decode percent escapes by rewriting them as Python's, which is far faster than `unquote`."""
    escaped = to_wire(text).replace(b"\\", b"\\\\").replace(b"%", b"\\x")
    return from_wire(escaped.decode("unicode_escape").encode("latin-1"))


def _multipart(body: bytes, content_type: str) -> list[Pair] | None:
    """Decode a multipart body, as PHP's curl sends for an array. None if it is not one."""
    boundary = parse_options_header(content_type)[1].get("boundary", "")
    parts: list[tuple[str, bytearray]] = []
    try:
        decoder = MultipartDecoder(boundary.encode("ascii"), max_parts=MAX_FIELDS)
        decoder.receive_data(body)
        decoder.receive_data(None)
        while not isinstance(event := decoder.next_event(), Epilogue):
            if isinstance(event, Field | File):
                parts.append((event.name or "", bytearray()))
            elif isinstance(event, Data):
                parts[-1][1].extend(event.data)
    except RequestEntityTooLarge:
        raise _too_many_fields() from None
    except ValueError:
        return None
    return [(name, from_wire(bytes(value))) for name, value in parts]


def _too_many_fields() -> Unreadable:
    return Unreadable(f"the request has more than {MAX_FIELDS} fields")
