"""The OpenAPI document, made from the routes' own schemas, and a page that shows it."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from flask import Blueprint, Response, jsonify, make_response, render_template
from marshmallow import Schema, fields
from marshmallow.validate import Regexp

from gateway.config import DEMO_LOGIN
from gateway.control.frame import PREFIX, Listing, Route
from gateway.merchants.settings import SharedSettings
from gateway.testing import __version__
from gateway.values.fields import (
    Amount,
    AmountInAnyCurrency,
    AmountText,
    Balance,
    Choice,
    Choices,
    Currency,
    JsonObject,
    Moment,
    TimeOfDay,
    TimeZone,
    Uuid,
)

if TYPE_CHECKING:
    from apispec import APISpec

_PROBLEMS = {
    "400": "The body is not JSON.",
    "401": "The admin token is missing or wrong.",
    "403": "The caller is not local, or is a page from another origin.",
    "404": "There is no such merchant or record.",
    "409": "The present state rules it out.",
    "413": "The body is larger than 1 MiB, or a file to import than 128 MiB.",
    "422": "A value is invalid.",
}
_PATH_EXAMPLES = {"login": DEMO_LOGIN, "id": "1"}
_AMOUNT: JsonObject = {"type": "string", "pattern": r"^[0-9]+(\.[0-9]{1,4})?$", "example": "25.00"}
_OWN_TYPES: dict[type, JsonObject] = {
    **dict.fromkeys((Amount, Balance, AmountText, AmountInAnyCurrency), _AMOUNT),
    Choices: {"type": "string"},
    Currency: {"type": "string", "pattern": "^[A-Z]{3}$"},
    Moment: {"type": "string", "format": "date-time"},
    Uuid: {"type": "string", "format": "uuid"},
    TimeOfDay: {"type": "string", "example": "16:00"},
    TimeZone: {"type": "string", "example": "America/New_York"},
}
# An answer always has all of its fields but these.
_OPTIONAL = {("Card", "number"), ("Problem", "errors")}
_POLICY = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'"


class FieldErrorSchema(Schema):
    field = fields.String()
    detail = fields.String()


class ProblemSchema(Schema):
    type = fields.String()
    title = fields.String()
    status = fields.Integer()
    detail = fields.String()
    errors = fields.List(fields.Nested(FieldErrorSchema))


def add_routes(
    blueprint: Blueprint, routes: Sequence[Route], settings: type[SharedSettings]
) -> None:
    described = cache(partial(document, routes, settings))

    @blueprint.get("/openapi.json")
    def openapi_document() -> Response:
        return jsonify(described())

    @blueprint.get("/", strict_slashes=False)
    def reference() -> Response:
        page = render_template("control/reference.html", api=described())
        return make_response(page, {"Content-Security-Policy": _POLICY})


def document(routes: Sequence[Route], settings: type[SharedSettings]) -> dict[str, Any]:
    from apispec import APISpec  # Only this page needs it, so start-up does not pay for it.
    from apispec.ext.marshmallow import MarshmallowPlugin

    plugin = MarshmallowPlugin()
    spec = APISpec(
        "Tenderbox control API",
        __version__,
        "3.0.3",
        plugins=[plugin],
        security=[{}, {"adminToken": []}],
    )

    def describe(_converter: object, field: fields.Field[Any], **_: object) -> JsonObject:
        if field.name and isinstance(field.parent, type(settings.schema())):
            help_text = settings.declarations()[field.name].help
            return _describe_field(field) | {"description": help_text}
        return _describe_field(field)

    assert plugin.converter is not None
    plugin.converter.add_attribute_function(describe)  # type: ignore[no-untyped-call]
    spec.components.security_scheme("adminToken", {"type": "http", "scheme": "bearer"})
    for status, description in _PROBLEMS.items():
        content = {"application/problem+json": {"schema": ProblemSchema}}
        spec.components.response(status, {"description": description, "content": content})
    for tag in dict.fromkeys(route.tag for route in routes):
        spec.tag({"name": tag})
    for route in routes:
        _add_operation(spec, route)
    described = spec.to_dict()
    inputs = {name for route in routes if route.body for name in _schema_names(route.body())}
    for name, schema in described["components"]["schemas"].items():
        if name not in inputs:  # An input's schema marks its own required fields.
            keys = schema["properties"]
            schema["required"] = [key for key in keys if (name, key) not in _OPTIONAL]
    return described


def _schema_names(schema: Schema) -> Iterator[str]:
    """Name a schema and those inside it, as the document does."""
    yield type(schema).__name__.removesuffix("Schema")
    for field in schema.fields.values():
        inner = field.inner if isinstance(field, fields.List) else field
        if isinstance(inner, fields.Nested):
            yield from _schema_names(inner.schema)


def _add_operation(spec: "APISpec", route: Route) -> None:
    parameters: list[JsonObject] = [
        {"in": "path", "name": name, "schema": {"type": "string"}, "example": _PATH_EXAMPLES[name]}
        for name in re.findall(r"<(\w+)>", route.path)
    ]
    if isinstance(route.answer, Listing):
        parameters.append({"in": "query", "schema": route.answer.query})
    success: JsonObject = {"description": route.status.phrase}
    if route.answer:
        success["content"] = {"application/json": {"schema": _answer(route.answer)}}
    operation: JsonObject = {
        "operationId": route.view.__name__,
        "summary": route.view.__doc__,
        "tags": [route.tag],
        "parameters": parameters,
        "responses": {str(route.status.value): success} | {status: status for status in _PROBLEMS},
    }
    if route.body:
        operation["requestBody"] = {"content": {"application/json": {"schema": route.body}}}
    if route.upload:
        parameters.append({"in": "query", "schema": route.upload})
        operation["requestBody"] = {"content": {"text/plain": {"schema": {"type": "string"}}}}
    path = PREFIX + route.path.replace("<", "{").replace(">", "}")
    spec.path(path, operations={route.method.lower(): operation})


def _answer(answer: type[Schema] | Listing) -> object:
    if not isinstance(answer, Listing):
        return answer
    properties = {
        "items": {"type": "array", "items": answer.item},
        "next": {"type": "string", "nullable": True, "description": "The next page's path."},
    }
    return {"type": "object", "required": ["items", "next"], "properties": properties}


def _describe_field(field: fields.Field[Any]) -> JsonObject:
    described = dict(_OWN_TYPES.get(type(field), {}))
    if isinstance(field, Choice):
        described["enum"] = list(field.choices)
    for validator in field.validators:
        if isinstance(validator, Regexp):  # JSON Schema's patterns are unanchored, and lack \Z.
            described["pattern"] = "^" + str(validator.regex.pattern).replace(r"\Z", "$")
    return described
