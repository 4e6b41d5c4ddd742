"""Plain HTTP to one server, never through a proxy."""

from __future__ import annotations

import http.client
import json
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import IO, Any
from urllib.parse import urlencode, urlsplit

from .connections import Connections

DEFAULT_TIMEOUT_SECONDS = 30.0
_UPLOAD_TIMEOUT_SECONDS = 3600.0
LONGEST_WAIT_SECONDS = 60  # The server lets a list wait no longer.


class TenderboxError(Exception):
    """The server refused a call or could not be reached. `status` is None when no answer came."""

    errors: Sequence[Mapping[str, str]] = ()  # Each has the `field` and `detail` of a wrong value.

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class Transport:
    def __init__(self, url: str, admin_token: str | None) -> None:
        self.url = (url if "://" in url else f"http://{url}").strip().rstrip("/")
        try:
            parts = self._parts = urlsplit(self.url)
            valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            valid = False
        if not valid:
            raise TenderboxError(f"{url!r} is not a server's URL, such as http://127.0.0.1:8295.")
        self._authorization = {"Authorization": f"Bearer {admin_token}"} if admin_token else {}
        secure = parts.scheme == "https"
        connect = http.client.HTTPSConnection if secure else http.client.HTTPConnection
        self._connections = Connections(partial(connect, parts.netloc))

    def control(
        self, method: str, path: str, body: object = None, timeout: float = DEFAULT_TIMEOUT_SECONDS
    ) -> Any:
        data = None if body is None else json.dumps(body, default=_as_text).encode()
        headers = {"Content-Type": "application/json", **self._authorization}
        answer = self.send(method, f"/control/v1{path}", data, headers, timeout)
        try:
            return json.loads(answer) if answer else None
        except ValueError:
            raise TenderboxError(f"What answers at {self.url} is not Tenderbox.", 200) from None

    def upload(self, path: str, file: IO[bytes]) -> Any:
        """Post a file to the control API, without reading it into memory."""
        headers = {"Content-Type": "text/plain", **self._authorization}
        if size := os.fstat(file.fileno()).st_size:  # A pipe has none, and is sent in chunks.
            headers["Content-Length"] = str(size)
        url = f"/control/v1{path}"
        return json.loads(self.exchange("POST", url, file, headers, _UPLOAD_TIMEOUT_SECONDS)[0])

    def items(
        self, path: str, page_size: int = 1000, filters: Mapping[str, object] | None = None
    ) -> Iterator[Any]:
        """Yield every item of a control API list, newest first, loading a page at a time."""
        given = {name: value for name, value in (filters or {}).items() if value is not None}
        query = urlencode({"limit": page_size, **given})
        timeout = DEFAULT_TIMEOUT_SECONDS + (LONGEST_WAIT_SECONDS if "wait" in given else 0)
        while query:
            page = self.control("GET", f"{path}?{query}", timeout=timeout)
            yield from page["items"]
            query = urlsplit(page["next"] or "").query

    def send(
        self, method: str, path: str, body: bytes | None, headers: Mapping[str, str], timeout: float
    ) -> bytes:
        return self.exchange(method, path, body, headers, timeout)[0]

    def exchange(
        self,
        method: str,
        path: str,
        body: bytes | IO[bytes] | None,
        headers: Mapping[str, str],
        timeout: float,
    ) -> tuple[bytes, http.client.HTTPMessage]:
        try:
            with self._connections.borrowed(timeout) as connection:
                connection.request(method, self._parts.path + path, body, headers)
                response = connection.getresponse()
                answer = response.read()
        except (OSError, http.client.HTTPException) as error:
            cause = getattr(error, "strerror", None) or repr(error)
            advice = " Is it running?" if isinstance(error, ConnectionRefusedError) else ""
            problem = f"No whole answer came from {self.url}: {cause}.{advice}"
            raise TenderboxError(problem) from error
        if response.status >= 300:
            refusal = TenderboxError(_error_detail(response.status, answer), response.status)
            with suppress(ValueError, KeyError, TypeError):
                refusal.errors = json.loads(answer)["errors"]
            raise refusal
        return answer, response.headers


def _error_detail(status: int, answer: bytes) -> str:
    try:
        return str(json.loads(answer)["detail"])
    except (ValueError, KeyError, TypeError):
        if answer.startswith(b"Tenderbox"):  # The server's own refusals are in plain text.
            return answer.decode(errors="replace").strip()
        return f"The server answered with HTTP status {status}."


def _as_text(value: object) -> object:
    if isinstance(value, (set, frozenset)):
        return sorted(value)
    return value.isoformat() if isinstance(value, datetime) else str(value)
