"""The Merchant Interface. Views call the same services as the APIs, and hold no rules."""

from flask import Flask, redirect, url_for

from gateway.authorize_net.console import (
    download,  # noqa: F401
    split_tenders,  # noqa: F401
    terminal,  # noqa: F401
    transactions,  # noqa: F401
)
from gateway.ccg import console as ccg_console  # noqa: F401
from gateway.console import (
    cards,  # noqa: F401
    clock,  # noqa: F401
    faults,  # noqa: F401
    home,  # noqa: F401
    logs,  # noqa: F401
    payments,  # noqa: F401
    sessions,
    settings,  # noqa: F401
)
from gateway.console.frame import PREFIX, blueprint, error_page
from gateway.gr4vy import console  # noqa: F401

__all__ = ["error_page", "install"]


def install(app: Flask) -> None:
    sessions.install(app, PREFIX)
    app.register_blueprint(blueprint)
    app.add_url_rule("/", "root", lambda: redirect(url_for("console.entrance")))
