"""A route that takes every HTTP method, for APIs that refuse a wrong one in their own words."""

from collections.abc import Callable

from flask import Blueprint, Response
from flask.blueprints import BlueprintSetupState
from werkzeug.routing import Rule


def route_any_method(blueprint: Blueprint, path: str, view: Callable[..., Response]) -> None:
    """Add a route that, unlike `Blueprint.route`'s, needs no list of methods."""
    endpoint = f"{blueprint.name}.{view.__name__}"

    def add_rule(state: BlueprintSetupState) -> None:
        state.app.url_map.add(Rule(path, endpoint=endpoint, strict_slashes=False))

    blueprint.record_once(add_rule)
    blueprint.endpoint(endpoint)(view)
