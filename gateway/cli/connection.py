"""How a command finds a running server, and a merchant on it."""

import os
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any

import click

from gateway.config import DEFAULT_PORT, DEMO_LOGIN
from gateway.config.options import variable_of
from gateway.testing.transport import TenderboxError

if TYPE_CHECKING:
    from gateway.testing.client import Server

Command = Callable[..., None]

_NAME_THE_SERVER = "If it is elsewhere, as it is under tenderbox run, give its address with --url."


def option_with_variable(flag: str, help: str, **settings: Any) -> Callable[[Command], Command]:
    return click.option(flag, envvar=variable_of(flag), show_envvar=True, help=help, **settings)


def pass_server(command: Command) -> Command:
    """Give a command the options that name a server, and pass it that server."""

    @option_with_variable(
        "--url", f"The server. By default, 127.0.0.1 on TENDERBOX_PORT or {DEFAULT_PORT}."
    )
    @option_with_variable("--admin-token", "Its token, if it has one.")
    @wraps(command)
    def connect(url: str | None, admin_token: str | None, **options: object) -> None:
        from gateway.testing.client import Server

        port = os.environ.get("TENDERBOX_PORT") or DEFAULT_PORT
        try:
            command(Server(url or f"http://127.0.0.1:{port}", admin_token), **options)
        except TenderboxError as error:
            if not _found_no_server(error):
                raise
            raise click.ClickException(f"{error} {_NAME_THE_SERVER}") from None

    return connect


def _found_no_server(error: BaseException | None) -> bool:
    """Tell whether connecting failed. A server that hangs up, or is slow, has been found."""
    while isinstance(error, TenderboxError):
        error = error.__cause__
    is_found = isinstance(error, ConnectionResetError | BrokenPipeError | TimeoutError)
    return isinstance(error, OSError) and not is_found


def pass_merchant(command: Command) -> Command:
    """Give a command the options that name a merchant, and pass it that merchant."""

    @option_with_variable(
        "--merchant",
        f"The merchant's login. By default, the only one that was configured, or {DEMO_LOGIN}.",
    )
    @pass_server
    @wraps(command)
    def find(server: "Server", merchant: str | None, **options: object) -> None:
        command(server.merchant(merchant or server.describe()["login"]), **options)

    return find
