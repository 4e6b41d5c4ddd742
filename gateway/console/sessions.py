"""The console's cookie, which holds the CSRF token and proof of signing in."""

import hmac
from pathlib import Path

from flask import Flask, Request, current_app, request, session
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface
from flask_wtf.csrf import CSRFProtect

from gateway.instance_folder import persistent_secret

csrf = CSRFProtect()


class ConsoleSessions(SecureCookieSessionInterface):
    def __init__(self, prefix: str) -> None:
        self._prefix = prefix

    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        """The APIs have no use for a session, and should not pay for one."""
        return super().open_session(app, request) if request.path.startswith(self._prefix) else None

    def get_cookie_name(self, app: Flask) -> str:
        """Cookies ignore ports, so a shop or a second Tenderbox on this host would share one."""
        port = request.host.rpartition(":")[2]
        return (
            f"tenderbox_console_{port}"
            if port.isascii() and port.isdigit()
            else "tenderbox_console"
        )

    def get_cookie_path(self, app: Flask) -> str:
        return request.script_root + self._prefix


def install(app: Flask, prefix: str) -> None:
    app.secret_key = persistent_secret(Path(app.instance_path) / "session-key")
    app.session_interface = ConsoleSessions(prefix)
    app.config.update(
        SESSION_COOKIE_SAMESITE="Lax", WTF_CSRF_CHECK_DEFAULT=False, WTF_CSRF_TIME_LIMIT=None
    )
    csrf.init_app(app)


def sign_in(token: str) -> None:
    session["admin"] = _proof(token)


def is_signed_in(token: str) -> bool:
    """A change of the admin token signs everyone out."""
    return hmac.compare_digest(session.get("admin", ""), _proof(token))


def _proof(token: str) -> str:
    return hmac.new(str(current_app.secret_key).encode(), token.encode(), "sha256").hexdigest()
