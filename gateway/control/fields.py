"""How the control API spells ids and text, and the query that every list takes."""

from typing import Any

from marshmallow import fields
from marshmallow.validate import Range

from gateway.fields import StrictSchema, Whole
from gateway.text import readable

MAX_PAGE_SIZE = 1000


class Id(fields.String):
    """A number inside, a string outside."""


class Readable(fields.String):
    """Text from the wire, which may not have been UTF-8."""

    def _serialize(self, value: str | None, attr: str | None, obj: Any, **_: Any) -> str | None:
        return None if value is None else readable(value)


class ListQuery(StrictSchema):
    limit = Whole(load_default=50, validate=Range(1, MAX_PAGE_SIZE))
    before = Whole(validate=Range(min=1))
