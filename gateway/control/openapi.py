"""The OpenAPI document, made from the routes' own schemas, and a page that shows it."""

import re
from functools import cache
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from flask import Response, jsonify, make_response, render_template
from marshmallow import Schema, fields
from marshmallow.validate import Regexp

from gateway.authorize_net.settings import DECLARATIONS, SettingsSchema
from gateway.config import DEMO_LOGIN
from gateway.control.frame import CALLS, PREFIX, Call, Listing, blueprint
from gateway.fields import Amount, Choice, Currency, Moment, TimeOfDay, TimeZone, Uuid

if TYPE_CHECKING:
    from apispec import APISpec

_PROBLEMS = {
    "400": "The body is not JSON.",
    "401": "The admin token is missing or wrong.",
    "403": "The caller is not local, or is a page from another origin.",
    "404": "There is no such merchant or record.",
    "409": "The present state rules it out.",
    "413": "The body is larger than 1 MiB.",
    "422": "A value is invalid.",
}
# The modules.
_TAGS = ("Merchants", "Ledger", "Faults", "Logs", "Gift cards", "Orders", "Wallets")
_TAG_OF = {"gateway.gr4vy.control": "gift_cards", "gateway.ccg.control": "wallets"}
_PATH_PARAMETERS = {"login": DEMO_LOGIN, "id": "1"}
_OWN_TYPES: dict[type, dict[str, Any]] = {
    Amount: {"type": "string", "pattern": r"^[0-9]+(\.[0-9]{1,2})?$", "example": "25.00"},
    Currency: {"type": "string", "pattern": "^[A-Z]{3}$"},
    Moment: {"type": "string", "format": "date-time"},
    Uuid: {"type": "string", "format": "uuid"},
    TimeOfDay: {"type": "string", "example": "16:00"},
    TimeZone: {"type": "string", "example": "America/New_York"},
}
# An answer always has all of its fields but these.
_OPTIONAL = {("Card", "number"), ("Problem", "errors")}


class FieldErrorSchema(Schema):
    field = fields.String()
    detail = fields.String()


class ProblemSchema(Schema):
    type = fields.String()
    title = fields.String()
    status = fields.Integer()
    detail = fields.String()
    errors = fields.List(fields.Nested(FieldErrorSchema))


@blueprint.get("/openapi.json")
def openapi_document() -> Response:
    return jsonify(document())


@blueprint.get("/", strict_slashes=False)
def reference() -> Response:
    response = make_response(render_template("control/reference.html", api=document()))
    response.headers["Content-Security-Policy"] = (
        "default-src 'none'; style-src 'self'; img-src 'self'"
    )
    return response


@cache
def document() -> dict[str, Any]:
    from apispec import APISpec  # Only this page needs it, so start-up does not pay for it.
    from apispec.ext.marshmallow import MarshmallowPlugin

    plugin = MarshmallowPlugin()
    spec = APISpec(
        "Tenderbox control API",
        version("tenderbox"),
        "3.0.3",
        plugins=[plugin],
        security=[{}, {"adminToken": []}],
    )
    assert plugin.converter is not None
    plugin.converter.add_attribute_function(_describe_field)  # type: ignore[no-untyped-call]
    spec.components.security_scheme("adminToken", {"type": "http", "scheme": "bearer"})
    for status, description in _PROBLEMS.items():
        content = {"application/problem+json": {"schema": ProblemSchema}}
        spec.components.response(status, {"description": description, "content": content})
    for tag in _TAGS:
        spec.tag({"name": tag})
    for call in CALLS:
        _add_call(spec, call)
    described = spec.to_dict()
    taken_as_input = {"Match", "Customer"} | {
        call.body.__name__.removesuffix("Schema") for call in CALLS if call.body
    }
    for name, schema in described["components"]["schemas"].items():
        if name not in taken_as_input:
            schema["required"] = [
                key for key in schema["properties"] if (name, key) not in _OPTIONAL
            ]
    return described


def _add_call(spec: "APISpec", call: Call) -> None:
    parameters: list[dict[str, Any]] = [
        {
            "in": "path",
            "name": name,
            "schema": {"type": "string"},
            "example": _PATH_PARAMETERS[name],
        }
        for name in re.findall(r"<(\w+)>", call.path)
    ]
    success: dict[str, Any] = {"description": call.status.phrase}
    if call.answer:
        success["content"] = {"application/json": {"schema": _answer(call.answer)}}
    operation: dict[str, Any] = {
        "operationId": call.view.__name__,
        "summary": call.view.__doc__,
        "tags": [
            _TAG_OF.get(call.view.__module__, call.view.__module__.rpartition(".")[2])
            .capitalize()
            .replace("_", " ")
        ],
        "parameters": parameters + ([{"in": "query", "schema": call.query}] if call.query else []),
        "responses": {str(call.status.value): success} | {status: status for status in _PROBLEMS},
    }
    if call.body:
        operation["requestBody"] = {"content": {"application/json": {"schema": call.body}}}
    path = PREFIX + call.path.replace("<", "{").replace(">", "}")
    spec.path(path, operations={call.method.lower(): operation})


def _answer(answer: type[Schema] | Listing) -> Any:
    if not isinstance(answer, Listing):
        return answer
    properties = {
        "items": {"type": "array", "items": answer.item},
        "next": {"type": "string", "nullable": True, "description": "The next page's path."},
    }
    return {"type": "object", "required": ["items", "next"], "properties": properties}


def _describe_field(_converter: Any, field: fields.Field[Any], **_: Any) -> dict[str, Any]:
    described = dict(_OWN_TYPES.get(type(field), {}))
    if isinstance(field, Choice):
        described["enum"] = list(field.choices)
    for validator in field.validators:
        if isinstance(validator, Regexp):  # JSON Schema's patterns are unanchored, and lack \Z.
            described["pattern"] = "^" + str(validator.regex.pattern).replace(r"\Z", "$")
    if field.name and isinstance(field.parent, SettingsSchema):
        described["description"] = DECLARATIONS[field.name].help
    return described
