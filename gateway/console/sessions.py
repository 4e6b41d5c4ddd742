"""The console's cookie, which holds the CSRF token and, after signing in, the session's id."""

import hmac
import secrets
from pathlib import Path

from flask import Flask, Request, current_app, request, session
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface
from flask_wtf.csrf import CSRFProtect

from gateway.console.frame import PREFIX
from gateway.services import admin_sessions
from gateway.store.instance_folder import persistent_secret
from gateway.web.context import current_gateway

csrf = CSRFProtect()


class ConsoleSessions(SecureCookieSessionInterface):
    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        """Open a session for console pages only, so that API calls do not pay for one."""
        return super().open_session(app, request) if request.path.startswith(PREFIX) else None

    def get_cookie_name(self, app: Flask) -> str:
        """Name the cookie by port, or a second Tenderbox on this host would share it."""
        port = request.host.rpartition(":")[2]
        return "tenderbox_console" + (f"_{port}" if port.isascii() and port.isdigit() else "")

    def get_cookie_path(self, app: Flask) -> str:
        return request.script_root + PREFIX


def install(app: Flask) -> None:
    app.secret_key = persistent_secret(Path(app.instance_path) / "session-key")
    app.session_interface = ConsoleSessions()
    app.config.update(
        SESSION_COOKIE_SAMESITE="Lax", WTF_CSRF_CHECK_DEFAULT=False, WTF_CSRF_TIME_LIMIT=None
    )
    csrf.init_app(app)


def sign_in(token: str) -> None:
    admin_sessions.end(current_gateway(), _digest(token))  # Sign out could no longer reach it.
    session["admin"] = secrets.token_urlsafe()
    admin_sessions.begin(current_gateway(), _digest(token))


def sign_out(token: str | None) -> None:
    """End the session on the server too, so that a copy of its cookie is worth nothing."""
    if token:
        admin_sessions.end(current_gateway(), _digest(token))
    session.clear()


def is_signed_in(token: str | None) -> bool:
    if not token or "admin" not in session:
        return False
    return admin_sessions.is_open(current_gateway(), _digest(token))


def _digest(token: str) -> str:
    """Hash the session's id with the admin token, so that changing the token signs everyone out."""
    key = f"{current_app.secret_key!s} {token}".encode()
    return hmac.new(key, session.get("admin", "").encode(), "sha256").hexdigest()
