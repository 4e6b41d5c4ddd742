"""Paged lists, with cursors in both directions."""

import re
from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import islice

from marshmallow import ValidationError
from marshmallow.validate import Range

from gateway.store.columns import EPOCH, from_microseconds, to_microseconds
from gateway.store.documents import KindRepository, S
from gateway.store.repository import R
from gateway.values.fields import JsonObject, LenientSchema, Loaded, Parsed, Whole
from gateway.web.json_api import Reply

_CURSOR = re.compile(rb"([<>])([0-9]{1,18}):([0-9]{1,18})")


@dataclass(frozen=True, slots=True)
class Cursor:
    """A position in a list: the record just before the page, in the direction of travel."""

    id: int
    updated_at: datetime = EPOCH
    backwards: bool = False

    def __str__(self) -> str:
        microseconds = to_microseconds(self.updated_at)
        text = f"{'<' if self.backwards else '>'}{self.id}:{microseconds}"
        return urlsafe_b64encode(text.encode()).decode().rstrip("=")


class CursorField(Parsed[Cursor]):
    def parse(self, text: str) -> Cursor:
        with suppress(ValueError, OverflowError):
            if match := _CURSOR.fullmatch(urlsafe_b64decode(text + "===")):
                moment = from_microseconds(int(match[3]))
                return Cursor(int(match[2]), moment, backwards=match[1] == b"<")
        raise ValidationError("Give a cursor from an earlier page.")


class PageQuery(LenientSchema):
    limit = Whole(load_default=20, validate=Range(1, 100))
    cursor = CursorField()


def page_of_records(
    records: KindRepository[S],
    query: Loaded,
    render: Callable[[S], JsonObject],
    *,
    keep: Callable[[S], bool] | None = None,
    by: tuple[str, ...] = ("id",),
    **equal_to: object,
) -> Reply:
    cursor: Cursor | None = query.get("cursor")
    found = records.scan(
        by=by,
        beyond=tuple(getattr(cursor, name) for name in by) if cursor else None,
        ascending=bool(cursor and cursor.backwards),
        **equal_to,
    )
    return _page(filter(keep, found), query, render)


def page_of_list(
    newest_first: Sequence[R], query: Loaded, render: Callable[[R], JsonObject]
) -> Reply:
    found = list(newest_first)
    if cursor := query.get("cursor"):
        newer = [record for record in reversed(found) if record.id > cursor.id]
        found = newer if cursor.backwards else [each for each in found if each.id < cursor.id]
    return _page(found, query, render)


def _page(found: Iterable[R], query: Loaded, render: Callable[[R], JsonObject]) -> Reply:
    """Build one page from records that are ordered away from the cursor."""
    limit, cursor = query["limit"], query.get("cursor")
    items = list(islice(found, limit + 1))
    has_older, has_newer = len(items) > limit, cursor is not None
    items = items[:limit]
    if cursor and cursor.backwards:
        items, has_older, has_newer = items[::-1], has_newer, has_older

    def cursor_at(record: R, *, backwards: bool) -> str:
        return str(Cursor(record.id, getattr(record, "updated_at", EPOCH), backwards))

    body = {
        "items": [render(item) for item in items],
        "limit": limit,
        "next_cursor": cursor_at(items[-1], backwards=False) if items and has_older else None,
        "previous_cursor": cursor_at(items[0], backwards=True) if items and has_newer else None,
    }
    return Reply(200, body, f"a page of {len(items)} was listed")
