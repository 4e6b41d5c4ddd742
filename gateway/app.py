"""The application factory."""

import logging
import sys
from collections.abc import Callable
from datetime import datetime
from importlib.resources import files

from flask import Flask, Response, request
from markupsafe import Markup
from werkzeug.exceptions import HTTPException, MethodNotAllowed, NotFound

from gateway import console, control
from gateway.authorize_net import xml
from gateway.authorize_net.transact import views as classic
from gateway.ccg import api as ccg
from gateway.config import Config
from gateway.gr4vy import api as gr4vy
from gateway.options import config_from_environment
from gateway.services.gateway import EXTENSION_NAME, system_time
from gateway.services.journal import log
from gateway.startup import open_gateway
from gateway.text import readable
from gateway.web import fault_responses
from gateway.web.bodies import discard_unread

_JSON_FACES = (gr4vy.api, ccg.api)


def create_app(
    config: Config | None = None,
    *,
    real_time: Callable[[], datetime] = system_time,
    background: bool = True,
) -> Flask:
    """Without `config`, the `TENDERBOX_*` variables apply. Raises `StartupError`.

    `background` starts the thread that sends queued posts.
    """
    config = config or config_from_environment()
    app = Flask(
        __name__,
        instance_path=str(config.instance.resolve()),
        template_folder=str(files("gateway.templates")),
        static_folder=None,
    )
    app.jinja_options = {"finalize": _shown, "trim_blocks": True, "lstrip_blocks": True}
    gateway = app.extensions[EXTENSION_NAME] = open_gateway(app, config, real_time)
    classic.install(app, gateway)
    app.register_blueprint(xml.blueprint)
    app.register_blueprint(control.blueprint)
    for face in _JSON_FACES:
        app.register_blueprint(face.blueprint)
    console.install(app)
    app.after_request(lambda response: fault_responses.spoil(fault_responses.ordered(), response))
    app.register_error_handler(NotFound, _unrouted)
    app.register_error_handler(MethodNotAllowed, _unrouted)
    _log_to_standard_error()
    if background:
        gateway.outbox.start()
    return app


def _unrouted(error: HTTPException) -> Response:
    """A request that matched no route belongs to no face, so its path has to tell."""
    for face in _JSON_FACES:
        if face.owns(request.path):
            return face.unrouted(error)
    is_api = request.path.startswith("/control/")
    return discard_unread(control.problem_for(error) if is_api else console.error_page(error))


def _shown(value: object) -> object:
    """Pages are UTF-8, whatever bytes a caller sent."""
    if isinstance(value, str) and not value.isascii():
        return Markup(readable(value)) if isinstance(value, Markup) else readable(value)
    return value


def _log_to_standard_error() -> None:
    if not log.hasHandlers():  # A program that embeds the app keeps its own logging.
        handler = logging.StreamHandler(sys.stderr)
        handler.setFormatter(logging.Formatter("%(asctime)s  %(message)s", "%H:%M:%S"))
        log.addHandler(handler)
        log.setLevel(logging.INFO)
