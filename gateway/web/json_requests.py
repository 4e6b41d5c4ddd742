"""Reading a JSON request's body and query, and validating them with their schemas."""

from typing import Any

from flask import request
from marshmallow import Schema, ValidationError, fields

from gateway.errors import ApiError
from gateway.values.fields import Loaded, field_errors
from gateway.web.bodies import parse_json, read_body

_MAX_PROBLEMS = 20


def read_json() -> object:
    """Read the request's body. An empty one counts as an empty object. Raises `Unreadable`."""
    data = read_body(request.environ)
    sent = parse_json(data) if data.strip() else None
    return {} if sent is None else sent


def load(schema: Schema, sent: Any, location: str = "body") -> Loaded:
    """Validate a body or query with its schema. Raises `ApiError`."""
    try:
        return dict(schema.load(sent))
    except ValidationError as error:
        problems = list(field_errors(error))[:_MAX_PROBLEMS]
        rejected = ApiError(400, problems[0][1], path=problems[0][0], location=location)
        rejected.problems = problems
        raise rejected from None


def load_query(schema: Schema) -> Loaded:
    """Validate the query string, in which a list is given by repeating its key."""
    given: Loaded = {}
    for name, declared in schema.load_fields.items():
        key = declared.data_key or name
        if values := [value for value in request.args.getlist(key) if value]:
            given[key] = values if isinstance(declared, fields.List) else values[-1]
    return load(schema, given, "query")
