"""Calls to the gateway from this server."""

import json
from collections.abc import Iterator
from decimal import Decimal
from http.client import HTTPException
from itertools import count
from typing import Any
from urllib.request import Request, urlopen

from .account import GATEWAY, LOGIN, TRANSACTION_KEY

PAGE_SIZE = 1000
# These errors are answers: a transaction was refused, there is no such one, or a nonce is bad.
ANSWERS = ("E00027", "E00040", "E00076", "E00114", "E00115", "E00116", "E00117")


class GatewayError(Exception):
    """No usable answer came. The gateway may have done what it was asked, or it may not."""


def send(path: str, body: str | None, headers: dict[str, str]) -> bytes:
    request = Request(GATEWAY + path, None if body is None else body.encode(), headers)
    try:
        with urlopen(request, timeout=30) as reply:
            return bytes(reply.read())
    except (OSError, HTTPException) as error:
        raise GatewayError(f"{path}: {error!r}") from error


def call(name: str, **content: object) -> Any:
    """Make one call to the JSON API. Its keys must come in the schema's order, even in JSON."""
    credentials = {"name": LOGIN, "transactionKey": TRANSACTION_KEY}
    body = json.dumps({f"{name}Request": {"merchantAuthentication": credentials, **content}})
    data = send("/xml/v1/request.api", body, {"Content-Type": "application/json"})
    try:
        reply = json.loads(data.decode("utf-8-sig"), parse_float=Decimal)
        message = reply["messages"]["message"][0]
    except (ValueError, LookupError) as error:
        raise GatewayError(f"{name}: the reply cannot be read") from error
    if message["code"].startswith("E") and message["code"] not in ANSWERS:
        raise GatewayError(f"{name}: {message['text']}")
    return reply


def recent_transactions() -> Iterator[Any]:
    """List all that are unsettled, or have settled in the last 24 hours."""
    yield from all_pages("getUnsettledTransactionList")
    for batch in call("getSettledBatchList").get("batchList", []):
        yield from all_pages("getTransactionList", batchId=batch["batchId"])


def all_pages(name: str, **content: object) -> Iterator[Any]:
    for number in count(1):
        paging = {"limit": PAGE_SIZE, "offset": number}
        listed = call(name, **content, paging=paging).get("transactions", [])
        yield from listed
        if len(listed) < PAGE_SIZE:
            return
