"""Reading a JSON request's body and query, and validating them with their schemas."""

from dataclasses import dataclass, field
from typing import Any

from flask import request
from marshmallow import Schema, ValidationError, fields

from gateway.errors import ApiError
from gateway.values.fields import Loaded, field_errors
from gateway.web import json_masking
from gateway.web.bodies import Unreadable, parse_json, read_body

_MAX_PROBLEMS = 20


@dataclass(slots=True, repr=False)  # No repr: the body may hold a card number.
class Received:
    body: object = field(default_factory=dict)
    has_stray_numbers: bool = False
    problem: Unreadable | None = None
    pairs: list[tuple[str, str]] = field(default_factory=list)  # For the journal.


def receive() -> Received:
    """Read and mask the request. Call this before locking, because a large body takes time."""
    received = Received(pairs=json_masking.journal_pairs(request.args.to_dict(), "?"))
    try:
        data = read_body(request.environ)
        sent = parse_json(data) if data.strip() else None
    except Unreadable as problem:
        received.problem = problem
        return received
    if sent is not None:
        masked = json_masking.without_stray_numbers(sent)
        received.body, received.has_stray_numbers = sent, masked != sent
        received.pairs += json_masking.journal_pairs(masked)
    return received


def load(schema: Schema, sent: Any, location: str = "body") -> Loaded:
    """Validate a body or query with its schema. Raises `ApiError`."""
    try:
        return dict(schema.load(sent))
    except ValidationError as error:
        problems = list(field_errors(error))[:_MAX_PROBLEMS]
        rejected = ApiError(400, problems[0][1], path=problems[0][0], location=location)
        rejected.problems = problems
        raise rejected from None


def load_query(schema: Schema, placeholders: json_masking.Placeholders) -> Loaded:
    """Validate the query string, in which a list is given by repeating its key."""
    given: Loaded = {}
    for name, declared in schema.load_fields.items():
        key = declared.data_key or name
        if values := [value for value in request.args.getlist(key) if value]:
            given[key] = values if isinstance(declared, fields.List) else values[-1]
    return load(schema, json_masking.without_stray_numbers(given, placeholders.of), "query")
