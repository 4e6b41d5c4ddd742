"""The ground rules of the JSON faces' schemas."""

from collections.abc import Mapping
from typing import Any

from marshmallow import EXCLUDE, Schema, fields, pre_load
from werkzeug.datastructures import MultiDict


class LenientSchema(Schema):
    """Ignores unknown keys, and takes null as absent wherever null means nothing else."""

    error_messages = {"type": "Give an object."}  # noqa: RUF012

    class Meta:
        unknown = EXCLUDE

    @pre_load
    def _drop_nulls(self, data: Any, **_: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        nullable = {name for name, field in self.load_fields.items() if field.allow_none}
        return {key: value for key, value in data.items() if value is not None or key in nullable}


def load_query(schema: Schema, arguments: MultiDict[str, str]) -> Any:
    """A list is given by repeating its key."""
    given: dict[str, Any] = {}
    for name, field in schema.load_fields.items():
        key = field.data_key or name
        if values := [value for value in arguments.getlist(key) if value]:
            given[key] = values if isinstance(field, fields.List) else values[-1]
    return schema.load(given)
