"""What every control route uses: declaring it, reading its request, writing its response."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from http import HTTPStatus
from typing import Any, TypeVar
from urllib.parse import urlencode

from flask import Response, abort, jsonify, request
from marshmallow import Schema, ValidationError, fields
from marshmallow.validate import Range
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from gateway.config import MAX_BODY_BYTES
from gateway.errors import Conflict, NotFound
from gateway.services.gateway import Stopping
from gateway.services.journal import log
from gateway.store.repository import Page, Paging
from gateway.values.fields import JsonObject, StrictSchema, Whole, field_errors, instance_of
from gateway.values.masking import Masker
from gateway.values.text import readable
from gateway.web.bodies import uploaded_file
from gateway.web.context import current_gateway

PREFIX = "/control/v1"
MERCHANT = "/merchants/<login>"
MAX_PAGE_SIZE = 1000
View = TypeVar("View", bound=Callable[..., object])


class Id(fields.String):
    """An id, which is a number inside and a string outside."""


class Readable(fields.String):
    """Text from the wire, shown as UTF-8 whatever bytes it came as."""

    def _serialize(self, value: str | None, *_: object, **__: object) -> str | None:
        return None if value is None else readable(value)


class ListQuery(StrictSchema):
    limit = Whole(load_default=50, validate=Range(1, MAX_PAGE_SIZE))
    before = Whole(validate=Range(min=1))


@dataclass(frozen=True)
class Listing:
    """A response that is a page of items. The view gets `paging`, and the query's filters."""

    item: type[Schema]
    query: type[ListQuery] = ListQuery


ResponseSchema = type[Schema] | Listing | None


@dataclass(frozen=True)
class Route:
    tag: str  # The OpenAPI document lists the route under this heading.
    method: str
    path: str
    view: Callable[..., object]
    answer: ResponseSchema
    body: type[Schema] | None = None
    upload: type[Schema] | None = None  # The body is a `file`, and this is the query's schema.
    creates: bool = False
    opens_merchant: bool = False
    as_typed: bool = False  # Whether masking leaves its body alone, as it does settings and keys.

    @property
    def status(self) -> HTTPStatus:
        if self.creates:
            return HTTPStatus.CREATED
        return HTTPStatus.OK if self.answer else HTTPStatus.NO_CONTENT

    def serve(self, **parts: str) -> tuple[Response, int]:
        arguments: dict[str, object] = dict(parts)
        if self.body:
            schema = instance_of(self.body)
            arguments["body"] = schema.load(_with_empty_objects(_read_json(), schema))
        if isinstance(self.answer, Listing):
            query = instance_of(self.answer.query).load(request.args.to_dict())
            arguments["paging"] = Paging(query.pop("limit"), query.pop("before", None))
            arguments |= query
        if self.opens_merchant:
            gateway, login = current_gateway(), str(arguments.pop("login"))
            with gateway.view(login) if self.method == "GET" else gateway.work(login) as work:
                if not self.as_typed:
                    arguments = Masker(work.merchant.digest).values(arguments)
                value = self.view(work, **arguments)
        elif self.upload:
            options = instance_of(self.upload).load(request.args.to_dict())
            with uploaded_file() as file:
                value = self.view(file=file, **arguments, **options)
        else:
            value = self.view(**arguments)
        return jsonify(_dump(self.answer, value)) if self.answer else Response(), self.status


class ControlRoutes:
    """The control routes of one module. A view returns what its `answer` schema is to dump."""

    def __init__(self, tag: str) -> None:
        self._tag = tag
        self.declared: list[Route] = []

    def add(
        self, method: str, path: str, answer: ResponseSchema, **options: Any
    ) -> Callable[[View], View]:
        """Declare a route with these `Route` options. Its view gets the path's parts and `body`."""

        def declare(view: View) -> View:
            self.declared.append(Route(self._tag, method, path, view, answer, **options))
            return view

        return declare

    def of_merchant(
        self, method: str, path: str, answer: ResponseSchema, **options: Any
    ) -> Callable[[View], View]:
        """Declare a route below a merchant's path. Its view gets that merchant's `UnitOfWork`."""
        return self.add(method, MERCHANT + path, answer, opens_merchant=True, **options)


def problem(status: int, detail: str, errors: list[dict[str, str]] | None = None) -> Response:
    title = HTTPStatus(status).phrase
    body: JsonObject = {"type": "about:blank", "title": title, "status": status, "detail": detail}
    response = jsonify(body | {"errors": errors} if errors else body)
    response.status_code = status
    response.mimetype = "application/problem+json"
    if status == HTTPStatus.UNAUTHORIZED:
        response.headers["WWW-Authenticate"] = "Bearer"
    return response


def problem_for(error: Exception) -> Response:
    match error:
        case ValidationError():
            found = [(".".join(map(str, keys)), text) for keys, text in field_errors(error)]
            errors = [{"field": name, "detail": text} for name, text in found]
            detail = " ".join(f"{name}: {text}".removeprefix(": ") for name, text in found)
            return problem(HTTPStatus.UNPROCESSABLE_ENTITY, detail, errors)
        case NotFound():
            return problem(HTTPStatus.NOT_FOUND, str(error))
        case Conflict(field=field):
            errors = [{"field": field, "detail": str(error)}] if field else []
            return problem(HTTPStatus.CONFLICT, str(error), errors)
        case Stopping():
            return problem(HTTPStatus.SERVICE_UNAVAILABLE, str(error))
        case HTTPException():
            response = problem(error.code or 500, error.description or error.name)
            response.headers.extend(item for item in error.get_headers() if item[0] == "Allow")
            return response
    log.error("The control API failed", exc_info=error)
    return problem(HTTPStatus.INTERNAL_SERVER_ERROR, "The emulator failed. Its log has the cause.")


def _dump(answer: type[Schema] | Listing, value: object) -> object:
    if not isinstance(answer, Listing):
        return instance_of(answer).dump(value)
    assert isinstance(value, Page)
    following = None
    if value.next_before is not None:
        arguments = request.args.to_dict() | {"before": str(value.next_before)}
        arguments.pop("wait", None)  # Only the first page waits.
        following = f"{request.script_root}{request.path}?{urlencode(arguments)}"
    return {"items": instance_of(answer.item).dump(value.items, many=True), "next": following}


def _with_empty_objects(sent: Any, expected: Schema | fields.Field[Any] | None) -> Any:
    """Put `{}` for each `[]` where an object is expected, since PHP writes the two alike."""
    match expected, sent:
        case Schema() | fields.Nested() | fields.Dict(), []:
            return {}
        case fields.Nested(schema=schema), dict():
            return _with_empty_objects(sent, schema)
        case fields.List(inner=inner), list():
            return [_with_empty_objects(item, inner) for item in sent]
        case Schema(load_fields=declared), dict():
            by_key = {field.data_key or name: field for name, field in declared.items()}
            return {key: _with_empty_objects(value, by_key.get(key)) for key, value in sent.items()}
    return sent


def _read_json() -> Any:
    """Read the body as JSON whatever its content type, so that a bare `curl -d` works."""
    request.max_content_length = MAX_BODY_BYTES + 1
    data = request.get_data()
    if len(data) > MAX_BODY_BYTES:
        raise RequestEntityTooLarge
    try:
        return json.loads(data, parse_float=Decimal) if data.strip() else {}
    except json.JSONDecodeError as error:
        abort(HTTPStatus.BAD_REQUEST, f"The body is not JSON: {error}.")
    except (ValueError, ArithmeticError, RecursionError):
        abort(HTTPStatus.BAD_REQUEST, "The body is not JSON in UTF-8 of a sensible size and depth.")
