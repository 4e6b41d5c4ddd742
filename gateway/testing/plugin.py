"""The pytest plugin. Every run loads this, so it imports the client only when a test asks."""

from __future__ import annotations

import os
import shutil
import socket
import tempfile
from collections.abc import Generator, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary, WeakSet

import pytest

from .import_isolation import prefer_the_projects

if TYPE_CHECKING:
    from .client import Merchant, Server

_STOP_SECONDS = 15
_MAX_LINES = 50  # Of the journal, and of deliveries, in a failure's report.


class _Owner:
    """The main pytest process's hold on the server, which stops when this socket closes."""

    def __init__(self) -> None:
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._folder = Path(tempfile.gettempdir()) / f"pytest-tenderbox-{os.urandom(8).hex()}"
        self.address = (str(self._folder), int(self._listener.getsockname()[1]))

    def stop(self) -> None:
        with self._listener:
            if not self._folder.exists():
                return
            self._listener.settimeout(1)
            with suppress(OSError), self._listener.accept()[0] as connection:
                connection.settimeout(_STOP_SECONDS)
                connection.shutdown(socket.SHUT_WR)
                connection.recv(1)  # Returns when the server has exited.
        from .server_process import reap

        reap()
        shutil.rmtree(self._folder, ignore_errors=True)


# Not in pytest's stash, which pytest 6 lacks.
_owners: WeakKeyDictionary[pytest.Config, _Owner] = WeakKeyDictionary()
_merchants: WeakKeyDictionary[pytest.Item, Merchant] = WeakKeyDictionary()
_failed: WeakSet[pytest.Item] = WeakSet()


prefer_the_projects()  # Now, before any conftest.py imports them.


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("tenderbox")
    for name, meaning in (
        ("url", "a running Tenderbox to use, instead of starting one"),
        ("admin-token", "that server's admin token"),
        ("command", "the tenderbox command with which to start a server"),
    ):
        variable = f"TENDERBOX_{name.upper().replace('-', '_')}"
        group.addoption(
            f"--tenderbox-{name}",
            default=os.environ.get(variable),
            help=f"{meaning} (or {variable})",
        )


@pytest.fixture(scope="session")
def tenderbox_server(pytestconfig: pytest.Config) -> Server:
    """The server that all tests share. Use it to create further merchants."""
    from .client import Server
    from .server_process import shared_server

    if url := pytestconfig.getoption("tenderbox_url"):
        return Server(url, pytestconfig.getoption("tenderbox_admin_token"))
    from_controller = getattr(pytestconfig, "workerinput", {}).get("tenderbox")
    folder, owner_port = from_controller or _owner(pytestconfig).address
    return shared_server(Path(folder), owner_port, pytestconfig.getoption("tenderbox_command"))


@pytest.fixture
def tenderbox(request: pytest.FixtureRequest, tenderbox_server: Server) -> Iterator[Merchant]:
    """A fresh merchant on the payment gateway emulator."""
    from .transport import TenderboxError

    with tenderbox_server.create_merchant() as merchant:
        _merchants[request.node] = merchant
        yield merchant
    if request.node not in _failed:  # After a failure it stays, to be looked at.
        with suppress(TenderboxError):
            merchant.delete()


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if report.failed and (merchant := _merchants.get(item)):
        _failed.add(item)
        report.sections.append((f"Tenderbox journal of {merchant.login}", _journal_of(merchant)))


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node: Any) -> None:
    """Tell each pytest-xdist worker where the shared server is, or will be."""
    if not node.config.getoption("tenderbox_url"):
        node.workerinput["tenderbox"] = _owner(node.config).address


def _owner(config: pytest.Config) -> _Owner:
    if config not in _owners:
        _owners[config] = _Owner()
        config.add_cleanup(_owners[config].stop)
    return _owners[config]


def _journal_of(merchant: Merchant) -> str:
    from .transport import TenderboxError

    try:
        records = [*merchant.journal()[-_MAX_LINES:], *merchant.deliveries()[-_MAX_LINES:]]
    except TenderboxError as error:
        return f"It could not be read. {error}"
    return "\n".join(map(str, records)) or (
        f"No request reached it. Does the shop use {merchant.gateway_url} and this login?"
    )
