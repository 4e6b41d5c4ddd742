"""How the control API spells ids, times and text, and the query that every list takes."""

from datetime import UTC, datetime
from typing import Any

from marshmallow import ValidationError, fields
from marshmallow.validate import Range

from gateway.accounts.values import StrictSchema, Whole
from gateway.text import readable

MAX_PAGE_SIZE = 1000


class Id(fields.String):
    """A number inside, a string outside."""


class Moment(fields.Field[datetime]):
    """ISO 8601. Given without a zone, it is UTC."""

    def _serialize(self, value: datetime | None, attr: str | None, obj: Any, **_: Any) -> Any:
        if value is None:
            return None
        return value.astimezone(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")

    def _deserialize(self, value: Any, attr: str | None, data: Any, **_: Any) -> datetime:
        try:
            moment = datetime.fromisoformat(value.strip().upper())
        except (ValueError, AttributeError):
            raise ValidationError("Give a time such as 2012-01-15T12:00:00Z.") from None
        return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


class Readable(fields.String):
    """Text from the wire, which may not have been UTF-8."""

    def _serialize(self, value: str | None, attr: str | None, obj: Any, **_: Any) -> str | None:
        return None if value is None else readable(value)


class ListQuery(StrictSchema):
    limit = Whole(load_default=50, validate=Range(1, MAX_PAGE_SIZE))
    before = Whole(validate=Range(min=1))
