"""The control API's blueprint: the shared routes and the vendors', and who may call them."""

from collections.abc import Sequence
from http import HTTPStatus

from flask import Blueprint, Flask, Response, request

from gateway.control import deliveries, faults, ledger, logs, merchants, openapi, server
from gateway.control.frame import PREFIX, ControlRoutes, Route, problem, problem_for
from gateway.services.hooks import VendorHooks
from gateway.web.access import bearer_token, why_not_admin
from gateway.web.bodies import discard_unread
from gateway.web.context import current_caller, current_gateway
from gateway.web.payment_hosts import why_closed_to_this_browser

_OPEN_TO_ALL = {"control.health", "control.openapi_document", "control.reference"}


def all_routes(hooks: VendorHooks, vendors: Sequence[ControlRoutes]) -> list[Route]:
    shared = (
        server.routes,
        merchants.routes,
        merchants.routes_with_settings(hooks.settings),
        ledger.routes,
        faults.routes_with_vendors(hooks),
        faults.routes,
        logs.routes,
        deliveries.routes,
    )
    return [route for module in (*shared, *vendors) for route in module.declared]


def install(app: Flask, hooks: VendorHooks, vendors: Sequence[ControlRoutes]) -> None:
    blueprint = Blueprint("control", __name__, url_prefix=PREFIX)
    routes = all_routes(hooks, vendors)
    blueprint.before_request(_require_admin)
    blueprint.after_request(discard_unread)
    blueprint.register_error_handler(Exception, problem_for)
    for route in routes:
        name, methods = route.view.__name__, [route.method]
        blueprint.add_url_rule(route.path, name, route.serve, methods=methods, strict_slashes=False)
    openapi.add_routes(blueprint, routes, hooks.settings)
    app.register_blueprint(blueprint)


def _require_admin() -> Response | None:
    if request.endpoint != "control.health" and (refusal := why_closed_to_this_browser()):
        return problem(HTTPStatus.FORBIDDEN, refusal)
    if request.endpoint in _OPEN_TO_ALL:
        return None
    if _is_cross_origin():
        return problem(HTTPStatus.FORBIDDEN, "Pages from other origins may not call this API.")
    config = current_gateway().config
    bearer = bearer_token(request.environ)
    if refusal := why_not_admin(current_caller(), bearer, config):
        if config.admin_token:
            advice = "Send it as Authorization: Bearer <token>, or give a command --admin-token."
            return problem(HTTPStatus.UNAUTHORIZED, f"{refusal} {advice}")
        return problem(HTTPStatus.FORBIDDEN, refusal)
    return None


def _is_cross_origin() -> bool:
    origin = request.headers.get("Origin")
    if origin is not None and origin.partition("://")[2].lower() != request.host.lower():
        return True
    return request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin")
