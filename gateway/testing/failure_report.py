"""What a failed test's report says about the requests that reached the server."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .client import Merchant, Server
from .records import parse_moment
from .transport import TenderboxError

_MAX_LINES = 50  # A merchant's journal and its deliveries each get this many.


def sections(
    server: Server, merchants: Sequence[Merchant], since: float
) -> Iterator[tuple[str, str]]:
    """Yield each section's title and text. `since` is when the test began, as a Unix time."""
    strays = _requests_with_an_unknown_login(server, since)
    for merchant in merchants:
        yield f"Tenderbox journal of {merchant.login}", _journal_of(merchant, bool(strays))
    if strays:
        yield "Tenderbox requests that named an unknown login during this test", "\n".join(strays)


def _requests_with_an_unknown_login(server: Server, since: float) -> list[str]:
    try:
        entries = server.unknown_requests()
    except TenderboxError:
        return []
    return [
        f"login {entry.raw['login']!r}: {entry}"
        for entry in entries
        if parse_moment(entry.raw["created_at"]).timestamp() >= since
    ]


def _journal_of(merchant: Merchant, has_strays: bool) -> str:
    try:
        records = [*merchant.latest_journal(_MAX_LINES), *merchant.deliveries()[-_MAX_LINES:]]
    except TenderboxError as error:
        return f"It could not be read. {error}"
    if records:
        return "\n".join(map(str, records))
    if has_strays:
        return "No request named this login, but some named another. They are listed below."
    return f"No request reached it. Does the shop use {merchant.gateway_url} and this login?"
