"""The console's cookie, which holds the CSRF token and proof of signing in."""

import hmac
from pathlib import Path

from flask import Flask, Request, current_app, request, session
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface
from flask_wtf.csrf import CSRFProtect

from gateway.console.frame import PREFIX
from gateway.store.instance_folder import persistent_secret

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
    session["admin"] = _proof(token)


def is_signed_in(token: str) -> bool:
    """Check the session against the admin token. Changing the token signs everyone out."""
    return hmac.compare_digest(session.get("admin", ""), _proof(token))


def _proof(token: str) -> str:
    return hmac.new(str(current_app.secret_key).encode(), token.encode(), "sha256").hexdigest()
