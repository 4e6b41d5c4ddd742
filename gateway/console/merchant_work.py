"""The unit of work of a request whose URL names a merchant.

Such a view takes `work` in place of `login`. A GET only reads. A POST locks the merchant, and
commits before the response is sent, unless the view raises.
"""

from contextlib import ExitStack

from flask import g, request, session

from gateway.values.masking import Masker
from gateway.web.context import current_gateway


def begin_work() -> None:
    arguments = request.view_args or {}
    if "login" not in arguments or request.method == "OPTIONS":
        return
    gateway, login = current_gateway(), arguments.pop("login")
    opened = gateway.work(login) if request.method == "POST" else gateway.view(login)
    g.open_work = ExitStack()
    arguments["work"] = g.open_work.enter_context(opened)
    g.login, g.masker = login, Masker(arguments["work"].merchant.digest)
    if session.get("login") != login:
        session["login"] = login


def commit_work() -> None:
    """Commit, and unlock the merchant. A view that calls a shop must call this first."""
    g.pop("open_work", ExitStack()).close()


def roll_back_work(error: Exception) -> None:
    g.pop("open_work", ExitStack()).__exit__(type(error), error, error.__traceback__)
