"""The pytest plugin. Every run loads this, so it imports the client only when a test asks."""

from __future__ import annotations

import os
import shutil
import socket
import tempfile
import time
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
                connection.recv(1)  # This returns when the server has exited.
        from .server_process import reap

        reap()
        shutil.rmtree(self._folder, ignore_errors=True)


# These would go in pytest's stash, but pytest 6 has none.
_owners: WeakKeyDictionary[pytest.Config, _Owner] = WeakKeyDictionary()
_started_at: WeakKeyDictionary[pytest.Item, float] = WeakKeyDictionary()
_failed: WeakSet[pytest.Item] = WeakSet()
_new_merchants: list[Merchant] = []  # These were created since the present test began.
_merchants_by_fixture: dict[str, list[Merchant]] = {}  # A fixture may outlive its first test.


prefer_the_projects()  # This must run before a conftest.py imports the project's modules.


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


def pytest_configure(config: pytest.Config) -> None:
    meaning = "settings for the merchant of the tenderbox fixture"
    config.addinivalue_line("markers", f"tenderbox(**settings): {meaning}")


@pytest.fixture(scope="session")
def tenderbox_server(pytestconfig: pytest.Config) -> Server:
    """The server that all tests share. Use it to create further merchants."""
    from .client import Server
    from .server_process import shared_server

    if url := pytestconfig.getoption("tenderbox_url"):
        server = Server(url, pytestconfig.getoption("tenderbox_admin_token"))
    else:
        from_controller = getattr(pytestconfig, "workerinput", {}).get("tenderbox")
        folder, port = from_controller or _owner(pytestconfig).address
        server = shared_server(Path(folder), port, pytestconfig.getoption("tenderbox_command"))
    server.on_new_merchant = _new_merchants.append
    return server


@pytest.fixture
def tenderbox(request: pytest.FixtureRequest, tenderbox_server: Server) -> Iterator[Merchant]:
    """A fresh merchant on the payment gateway emulator."""
    from .transport import TenderboxError

    settings: dict[str, object] = {}
    for marker in request.node.iter_markers("tenderbox"):  # The closest comes first, and wins.
        if marker.args:
            pytest.fail("Give settings by name: @pytest.mark.tenderbox(era='2019').", pytrace=False)
        settings = {**marker.kwargs, **settings}
    with tenderbox_server.create_merchant(settings=settings) as merchant:
        yield merchant
    if request.node not in _failed:  # After a failure it stays, to be looked at.
        with suppress(TenderboxError):
            merchant.delete()


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item: pytest.Item) -> None:
    _started_at[item] = int(time.time() * 1000) / 1000  # The journal's times have milliseconds.
    _new_merchants.clear()


@pytest.hookimpl(hookwrapper=True)
def pytest_fixture_setup(fixturedef: Any) -> Generator[None, Any, None]:
    earlier = len(_new_merchants)
    yield
    _merchants_by_fixture[fixturedef.argname] = _new_merchants[earlier:]


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    fixtures = getattr(item, "funcargs", None) or {}
    if report.failed and (server := fixtures.get("tenderbox_server")):
        from .failure_report import sections

        _failed.add(item)
        of_fixtures = [each for name in fixtures for each in _merchants_by_fixture.get(name, ())]
        merchants = list(dict.fromkeys([*of_fixtures, *_new_merchants]))
        report.sections += sections(server, merchants, _started_at[item])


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
