"""The application factory."""

import logging
import sys
from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial
from importlib.resources import files

from flask import Flask, Response, request
from markupsafe import Markup
from werkzeug.exceptions import HTTPException, MethodNotAllowed, NotFound

from gateway.config import Config
from gateway.config.options import config_from_environment
from gateway.console import blueprint as console
from gateway.control import blueprint as control
from gateway.control.frame import problem_for
from gateway.services import worker
from gateway.services.gateway import system_time
from gateway.services.hooks import combine
from gateway.services.journal import log
from gateway.services.startup import open_gateway
from gateway.store import engines
from gateway.values.masking import mask_log_record
from gateway.values.text import readable
from gateway.vendor_interface import Vendor
from gateway.vendors import VENDORS
from gateway.web.bodies import discard_unread
from gateway.web.context import EXTENSION_NAME
from gateway.web.hosts import AnyHostFlask


def create_app(
    config: Config | None = None,
    *,
    real_time: Callable[[], datetime] = system_time,
    background: bool = True,
    vendors: Sequence[Vendor] = VENDORS,
) -> Flask:
    """Create the application. Raises `StartupError`.

    Without `config`, the `TENDERBOX_*` variables apply. `background` starts the thread that sends
    queued posts.
    """
    config = config or config_from_environment()
    app = AnyHostFlask(
        __name__,
        instance_path=str(config.instance.resolve()),
        template_folder=str(files("gateway.templates")),
        static_folder=None,
    )
    app.jinja_options = {"finalize": _as_utf8, "trim_blocks": True, "lstrip_blocks": True}
    hooks = combine([vendor.hooks for vendor in vendors])
    gateway = open_gateway(config, engines.connect(app, config), hooks, real_time)
    app.extensions[EXTENSION_NAME] = gateway
    for vendor in vendors:
        for blueprint in vendor.blueprints:
            app.register_blueprint(blueprint)
    control.install(app, hooks, [routes for vendor in vendors for routes in vendor.control])
    console.install(app, [vendor.console for vendor in vendors])
    for error in (NotFound, MethodNotAllowed):
        app.register_error_handler(error, partial(_answer_unrouted, vendors))
    _set_up_logging()
    if background:
        worker.start(gateway)
    return app


def _answer_unrouted(vendors: Sequence[Vendor], error: HTTPException) -> Response:
    """Answer a request that matched no route, in the error format of the API that has its path."""
    for vendor in vendors:
        if vendor.answer_unrouted and (response := vendor.answer_unrouted(error)):
            return response
    is_api = request.path.startswith("/control/")
    return discard_unread(problem_for(error) if is_api else console.error_page(error))


def _as_utf8(value: object) -> object:
    """Convert a template's value to valid UTF-8, whatever bytes the caller sent."""
    if isinstance(value, str) and not value.isascii():
        return Markup(readable(value)) if isinstance(value, Markup) else readable(value)
    return value


def _set_up_logging() -> None:
    # Flask's and Uvicorn's errors can quote a request too.
    for name in (log.name, __name__, "uvicorn.error"):
        logging.getLogger(name).addFilter(mask_log_record)
    if not log.hasHandlers():  # A program that embeds the app keeps its own logging.
        handler = logging.StreamHandler(sys.stderr)
        handler.setFormatter(logging.Formatter("%(asctime)s  %(message)s", "%H:%M:%S"))
        log.addHandler(handler)
        log.setLevel(logging.INFO)
