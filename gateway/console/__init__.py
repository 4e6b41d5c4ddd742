"""The Merchant Interface. Views call the same services as the APIs, and hold no rules."""

from flask import Flask, redirect, url_for

from gateway.console import (  # noqa: F401  (importing a view registers its routes)
    cards,
    clock,
    download,
    faults,
    gift_cards,
    home,
    orders,
    sessions,
    settings,
    split_tenders,
    terminal,
    traffic,
    transactions,
    wallets,
)
from gateway.console.shell import PREFIX, blueprint, error_page

__all__ = ["error_page", "install"]


def install(app: Flask) -> None:
    sessions.install(app, PREFIX)
    app.register_blueprint(blueprint)
    app.add_url_rule("/", "root", lambda: redirect(url_for("console.entrance")))
