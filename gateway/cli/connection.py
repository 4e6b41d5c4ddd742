"""How a command finds a server that is running."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

import click

from gateway.config import DEFAULT_PORT

if TYPE_CHECKING:
    from gateway.testing.client import Server

Command = TypeVar("Command", bound=Callable[..., None])


def server_options(command: Command) -> Command:
    """Give a command the options that `connect` takes."""
    url = click.option(
        "--url",
        envvar="TENDERBOX_URL",
        show_envvar=True,
        help=f"The server. By default, 127.0.0.1 on TENDERBOX_PORT or {DEFAULT_PORT}.",
    )
    token = click.option(
        "--admin-token",
        envvar="TENDERBOX_ADMIN_TOKEN",
        show_envvar=True,
        help="Its token, if it has one.",
    )
    return url(token(command))


def connect(url: str | None, admin_token: str | None) -> "Server":
    from gateway.testing.client import Server

    port = os.environ.get("TENDERBOX_PORT") or DEFAULT_PORT
    return Server(url or f"http://127.0.0.1:{port}", admin_token)
