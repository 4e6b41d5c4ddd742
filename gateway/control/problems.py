"""Errors as RFC 9457 problems."""

from http import HTTPStatus

from flask import Response, jsonify
from marshmallow import ValidationError
from werkzeug.exceptions import HTTPException

from gateway.errors import Conflict, NotFound
from gateway.fields import Loaded, field_errors
from gateway.services.journal import log


def problem(status: int, detail: str, errors: list[dict[str, str]] | None = None) -> Response:
    body: Loaded = {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "detail": detail,
    }
    if errors:
        body["errors"] = errors
    response = jsonify(body)
    response.status_code = status
    response.mimetype = "application/problem+json"
    if status == HTTPStatus.UNAUTHORIZED:
        response.headers["WWW-Authenticate"] = "Bearer"
    return response


def problem_for(error: Exception) -> Response:
    match error:
        case ValidationError():
            errors = [
                {"field": ".".join(map(str, keys)), "detail": text}
                for keys, text in field_errors(error)
            ]
            detail = " ".join(
                f"{each['field']}: {each['detail']}".removeprefix(": ") for each in errors
            )
            return problem(HTTPStatus.UNPROCESSABLE_ENTITY, detail, errors)
        case NotFound():
            return problem(HTTPStatus.NOT_FOUND, str(error))
        case Conflict(field=field):
            errors = [{"field": field, "detail": str(error)}] if field else []
            return problem(HTTPStatus.CONFLICT, str(error), errors)
        case HTTPException():
            response = problem(error.code or 500, error.description or error.name)
            response.headers.extend(item for item in error.get_headers() if item[0] == "Allow")
            return response
    log.error("The control API failed", exc_info=error)
    return problem(HTTPStatus.INTERNAL_SERVER_ERROR, "The emulator failed. Its log has the cause.")
